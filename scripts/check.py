"""Record what checking found."""

from typing import Any

from salmonpva.pipeline.job import logged, save_work

snakemake: Any

with logged(snakemake):
    save_work(snakemake.params.record, snakemake.output.record)
