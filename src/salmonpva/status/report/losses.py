"""Harvest and other mortality in the past."""

from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Harvest and other mortality", 30

_KINDS = {
    "harvest_rate": ("Harvest", BLUE, "circle"),
    "other_mortality_rate": ("Other mortality", RED, "square"),
}


def build(page: Page) -> Content:
    runs = page.tables[RUNS_TABLE]
    if runs.empty:
        return Content()
    percent = 100 * runs[[rate for rate in _KINDS if (runs[rate] > 0).any()]]
    if percent.empty:
        return Content(["No loss to harvest or any other cause is known in the counted years."])
    lost = Axis("Share of fish lost (%)", 0)
    by_year, by_run = Panel(years(), lost), Panel(Axis("Natural run (fish)", 0), lost)
    for rate in percent:
        name, colour, shape = _KINDS[rate]
        by_year.line(runs.year, percent[rate], colour, width=1)
        by_year.dots(runs.year, percent[rate], colour, shape, key=name)
        by_run.dots(runs.run, percent[rate], colour, shape)
    panels = [by_year, by_run] if runs.run.notna().any() else [by_year]
    caption = "Rates of loss by year and against the size of the run."
    if page.population.other_mortality.years.size:
        caption += " Other mortality acts after harvest."
    alt = f"Yearly rates of loss, which reach {percent.max(axis=None):.0f} percent."
    return Content([picture(panels, caption, alt, 90, (3, 2)[: len(panels)])])
