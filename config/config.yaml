# After Falcy (2018). See resources/willamette/README.md for what is assumed.
title: Willamette and Sandy spring Chinook
seed: 2018
results: results/willamette
data:
  populations: resources/willamette/populations.csv
  escapement: resources/willamette/escapement.csv
  ages: resources/willamette/ages.csv
  harvest: resources/willamette/harvest.csv
  other_mortality: resources/willamette/other_mortality.csv
headline: {analysis: model_2, scenario: max_sea_lions} # the nearest to present conditions
report:
  caveat: >-
    Some inputs are assumed, not published: the sea-lion rates, Sandy's share at age 6, and the
    critical threshold of 250. Wild broodstock are missing from the recruits.
analyses:
  model_1:
    method: bayesian_ricker
    rrs: [1, 0.5, 0]
    broods: {last: 2011}
    harvest: observed
    scenarios: &sea_lions
      no_sea_lions: {other_mortality: 0}
      max_sea_lions: {other_mortality: max}
  model_2:
    method: bayesian_ricker
    shared_sigma: true
    rrs: [1, 0.5]
    broods: {last: 2011}
    harvest: observed
    scenarios: *sea_lions
    targets:
      low_risk: {vary: survival, criterion: qet, risk: 0.05}
  capm:
    method: capm
    start: capacity # as in CAPM
    broods: {last: 2011}
    harvest: observed
    other_mortality: observed
    crt: 250
  dynamic:
    method: dynamic
    harvest: observed
    qet: 100
    scenarios: *sea_lions
