# A quick study for the workflow catalog, which runs `snakemake --directory .test`.
title: A small test
data:
  escapement: ../resources/starter/escapement.csv
analyses:
  counts: {method: count_based, replicates: 200}
