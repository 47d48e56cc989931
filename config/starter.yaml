# A study to start from. Replace the tables, then run `salmonpva check` and `salmonpva run`.
title: My first study (simulated example data)
seed: 1
results: results/starter
data: # only the escapement is needed; remove the lines of tables that you do not have
  escapement: resources/starter/escapement.csv
  ages: resources/starter/ages.csv
  harvest: resources/starter/harvest.csv

# With no `analyses`, each default method runs wherever the data allow it. To ask a question of
# your own, remove the # from the lines below.
#
# analyses:
#   fishing:
#     method: capm
#     scenarios:
#       as_now: {}
#       no_harvest: {harvest: 0}
#       better_survival: {survival: 1.2}
#     targets:
#       safe_harvest: {vary: harvest, risk: 0.05}
