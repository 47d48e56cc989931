"""Harvest and other mortality in the past."""

from typing import Any

import numpy as np

from salmonpva.base.tables import column
from salmonpva.pages.drawing import BLUE, RED, Drawing, year_axis
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Harvest and other mortality", 30

_KINDS = (
    ("Harvest", "harvest_rate", BLUE, "o"),
    ("Other mortality", "other_mortality_rate", RED, "s"),
)


def build(page: Page) -> Content:
    runs = page.tables.rows("runs")
    kinds = [kind for kind in _KINDS if (column(runs, kind[1]) > 0).any()]
    if not kinds:
        return Content(
            ["No loss to harvest or any other cause is known in the counted years."] if runs else []
        )
    run = column(runs, "run")
    drawing = Drawing((3, 2) if np.isfinite(run).any() else (1,), height=2.2)
    highest = 100 * float(np.nanmax([column(runs, kind[1]) for kind in kinds]))
    for name, rates, colour, marker in kinds:
        percent = 100 * column(runs, rates)
        look: dict[str, Any] = {"color": colour, "marker": marker, "clip_on": False}
        drawing.key(
            name, drawing.panels[0].plot(column(runs, "year"), percent, linewidth=1, **look)
        )
        for axes in drawing.panels[1:]:
            axes.plot(run, percent, linestyle="", **look)
            axes.set(xlabel="Natural run (fish)", xlim=(0, 1.05 * float(np.nanmax(run)) + 1))
            axes.locator_params(axis="x", nbins=3)
    for axes in drawing.panels:
        axes.set(ylabel="Share of fish lost (%)", ylim=(0, 1.08 * highest))
    year_axis(drawing.panels[0], ticks=5)
    caption = "Rates of loss by year and against the size of the run."
    if page.population.other_mortality.years.size:
        caption += " Other mortality acts after harvest."
    picture = drawing.finish(caption, f"Yearly rates of loss, which reach {highest:.0f} percent.")
    return Content([picture])
