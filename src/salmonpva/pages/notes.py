"""The notes on data and fits, merged so that each message appears once in a report."""

import re
from dataclasses import asdict

from salmonpva.base.names import listed, year_ranges
from salmonpva.base.notes import ASIDE, FIRST_PAGE
from salmonpva.base.tables import Row
from salmonpva.pages import words
from salmonpva.pages.page import Page, label

_COUNT = re.compile(r"(?<=only )(\d+)(?= )")


def _groups(page: Page) -> dict[tuple[str, str], list[Row]]:
    """Notes by level and message. A skipped analysis shows only why it was skipped."""
    skipped = {analysis.name for analysis in page.assessment.skipped}
    groups: dict[tuple[str, str], list[Row]] = {}
    for note in map(asdict, [*page.tables.notes, *page.front.notes]):
        if note["analysis"] not in skipped:
            groups.setdefault((note["level"], note["message"]), []).append(note)
    return groups


def _about(page: Page, notes: list[Row]) -> tuple[str, str]:
    """The years and the analyses that these notes concern, in words."""
    named = {note["analysis"] for note in notes}
    return (
        year_ranges(note["year"] for note in notes if note["year"] is not None),
        listed(
            label(each) if each.name == each.method else words.capital(words.name(each.name))
            for each in page.assessment.analyses
            if each.name in named
        ),
    )


def grouped_notes(page: Page) -> list[dict[str, str]]:
    """One row for each distinct message, with the warnings first."""
    rows = []
    for (level, message), notes in _groups(page).items():
        years, analyses = _about(page, notes)
        rows.append({"level": level, "message": message, "years": years, "analyses": analyses})
    return sorted(rows, key=lambda row: row["level"] != "warning")


def _gravity(page: Page, notes: list[Row]) -> float:
    """The severity of these notes, counting only those on the data or on the leading analysis."""
    relevant = {"", page.headline.analysis.name if page.headline else None}
    return max((n["gravity"] for n in notes if n["analysis"] in relevant), default=ASIDE - 1)


def not_run(page: Page) -> list[tuple[str, str]]:
    """The analyses that were skipped, with their reason."""
    skipped: dict[str, list[str]] = {}
    for each in page.assessment.skipped:
        name = words.analysis(each.name, each.title, each.method)
        skipped.setdefault(each.reason, []).append(name)
    return [(listed(labels), reason) for reason, labels in skipped.items()]


def not_run_in_words(page: Page) -> list[str]:
    return [f"Not run: {which}. The reason is that {why}." for which, why in not_run(page)]


def required_cautions(page: Page) -> int:
    """The number of warnings that are too severe to leave off the first page."""
    return sum(_gravity(page, notes) == FIRST_PAGE for notes in _groups(page).values())


def cautions_of(page: Page) -> list[str]:
    """Warnings and skipped analyses, by importance. With no risk, the skips rank higher."""
    warnings, skipped = warnings_of(page), not_run_in_words(page)
    first = len(warnings) if page.headline else required_cautions(page)
    return warnings[:first] + skipped + warnings[first:]


def warnings_of(page: Page) -> list[str]:
    """The warnings in words, ordered by their severity for the leading result."""
    alike: dict[tuple[str, ...], list[Row]] = {}
    for (level, message), notes in _groups(page).items():
        if level == "warning":
            # Warnings from several analyses are merged if they differ only in a count.
            own = all(note["analysis"] and note["year"] is None for note in notes)
            parts = tuple(_COUNT.split(message, maxsplit=1)[::2] if own else [message])
            alike.setdefault(parts, []).extend(notes)
    every = {analysis.name for analysis in page.assessment.analyses}
    lines = []
    for parts, notes in sorted(alike.items(), key=lambda item: -_gravity(page, item[1])):
        counts = {int(found[0]) for note in notes if (found := _COUNT.search(note["message"]))}
        years, analyses = _about(page, notes)
        to_all = {note["analysis"] for note in notes} >= every
        about = "; ".join(filter(None, (years, "" if to_all else analyses)))
        message = listed(map(str, sorted(counts)), "or").join(parts)
        lines.append(message + (f" ({about})" if about else ""))
    return lines
