# After the Gulf of Maine critical habitat procedures (2008). See resources/maine/README.md.
title: Gulf of Maine Atlantic salmon
seed: 2008
results: results/maine
data:
  populations: resources/maine/populations.csv
analyses:
  decline:
    method: count_based
    growth: {mean: -0.088, sd: 0.434}
    years: 50
    criteria:
      extinct: {threshold: 1, rule: consecutive, window: 1}
      below_500: {threshold: 500, rule: at_year, year: 15}
      ever_below_500: {threshold: 500, rule: consecutive, window: 1, year: 15}
    scenarios:
      start_2000: {start: 2000}
      start_1750: {start: 1750}
      start_1500: {start: 1500}
      start_1000: {start: 1000}
      start_500: {start: 500}
      start_79: {start: 79}
    targets:
      recovery: {vary: start, criterion: below_500, risk: 0.5}
      recovery_in_every_year: {vary: start, criterion: ever_below_500, risk: 0.5}
