"""Simulate one chunk."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.pipeline.job import logged, save_work
from salmonpva.simulate.chunks import simulate_chunk

snakemake: Any

with logged(snakemake):
    chunk, chunks = int(snakemake.wildcards.chunk) - 1, int(snakemake.wildcards.chunks)
    save_work(simulate_chunk(load(snakemake.input.fitted), chunk, chunks), snakemake.output.tallies)
