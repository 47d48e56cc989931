"""Write the report of an analysis that belongs to no population."""

from typing import Any

from salmonpva.base.store import load, write
from salmonpva.pipeline.job import logged
from salmonpva.report.marks import render_marks
from salmonpva.report.pdf import to_pdf

snakemake: Any

with logged(snakemake):
    result, front = load(snakemake.input.result), load(snakemake.input.front)
    html = render_marks(
        snakemake.params.options, result.tables[""], front, snakemake.params.fingerprint
    )
    write(snakemake.output.html, html)
    write(snakemake.output.pdf, to_pdf(html))
