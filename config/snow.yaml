# A covariate study on simulated data. See resources/snow/README.md.
title: Snow and survival (simulated data)
seed: 2007
results: results/snow
data:
  escapement: resources/snow/escapement.csv
  ages: resources/snow/ages.csv
  harvest: resources/snow/harvest.csv
  covariates: resources/snow/covariates.csv
report:
  caveat: All data in this study are simulated. They describe no real river.
analyses:
  capm: &settings
    method: capm
    covariate: {name: snow, window: 7, lag: best, autocorrelation: 0} # CAPM's independent years
    criteria:
      critical: {threshold: 250, rule: average, window: generation}
    scenarios:
      past_snow: {}
      less_snow: {covariate_shift: -37}
      falling_snow: {covariate_trend: -0.75}
      less_snow_and_less_harvest: {covariate_shift: -37, harvest: 0.2}
  bayesian_ricker:
    <<: *settings
    method: bayesian_ricker
    targets:
      safe_harvest: {vary: harvest, risk: 0.05}
