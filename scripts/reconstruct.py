"""Reconstruct one population's runs and broods."""

from typing import Any

from salmonpva.pipeline.job import logged, save_work
from salmonpva.reconstruct.history import reconstruct

snakemake: Any

with logged(snakemake):
    save_work(reconstruct(snakemake.params.assessment), snakemake.output.history)
