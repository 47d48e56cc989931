# Benchmarks and status from a brood table. See resources/brood_table/README.md.
title: Example Lake sockeye (simulated data)
results: results/brood_table
data:
  broods: resources/brood_table/broods.csv
report:
  caveat: All data in this study are simulated. They describe no real lake.
  frameworks: [escapement_goals, wsp, cosewic]
analyses:
  ricker:
    method: bayesian_ricker
    scenarios:
      as_now: {}
      escapement_goal: {harvest: {escapement_goal: 25000}}
  dynamic: {method: dynamic}
