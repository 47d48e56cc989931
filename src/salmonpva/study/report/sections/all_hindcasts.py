"""The hindcast scores of each analysis, pooled over the whole study."""

from salmonpva.base.tables import ResultTables
from salmonpva.engine.hindcast.score import LEVEL, NO_CHANGE, Record
from salmonpva.engine.tables import HINDCAST_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, grid
from salmonpva.pages.page import Page

TITLE = "Past forecasts, tested"


def pick(page: Page) -> list[tuple[str, Record, Record]]:
    return [
        (lead.label, Record.of(rows), Record.of(rows, NO_CHANGE))
        for lead in page.leads
        if (rows := page.tables.rows(HINDCAST_TABLE, **lead.where("rrs", "curve")))
    ]


def build(picked: list[tuple[str, Record, Record]], study: ResultTables) -> list[Block]:
    lines = []
    for label in dict.fromkeys(label for label, *_ in picked):
        own = Record.pooled([record for name, record, _ in picked if name == label])
        naive = Record.pooled([record for name, _, record in picked if name == label])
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
        "Each analysis was run again on records cut short, to forecast natural spawners some"
        f" years on. A range that holds well under {LEVEL:.0%} of outcomes is too sure of itself. A"
        " lower error is better. Analyses may cover different populations, so compare each with “no"
        " change”, which is scored on the same outcomes."
    )
    return [text, grid("Forecasts against what happened.", lines)] if lines else []


def _held(record: Record) -> str:
    """The interval's coverage, as a count if there are too few forecasts for a percentage."""
    if record.forecasts < 20:
        return f"{record.held} of {record.forecasts}"
    return words.percent(record.coverage)
