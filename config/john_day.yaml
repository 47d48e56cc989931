# After McHugh et al. (2017). See resources/john_day/README.md.
title: Middle Fork John Day steelhead, in a simplified life cycle
seed: 2017
results: results/john_day
data:
  populations: resources/john_day/populations.csv
analyses:
  life_cycle:
    method: life_cycle
    start: 200 # assumed
    # A list has a value for each year of age, and its last holds for any later years.
    stages:
      egg:
        capacity: 1.25e8
      parr:
        survival: {mean: 0.134193, concentration: 35}
        capacity: 6.76e5
      presmolt:
        max_years: 7
        survival: {mean: [0.487848, 0.343465, 0.354553], concentration: 25}
        capacity: 4.93e5
        next: # the rest stay another year
          smolt:
            female: [0.0277, 0.6803, 0.95, 0]
            male: [0.0192, 0.4671, 0.658, 0]
          resident_spawners:
            female: [0, 0, 0.005, 0.35, 0.6, 0.8, 1]
            male: [0, 0, 0.1539, 0.65, 0.8, 1, 1]
      resident_spawners:
        eggs: [11.1, 38.1, 74.7, 123.4, 202, 247.6, 315.1]
        repeat: 0.319098
      smolt:
        survival: {mean: 0.721609, concentration: 5}
      ocean:
        max_years: 3
        survival: {mean: [0.080874, 0.474488, 0.6582], concentration: 80}
        next:
          spawners: [0.4594, 0.9862, 1]
      spawners:
        survival: 0.626667 # the migration home
        eggs: [4091, 7021, 10170]
        repeat: 0.054
    scenarios:
      base:
      more_rearing_habitat: {capacity: {parr: 1.25, presmolt: 1.25}}
      safer_migration: {survival: {smolt: 1.1, spawners: 1.1}}
      poor_ocean: {survival: {ocean: 0.8}}
report:
  caveat: >-
    The rates are those of McHugh et al. (2017), whose own model has more detail and averages about
    310 spawners. The starting abundance and the scenarios are assumed.
