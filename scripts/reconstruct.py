"""Reconstruct each population's yearly runs and its brood table."""

from salmonpva.engine.history import reconstruct
from salmonpva.workflow.job import running

with running(snakemake) as job:
    assessments = snakemake.params.records.by_name
    job.write((name, reconstruct(assessments[name])) for name in job.each(assessments))
