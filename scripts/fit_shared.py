"""Make one shared fit."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.fit.shared_fit import fit_shared
from salmonpva.pipeline.job import logged, save_work

snakemake: Any

with logged(snakemake):
    members = [load(path) for path in snakemake.input.histories]
    save_work(fit_shared(snakemake.params.shared, members), snakemake.output.result)
