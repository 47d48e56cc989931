"""The few lines that end a run: the risks, the warnings, and what to open."""

import textwrap
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from salmonpva.base.names import counted
from salmonpva.base.store import WorkFiles
from salmonpva.engine.analysis import Summary
from salmonpva.pages.notes import grouped_notes
from salmonpva.pages.page import Page
from salmonpva.pages.pdf_support import NO_PDF
from salmonpva.study.audit.ledger import Ledger
from salmonpva.study.plan import Study
from salmonpva.study.report.verdict import verdict
from salmonpva.workflow.files import StudyFiles

MOST_POPULATIONS, MOST_WARNINGS = 10, 5
_WIDTH = 150


def closing_lines(study: StudyFiles) -> str:
    """Nothing, unless the tables are those of the study as it is."""
    current = {
        study.results / path for path in Ledger(study.results).current(study.expected.digests)
    }
    files = study.of(study.plan.assessments, "summaries")
    if not (current.issuperset(study.tables) and all(file.exists() for file in files)):
        return ""
    index = study.results / "index.html"
    opening = index if index in current else study.results / "tables"
    *lines, last = closing_summary(study.plan, WorkFiles(files).values(), opening).split("\n")
    if old := [page for page in study.pages if page not in current and page.exists()]:
        lines.append(
            f"The reports are older than the tables: {counted(len(old), 'file')}, such as"
            f" {old[-1]}, may be out of date. Run the whole study to renew them."
        )
    lines += [NO_PDF] * (index in current and "pdf" not in study.formats)
    return "\n".join([*lines, last, ""])


def closing_summary(study: Study, summaries: Iterable[Summary], opening: Path) -> str:
    answers, categories, warned = [], Counter[str](), dict[str, list[str]]()
    for summary in summaries:
        page = Page(summary.assessment, summary.tables, study.front)
        name, lead = page.population.name, page.headline
        source = f", by {lead.label}" if lead else ""
        if page.disagreement():
            source += f"; the analyses give {page.range_of_risks}"
        answers.append(
            (lead.row["probability"] if lead else -1, name, verdict(page).answer + source)
        )
        categories[
            (verdict(page).category or "without a category") if lead else "not estimated"
        ] += 1
        for note in grouped_notes(page):
            if note["level"] == "warning":
                warned.setdefault(note["message"], []).append(name)

    lines = ["", study.front.title]
    answers.sort(key=lambda answer: -answer[0])
    if len(answers) > MOST_POPULATIONS:
        tally = ", ".join(f"{count:,} {category}" for category, count in categories.most_common())
        lines.append(f"Risk in {len(answers):,} populations: {tally}. The highest:")
    lines += [f"  {name}: {answer}" for _, name, answer in answers[:MOST_POPULATIONS]]
    if left_out := {fault.population for fault in study.record.left_out}:
        lines.append(f"Left out for faulty rows: {_who(sorted(left_out))}.")
    if warned:
        commonest = ", the commonest here" if len(warned) > MOST_WARNINGS else ""
        lines.append(f"{counted(len(warned), 'warning')}{commonest}; see tables/notes.csv:")
        for message in sorted(warned, key=lambda m: -len(warned[m]))[:MOST_WARNINGS]:
            lines.append("  " + textwrap.shorten(f"{_who(warned[message])}: {message}", _WIDTH))
    return "\n".join([*lines, f"Open {opening.absolute()}"])


def _who(names: list[str]) -> str:
    named = ", ".join(names)
    return named if len(named) <= _WIDTH // 3 else counted(len(names), "population")
