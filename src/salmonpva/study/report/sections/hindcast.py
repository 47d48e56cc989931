"""Hindcasts: each analysis's forecasts from earlier data, compared with later counts."""

import numpy as np
import pandas as pd

from salmonpva.base.names import counted
from salmonpva.base.tables import Row
from salmonpva.engine.hindcast.score import LEVEL, NO_CHANGE, NO_CHANGE_SD, SCORED_YEARS, Record
from salmonpva.engine.tables import HINDCAST_TABLE, RUNS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Bullets, Grid, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import DOTTED, GREY, INK, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Past forecasts, tested", 75

_RANGE = f"{LEVEL:.0%} range"
_ALIKE = 0.1  # scores within this share of each other count as equal
_INTRODUCTION = (
    "Each analysis was run again as if in an earlier year, and its forecast set beside what"
    f" then happened. A sound {_RANGE} holds about four outcomes in five. So few forecasts"
    " can show a large fault, but cannot rank the methods, and a few years do not vouch for"
    " a hundred."
)
_METHODS = (
    "The record is cut at an earlier year, and the reconstruction and fit are redone on what is"
    " left. The projection starts from the last spawners, with"
    " no threshold below which broods fail. A spawner-recruit forecast is told the harvest rates"
    " and hatchery spawners of those years, and nothing else; other mortality is drawn from the"
    " last years before the cut. A count-based forecast is told nothing.",
    f"The outcome is the geometric mean of natural spawners in its last {SCORED_YEARS}"
    " years, with a floor of one fish. The error is the continuous ranked probability"
    " score (CRPS) of its logarithm, which grows both with a miss and with a needlessly wide range."
    f" “No change” carries on the geometric mean of the last {SCORED_YEARS} years before the cut,"
    f" with a standard deviation of {NO_CHANGE_SD} in logarithms.",
)


def forecasts_of(page: Page, lead: Lead) -> list[Row]:
    return page.tables.rows(HINDCAST_TABLE, **lead.where("rrs", "curve"))


def build(page: Page) -> Content:
    tested = [(lead, rows) for lead in page.leads if (rows := forecasts_of(page, lead))]
    content, headline = Content(), page.headline
    if headline and headline.analysis.hindcast:
        rows = forecasts_of(page, headline)
        answer = (
            f"Tested on this population's past, {_sentence('the method', rows)}"
            if rows
            else "The record is too short or too incomplete to test this method's forecasts here."
        )
        content.answer("certainty", answer)
    if tested:
        content.detail = [
            _INTRODUCTION,
            Bullets([_sentence(lead.label, rows) for lead, rows in tested]),
            _picture(page, tested),
            _table(tested),
        ]
        content.methods = [Heading("Testing past forecasts"), *_METHODS]
    return content


def _sentence(subject: str, rows: list[Row]) -> str:
    own, naive = Record.of(rows), Record.of(rows, NO_CHANGE)
    misses = {"too hopeful": own.too_high, "too gloomy": own.too_low}
    missed = ", ".join(f"{count} {how}" for how, count in misses.items() if count)
    kind = f"{rows[0]['years']}-year forecast".replace("10-", "ten-")
    ratio = own.crps / naive.crps
    compared = "about as well as"
    if abs(ratio - 1) > _ALIKE:
        compared = "better than" if ratio < 1 else "worse than"
    return (
        f"{subject} held the outcome within its {_RANGE} in {own.held} of"
        f" {counted(own.forecasts, kind)}{f' ({missed})' if missed else ''}, and did"
        f" {compared} assuming no change."
    )


def _picture(page: Page, tested: list[tuple[Lead, list[Row]]]) -> Picture:
    forecasts = pd.DataFrame([row for _, rows in tested for row in rows])
    runs, panels = page.tables[RUNS_TABLE], []
    runs = runs[runs.year >= forecasts.cut_year.min() - 2 * SCORED_YEARS]
    shown = np.concatenate([runs.natural, forecasts.lower, forecasts.upper])
    spawners = Axis("Natural spawners (log scale)", scale="fish").around(shown)
    for lead, rows in tested:
        panels.append(panel := Panel(years(), spawners, lead.label))
        panel.line(runs.year, runs.natural, GREY, width=0.7)
        panel.dots(runs.year, runs.natural, GREY, size=2, key="Counted")
        for row in rows:
            _draw_forecast(panel, row)
    return picture(
        panels,
        f"Each box is a forecast of the average over the {SCORED_YEARS} years that it spans, made"
        " from earlier data alone. The diamond is what that average turned out to be.",
        "Each analysis's past forecasts of natural spawners, drawn over the counts.",
        100,
        (1, 1)[: len(panels)],
    )


def _draw_forecast(panel: Panel, row: Row) -> None:
    span = row["cut_year"] + row["years"] + np.array([0.65 - SCORED_YEARS, 0.35])
    panel.band(span, row["lower"], row["upper"], key=_RANGE)
    panel.line(span, row["median"], key="Forecast")
    panel.line(span, row[f"{NO_CHANGE}median"], RED, DOTTED, key="No change")
    panel.dots(span.mean(), row["observed"], INK, "diamond", 6, key="Outcome")


def _table(tested: list[tuple[Lead, list[Row]]]) -> Grid:
    def line(label: str, row: Row, prefix: str) -> dict[str, str]:
        return {
            "Data up to": str(row["cut_year"]),
            "Method": label,
            "Forecast": words.about(row[f"{prefix}median"]),
            _RANGE: words.span(*(words.about(row[prefix + end]) for end in ("lower", "upper"))),
            "Outcome": words.fish(row["observed"]),
            "Error": words.fixed(row[f"{prefix}crps"]),
            "Chance of a fall to half": "" if prefix else words.chance(row["p_half"]),
            "It fell": "yes" if row["fell_half"] else "no",
        }

    lines = [line(lead.label, row, "") for lead, rows in tested for row in rows]
    by_cut = {(row["cut_year"], row["years"]): row for _, rows in tested for row in rows}
    lines += [line("No change", row, NO_CHANGE) for row in by_cut.values()]
    return grid(
        f"Natural spawners in the last {SCORED_YEARS} years of each forecast, as forecast and as"
        " counted. A lower error is better.",
        sorted(lines, key=lambda line: line["Data up to"]),
        labels=2,
    )
