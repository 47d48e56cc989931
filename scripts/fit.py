"""Fit each population's trend and analyses."""

from salmonpva.study.fit import fit_population
from salmonpva.workflow.job import running

with running(snakemake) as job:
    histories, shared = job.read("runs"), list(job.read("shared").values())
    job.write((name, fit_population(histories[name], shared)) for name in job.each(histories))
