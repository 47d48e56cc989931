data:
  broods: broods.csv
analyses:
  r:
    method: bayesian_ricker
    draws: 300
    replicates: 10
