"""Combine each population's simulation chunks into its risk and other result tables."""

from salmonpva.study.summary import summarise_population
from salmonpva.workflow.job import running

with running(snakemake) as job:
    fits, chunks, extras = job.read("fits"), job.read_each("chunks"), job.read_each("extras")
    shared, headline = list(job.read("shared").values()), job.setting("headline")

    def summary(name):
        tallies, tables = (chunk[name] for chunk in chunks), [extra[name] for extra in extras]
        return summarise_population(fits[name], tallies, shared, tables, headline)

    job.write((name, summary(name)) for name in job.each(fits))
