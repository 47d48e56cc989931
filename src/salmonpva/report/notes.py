"""Notes as a reader wants them: each message once, with its years and analyses."""

from dataclasses import asdict

from salmonpva.base.names import listed, year_ranges
from salmonpva.report import words
from salmonpva.report.page import Page, label


def grouped_notes(page: Page) -> list[dict[str, str]]:
    """Warnings first. Skipped analyses are left out, since the first page lists them."""
    labels = {
        analysis.name: words.capital(words.name(analysis.name))
        if analysis.name != analysis.method
        else label(analysis)
        for analysis in page.assessment.analyses
    }
    skipped = {analysis.name for analysis in page.assessment.skipped}
    groups: dict[tuple[str, str], list[dict[str, object]]] = {}
    for note in [*page.tables.rows("notes"), *map(asdict, page.front.notes)]:
        if note["analysis"] not in skipped:
            groups.setdefault((note["level"], note["message"]), []).append(note)
    return [
        {
            "level": level,
            "message": message,
            "years": year_ranges(year for note in notes if isinstance(year := note["year"], int)),
            "analyses": listed(
                dict.fromkeys(labels[a] for note in notes if (a := str(note["analysis"])) in labels)
            ),
        }
        for (level, message), notes in sorted(
            groups.items(), key=lambda group: group[0][0] != "warning"
        )
    ]


def warnings_of(page: Page) -> list[str]:
    return [
        note["message"]
        + (
            f" ({about})"
            if (about := "; ".join(filter(None, (note["years"], note["analyses"]))))
            else ""
        )
        for note in grouped_notes(page)
        if note["level"] == "warning"
    ]
