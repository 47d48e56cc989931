"""Write each kind of page into a folder, at the path that it has in the results."""

from collections.abc import Iterable
from pathlib import Path

from salmonpva.base.files import write
from salmonpva.base.names import slug
from salmonpva.engine.analysis import SharedFit, SharedResult, Summary, rows_for
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.pdf import to_pdf
from salmonpva.study.record import StudyRecord
from salmonpva.study.report.index import render_index
from salmonpva.study.report.population import render_report


def write_report(summary: Summary, front: FrontMatter, folder: str, fingerprint: str) -> None:
    html = render_report(summary, front, fingerprint)
    _both_forms(html, f"{folder}/reports/{slug(summary.assessment.population.name)}")


def write_analysis(
    fit: SharedFit, result: SharedResult, front: FrontMatter, folder: str, fingerprint: str
) -> None:
    assert fit.report
    html = fit.report.load().render_analysis(fit.options, result.tables[""], front, fingerprint)
    _both_forms(html, f"{folder}/reports/analyses/{slug(result.name)}")


def write_index(
    record: StudyRecord,
    front: FrontMatter,
    shared: Iterable[SharedResult],
    summaries: Iterable[Summary],
    folder: str,
) -> None:
    write(Path(folder, "index.html"), render_index(record, front, rows_for("", shared), summaries))


def _both_forms(html: str, stem: str) -> None:
    write(f"{stem}.pdf", to_pdf(html))
    write(f"{stem}.html", html)
