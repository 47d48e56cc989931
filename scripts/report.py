"""Write one population's report."""

from typing import Any

from salmonpva.base.store import load, write
from salmonpva.pipeline.job import logged
from salmonpva.report.pdf import to_pdf
from salmonpva.report.population import render_report

snakemake: Any

with logged(snakemake):
    html = render_report(
        load(snakemake.input.summary), load(snakemake.input.front), snakemake.params.fingerprint
    )
    write(snakemake.output.html, html)
    write(snakemake.output.pdf, to_pdf(html))
