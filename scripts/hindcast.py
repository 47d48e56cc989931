"""Forecast one population's own past."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.hindcast.forecast import tabulate_hindcast
from salmonpva.pipeline.job import logged, save_work

snakemake: Any

with logged(snakemake):
    shared = [load(path) for path in snakemake.input.shared]
    save_work(tabulate_hindcast(load(snakemake.input.history), shared), snakemake.output.tables)
