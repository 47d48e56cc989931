"""Write the study's tables."""

from typing import Any

from salmonpva.base.store import load
from salmonpva.domain.analysis import rows_for
from salmonpva.output.gather import write_tables
from salmonpva.pipeline.job import logged

snakemake: Any

with logged(snakemake):
    study = rows_for("", map(load, snakemake.input.shared))
    summaries = map(load, snakemake.input.summaries)
    write_tables(load(snakemake.input.record), study, summaries, snakemake.params.folder)
