"""Save one study-wide setting, such as the recovery rules, as a work file for later jobs."""

from salmonpva.workflow.job import running

with running(snakemake) as job:
    job.write(snakemake.params.records.by_name.items())
