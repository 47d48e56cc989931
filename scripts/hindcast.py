"""Refit each population without its last years, and score its forecasts of those years."""

from salmonpva.engine.hindcast.forecast import tabulate_hindcast
from salmonpva.workflow.job import running

with running(snakemake) as job:
    histories, shared = job.read("runs"), list(job.read("shared").values())
    job.write((name, tabulate_hindcast(histories[name], shared)) for name in job.each(histories))
