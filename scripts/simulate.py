"""Simulate one chunk (one job's share) of each population's trajectories."""

from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.workflow.job import running

with running(snakemake) as job:
    fits = job.read("fits")
    chunk, chunks = int(snakemake.wildcards.chunk) - 1, int(snakemake.wildcards.chunks)
    job.write((name, simulate_chunk(fits[name], chunk, chunks)) for name in job.each(fits))
