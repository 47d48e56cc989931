"""Gather one population's results."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.domain.analysis import rows_for
from salmonpva.pipeline.job import logged, save_work
from salmonpva.risk.summary import summarise

snakemake: Any

with logged(snakemake):
    fitted = load(snakemake.input.fitted)
    shared = rows_for(fitted.assessment.population.name, map(load, snakemake.input.shared))
    others = [shared, *map(load, snakemake.input.extras)]
    save_work(
        summarise(fitted, map(load, snakemake.input.chunks), others), snakemake.output.summary
    )
