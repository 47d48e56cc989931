"""Write the index page."""

from typing import Any

from salmonpva.base.store import load, write
from salmonpva.domain.analysis import rows_for
from salmonpva.pipeline.job import logged
from salmonpva.report.index import render_index

snakemake: Any

with logged(snakemake):
    record, front = load(snakemake.input.record), load(snakemake.input.front)
    study = rows_for("", map(load, snakemake.input.shared))
    write(
        snakemake.output.html,
        render_index(record, front, study, map(load, snakemake.input.summaries)),
    )
