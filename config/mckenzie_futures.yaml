# Futures that a manager might weigh for the McKenzie. The rules and their years are invented.
title: McKenzie spring Chinook under five futures
seed: 2018
results: results/mckenzie_futures
data:
  populations: resources/willamette/populations.csv
  escapement: resources/willamette/escapement.csv
  ages: resources/willamette/ages.csv
  harvest: resources/willamette/harvest.csv
  other_mortality: resources/willamette/other_mortality.csv
select: {populations: McKenzie}
report:
  caveat: >-
    These futures are illustrations, and no agency's plans. The sea-lion rates are assumed, and wild
    broodstock are missing from the recruits.
analyses:
  futures:
    method: dynamic
    qet: 100
    rrs: 0.5
    scenarios:
      on_its_own: {}
      closure: {harvest: {from: {2019: 0, 2039: recent}}}
      escapement_goal: {harvest: {escapement_goal: 1500}, forecast_cv: 0.3, harvest_cv: 0.2}
      hatchery_goes_on: {hatchery_spawners: recent}
      hatchery_phased_out: {hatchery_spawners: {from: {2017: recent, 2025: 500, 2035: none}}}
