"""Search for one population's targets."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.pipeline.job import logged, save_work
from salmonpva.risk.targets import tabulate_targets

snakemake: Any

with logged(snakemake):
    save_work(tabulate_targets(load(snakemake.input.fitted)), snakemake.output.tables)
