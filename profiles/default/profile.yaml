# Snakemake reads this by itself, from beside the Snakefile. Keep ../slurm in step with it.

# A killed run is taken up again by the same command. The workflow locks its own results folder.
rerun-incomplete: true
nolock: true

# A job that fails holds up only what needs it.
keep-going: true

# Jobs are alike, so weighing every ready job against every other gains nothing and grows
# with the square of the study.
scheduler: greedy
scheduler-subsample: 16

logger: salmonpva
quiet: [host]
