"""Work out each population's runs and broods."""

from salmonpva.engine.history import reconstruct
from salmonpva.workflow.job import running

with running(snakemake) as job:
    assessments = snakemake.params.records.by_name
    job.write((name, reconstruct(assessments[name])) for name in job.each(assessments))
