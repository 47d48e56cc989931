# After the Fishery Risk Assessment (2010). See resources/coho/README.md.
title: Lower Columbia coho fishery risk
seed: 2010
results: results/coho
data:
  populations: resources/coho/populations.csv
report:
  caveat: >-
    Two inputs differ from the 2010 report as printed. The high reference's critical threshold is
    100, not 300, as its figures require. The last survival share is 0.098, not 0.099, so that the
    shares sum to 1. The harvest cap and the index's correlation are inferred from its tables.
headline: {scenario: matrix} # the rule that managers used
analyses:
  fishery:
    method: given
    parameters: resources/coho/parameters.csv
    ages: {2: 0.05, 3: 0.95}
    depensation_below: crt
    ceiling: 10
    harvest_cv: 0.5
    scenarios:
      fixed_0: {harvest: 0}
      fixed_5: {harvest: 0.05}
      fixed_10: {harvest: 0.1}
      fixed_15: {harvest: 0.15}
      fixed_20: {harvest: 0.2}
      fixed_30: {harvest: 0.3}
      fixed_40: {harvest: 0.4}
      fixed_50: {harvest: 0.5}
      matrix:
        harvest: &matrix
          seeding: [0.75, 0.5, 0.2, 0.1] # rows: parents as a share of full seeding, high to critical
          survival_shares: [0.242, 0.258, 0.402, 0.098] # columns: share of years, critical to high
          index_correlation: 0.6
          rates:
            - [0.117, 0.214, 0.405, 0.574]
            - [0.117, 0.214, 0.292, 0.498]
            - [0.117, 0.214, 0.227, 0.344]
            - [0.117, 0.163, 0.181, 0.199]
            - [0.117, 0.117, 0.117, 0.117]
      matrix_x1.5: # as printed: the last column is not scaled
        harvest:
          <<: *matrix
          rates:
            - [0.176, 0.321, 0.608, 0.574]
            - [0.176, 0.321, 0.438, 0.498]
            - [0.176, 0.321, 0.341, 0.344]
            - [0.176, 0.245, 0.272, 0.199]
            - [0.176, 0.176, 0.176, 0.117]
      modified_matrix:
        harvest:
          <<: *matrix
          rates:
            - [0.10, 0.18, 0.35, 0.45]
            - [0.10, 0.18, 0.25, 0.40]
            - [0.10, 0.18, 0.20, 0.30]
            - [0.10, 0.15, 0.15, 0.17]
            - [0.10, 0.10, 0.10, 0.10]
