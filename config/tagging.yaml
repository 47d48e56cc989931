# Every fish here is simulated. See resources/tagging/README.md.
title: A tagging study on simulated fish
results: results/tagging
data:
  populations: resources/tagging/populations.csv
analyses:
  smolts_at_the_trap:
    method: lincoln_petersen
    marked: 400
    caught: 1500
    recaptured: 31
  parr_in_the_creek:
    method: barker
    histories: resources/tagging/parr.inp
  smolts_past_the_dams:
    method: cjs
    histories: resources/tagging/smolts.csv
  life_cycle: # takes two of its survivals from the tagged fish
    method: life_cycle
    start: 300
    stages:
      fry:
        survival: {mean: 0.2, sd: 0.05}
        capacity: 100000
      smolts:
        years: 2
        survival: {analysis: parr_in_the_creek, intervals: [1, 2, 3, 4]}
      migrants:
        survival: {analysis: smolts_past_the_dams, intervals: [1, 2, 3]}
      spawners:
        survival: {mean: 0.05, sd: 0.025}
        ages: {3: 0.9, 4: 0.1}
        eggs: 2500
report:
  caveat: These fish are simulated, and the other rates are made up. They describe no real river.
