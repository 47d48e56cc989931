data:
  broods: broods.csv
analyses:
  d:
    method: dynamic
    ages: &id001
      3: 0.01
      4: 0.55
      5: 0.44
    harvest: 0.55
    draws: 500
    replicates: 20
  r:
    method: bayesian_ricker
    ages: *id001
    harvest: 0.55
    draws: 500
    replicates: 20
