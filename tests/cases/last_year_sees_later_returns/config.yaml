data:
  broods: broods.csv
select:
  last_year: 2010
analyses:
  d:
    method: dynamic
    draws: 500
    replicates: 20
