"""Write each kind of page into a folder, at the path that it has in the results."""

from collections.abc import Iterable
from pathlib import Path

from salmonpva.base.files import write
from salmonpva.base.names import slug
from salmonpva.engine.analysis import SharedResult, rows_for
from salmonpva.engine.summary import Summary
from salmonpva.pages.document import Document
from salmonpva.pages.front import FrontMatter
from salmonpva.pages.pdf_support import can_write_pdf
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.record import StudyRecord
from salmonpva.study.report.group.document import group_report
from salmonpva.study.report.index import render_index
from salmonpva.study.report.population import population_report


def write_report(summary: Summary, front: FrontMatter, folder: str, fingerprint: str) -> None:
    report = population_report(summary, front, fingerprint)
    _both_forms(report, f"{folder}/reports/{slug(summary.assessment.population.name)}")


def write_analysis(result: SharedResult, front: FrontMatter, folder: str, fingerprint: str) -> None:
    fit = result.fit
    assert fit and fit.report
    report = fit.report.load().analysis_report(fit.options, result.tables[""], front, fingerprint)
    _both_forms(report, f"{folder}/reports/analyses/{slug(result.name)}")


def write_group(summary: GroupSummary, front: FrontMatter, folder: str, fingerprint: str) -> None:
    report = group_report(summary, front, fingerprint)
    _both_forms(report, f"{folder}/reports/groups/{slug(summary.group.name)}")


def write_index(
    record: StudyRecord,
    front: FrontMatter,
    shared: Iterable[SharedResult],
    summaries: Iterable[Summary],
    folder: str,
    groups: Iterable[GroupSummary] = (),
) -> None:
    index = render_index(record, front, rows_for("", shared), summaries, groups)
    write(Path(folder, "index.html"), index)


def _both_forms(report: Document, stem: str) -> None:
    if can_write_pdf():
        write(f"{stem}.pdf", report.pdf())
    write(f"{stem}.html", report.html())
