"""The few lines that end a run: the risks, the warnings, and what to open."""

import textwrap
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from salmonpva.base.names import counted
from salmonpva.engine.summary import Summary
from salmonpva.pages.notes import grouped_notes
from salmonpva.pages.page import Page
from salmonpva.study.plan import Study
from salmonpva.study.report.verdict import verdict

MOST_POPULATIONS, MOST_WARNINGS = 10, 5
_WIDTH = 150


def closing_summary(
    study: Study, summaries: Iterable[Summary], opening: Path, cautions: Iterable[str] = ()
) -> str:
    answers, categories, warned = [], Counter[str](), dict[str, list[str]]()
    for summary in summaries:
        page = Page(summary, study.front)
        name, lead, result = page.population.name, page.headline, verdict(page)
        answer = result.answer + (f", by {lead.label}" if lead else "")
        if page.disagreement():
            answer += f"; the analyses give {page.range_of_risks}"
        answers.append((lead.row["probability"] if lead else -1, name, answer))
        categories[(result.category or "without a category") if lead else "not estimated"] += 1
        for note in grouped_notes(page):
            if note["level"] == "warning":
                warned.setdefault(note["message"], []).append(name)

    lines = ["", study.front.title]
    answers.sort(key=lambda answer: -answer[0])
    if len(answers) > MOST_POPULATIONS:
        tally = ", ".join(f"{count:,} {category}" for category, count in categories.most_common())
        lines.append(f"Risk in {len(answers):,} populations: {tally}. The highest:")
    lines += [f"  {name}: {answer}" for _, name, answer in answers[:MOST_POPULATIONS]]
    if left_out := {error.population for error in study.record.left_out}:
        lines.append(f"Left out for faulty rows: {_who(sorted(left_out))}.")
    if warned:
        commonest = ", the commonest here" if len(warned) > MOST_WARNINGS else ""
        lines.append(f"{counted(len(warned), 'warning')}{commonest}; see tables/notes.csv:")
        for message in sorted(warned, key=lambda m: -len(warned[m]))[:MOST_WARNINGS]:
            lines.append("  " + textwrap.shorten(f"{_who(warned[message])}: {message}", _WIDTH))
    return "\n".join([*lines, *cautions, f"Open {opening.absolute()}"])


def _who(names: list[str]) -> str:
    named = ", ".join(names)
    return named if len(named) <= _WIDTH // 3 else counted(len(names), "population")
