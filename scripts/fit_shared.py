"""Fit the models that span several populations, and the analyses of tagged fish."""

from salmonpva.engine.history import fit_shared
from salmonpva.workflow.job import running

with running(snakemake) as job:
    fits, histories = snakemake.params.records.by_name, job.read("runs")

    def result(name):
        return fit_shared(fits[name], [histories[each] for each in fits[name].members])

    job.write((name, result(name)) for name in job.each(fits))
