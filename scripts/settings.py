"""Save one part of the study for later jobs."""

from salmonpva.workflow.job import running

with running(snakemake) as job:
    job.write(snakemake.params.records.by_name.items())
