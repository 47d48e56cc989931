# Snakemake reads this by itself, from beside the Snakefile. Keep ../slurm in step with it.

# A killed run is taken up again by the same command. The workflow locks its own results folder.
rerun-incomplete: true
nolock: true

# Work is named for the data, settings and code that make it, so Snakemake need compare none.
rerun-triggers: [mtime]

# A population that fails holds up no other's report.
keep-going: true

# Jobs are alike, so weighing every ready job against every other gains nothing and grows
# with the square of the study.
scheduler: greedy
scheduler-subsample: 16

logger: salmonpva
quiet: [host]
