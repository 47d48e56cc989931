"""How each analysis's forecasts fared over the whole study."""

from salmonpva.base.tables import Row, Tables
from salmonpva.domain.hindcast import LEVEL
from salmonpva.domain.record import StudyRecord
from salmonpva.hindcast.score import NO_CHANGE, Record
from salmonpva.report import words
from salmonpva.report.blocks import Block, grid
from salmonpva.report.page import Page
from salmonpva.report.sections.hindcast import forecasts_of

TITLE = "Past forecasts, tested"


def build(record: StudyRecord, study: Tables, pages: list[Page]) -> list[Block]:
    by_analysis: dict[str, list[Row]] = {}
    for page in pages:
        for lead in page.leads:
            if rows := forecasts_of(page, lead):
                by_analysis.setdefault(lead.label, []).extend(rows)
    lines = []
    for label, rows in by_analysis.items():
        own, naive = Record.of(rows), Record.of(rows, NO_CHANGE)
        lines.append(
            {
                "Analysis": label,
                "Forecasts": f"{own.forecasts:,}",
                f"{LEVEL:.0%} range held": _held(own),
                "Error (CRPS)": words.fixed(own.crps),
                "No change: range held": _held(naive),
                "No change: error": words.fixed(naive.crps),
            }
        )
    text = (
        "Each analysis was run again on records cut short, to forecast natural spawners 6 to 10"
        f" years on. A range that holds well under {LEVEL:.0%} of outcomes is too sure of itself. A"
        " lower error is better. Analyses may cover different populations, so compare each with “no"
        " change”, which is scored on the same outcomes."
    )
    return [text, grid("Forecasts against what happened.", lines)] if lines else []


def _held(record: Record) -> str:
    """A few forecasts are too few for a percentage."""
    if record.forecasts < 20:
        return f"{record.held} of {record.forecasts}"
    return words.percent(record.coverage)
