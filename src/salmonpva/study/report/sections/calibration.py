"""Calibration over the whole study: predicted probabilities of decline against outcomes."""

import numpy as np
import pandas as pd

from salmonpva.base.tables import ResultTables
from salmonpva.engine.hindcast.declines import DECLINE_YEARS, SHARES
from salmonpva.engine.tables import HINDCAST_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, grid
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import DOTTED, GREY, marking, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Page

TITLE = "Risks given, and what happened"
FEWEST_FORECASTS, _FEWEST_IN_CLASS = 20, 10
_CLASSES = (0.05, 0.15, 0.3, 0.5)


def pick(page: Page) -> list[tuple[str, float, bool]]:
    return [
        (lead.label, row[f"p_{name}"], row[f"fell_{name}"])
        for lead in page.leads
        for row in page.tables.rows(HINDCAST_TABLE, **lead.where("rrs", "curve"))
        for name in SHARES
    ]


def build(picked: list[tuple[str, float, bool]], study: ResultTables) -> list[Block]:
    forecasts = pd.DataFrame(picked, columns=["analysis", "predicted", "observed"])
    by_analysis = forecasts.astype({"observed": float}).groupby("analysis", sort=False)
    tested = {name: own for name, own in by_analysis if len(own) >= FEWEST_FORECASTS * len(SHARES)}
    if not tested:
        return []
    panel = Panel(Axis("Risk given (%)", 0, 100), Axis("Share that fell (%)", 0, 100))
    lines = []
    for number, (label, own) in enumerate(tested.items()):
        classes = own.groupby(np.searchsorted(_CLASSES, own.predicted))
        percent = 100 * classes.mean(numeric_only=True)[classes.size() >= _FEWEST_IN_CLASS]
        panel.line(percent.predicted, percent.observed, *style(number), key=label)
        panel.dots(percent.predicted, percent.observed, *marking(number))
        lines.append(
            {
                "Analysis": label,
                "Forecasts": f"{len(own) // len(SHARES):,}",
                "Mean risk given": words.percent(own.predicted.mean(), 1),
                "Falls that came": words.percent(own.observed.mean(), 1),
                "Brier score": words.fixed(((own.predicted - own.observed) ** 2).mean(), 3),
            }
        )
    panel.line([0, 100], [0, 100], GREY, DOTTED, key="As given")
    caption = (
        f"A fall is {DECLINE_YEARS} years in a row below a half, a quarter or a tenth of the level"
        " before the forecast. Each point is a class of like risks. Above the dotted line, risks"
        " were too low. Neighbours share their years, so a few forecasts can mislead."
    )
    drawn = picture([panel], caption, "The share of runs that fell, against the risk given.", 170)
    return [drawn, grid("Falls of all three depths together. A lower score is better.", lines)]
