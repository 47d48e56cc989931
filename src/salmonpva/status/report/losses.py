"""Harvest and other mortality in the past."""

import numpy as np

from salmonpva.base.tables import column
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import (
    BLUE,
    RED,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Harvest and other mortality", 30

_KINDS = (
    ("Harvest", "harvest_rate", BLUE, "circle"),
    ("Other mortality", "other_mortality_rate", RED, "square"),
)


def build(page: Page) -> Content:
    runs = page.tables.rows(RUNS_TABLE)
    kinds = [kind for kind in _KINDS if (column(runs, kind[1]) > 0).any()]
    if not kinds:
        return Content(
            ["No loss to harvest or any other cause is known in the counted years."] if runs else []
        )
    run = column(runs, "run")
    year, highest = column(runs, "year"), 100 * np.nanmax([column(runs, kind[1]) for kind in kinds])
    lost = Axis("Share of fish lost (%)", 0)
    by_year, by_run = Panel(years(), lost), Panel(Axis("Natural run (fish)", 0), lost)
    for name, rates, colour, shape in kinds:
        percent = 100 * column(runs, rates)
        by_year.line(year, percent, colour, width=1)
        by_year.dots(year, percent, colour, shape, key=name)
        by_run.dots(run, percent, colour, shape)
    panels = [by_year, by_run][: 1 + np.isfinite(run).any()]
    caption = "Rates of loss by year and against the size of the run."
    if page.population.other_mortality.years.size:
        caption += " Other mortality acts after harvest."
    alt = f"Yearly rates of loss, which reach {highest:.0f} percent."
    return Content([picture(panels, caption, alt, 90, (3, 2)[: len(panels)])])
