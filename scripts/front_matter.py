"""Record what the reports take from the study."""

from typing import Any

from salmonpva.pipeline.job import logged, save_work

snakemake: Any

with logged(snakemake):
    save_work(snakemake.params.front, snakemake.output.front)
