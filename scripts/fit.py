"""Fit one population."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.fit.population import fit_population
from salmonpva.pipeline.job import logged, save_work

snakemake: Any

with logged(snakemake):
    shared = [load(path) for path in snakemake.input.shared]
    save_work(fit_population(load(snakemake.input.history), shared), snakemake.output.fitted)
