"""Keep the study's inputs beside its results."""

from typing import Any

from salmonpva.base.store import write
from salmonpva.pipeline.job import logged, save_work

snakemake: Any

with logged(snakemake):
    trail = snakemake.params.trail
    for copy, content in zip(snakemake.output.copies, trail.files.values(), strict=True):
        write(copy, content)
    save_work(trail.provenance, snakemake.output.provenance)
