# After Weber et al. (2018), as taught by Wheaton and Bouwes. See resources/catherine_creek/README.md.
title: Grande Ronde spring Chinook, with an assumed hatchery
seed: 2018
results: results/catherine_creek
data:
  populations: resources/catherine_creek/populations.csv
analyses:
  life_cycle:
    method: life_cycle
    years: 150
    stages:
      smolts: # from egg to Lower Granite Dam
        years: 2
        survival: {fitted_from: spawners}
        observed: {table: resources/catherine_creek/smolts.csv, column: smolts, origin: natural}
      adults: # from the dam to the sea, and back to the weir
        survival: {resample: resources/catherine_creek/smolts.csv, column: adults, out_of: smolts}
        ages: {resample: resources/catherine_creek/smolts.csv}
        observed: {table: resources/catherine_creek/smolts.csv, column: adults, origin: natural}
      spawners: # through the summer
        survival:
          {resample: resources/catherine_creek/spawners.csv, column: spawners, out_of: arrivals}
        eggs: {resample: resources/catherine_creek/fecundity.csv, column: eggs_per_female}
        observed: {table: resources/catherine_creek/spawners.csv, column: spawners}
    hatchery: # every figure here is assumed
      collects: adults
      broodstock: 100
      max_share: 0.5
      releases: smolts
      age: 2
      young_per_fish: 500 # that reach the dam
      relative_survival: {adults: 0.2}
      stop_year: 100
    scenarios:
      hatchery_stops_at_year_100:
      hatchery_goes_on: {hatchery: {stop_year: null}}
      hatchery_stops_now: {hatchery: {stop_year: 0}}
      stops_now_with_better_habitat:
        hatchery: {stop_year: 0}
        survival: {smolts: 1.25}
        capacity: {smolts: 1.5}
report:
  caveat: >-
    The source gives no figures for the hatcheries. Their broodstock, releases and survival are
    assumed here, and are the same for both populations.
