"""Search for the settings that meet each population's targets."""

from salmonpva.engine.risk.targets import tabulate_targets
from salmonpva.workflow.job import running

with running(snakemake) as job:
    fits = job.read("fits")
    job.write((name, tabulate_targets(fits[name])) for name in job.each(fits))
