"""The fan of simulated futures, joined to the observed past."""

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import Row, column
from salmonpva.engine.paths.histogram import PERCENTILES
from salmonpva.engine.tables import PATHS_TABLE, PROJECTIONS_TABLE, RUNS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Picture
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import (
    BLUE,
    DASHED,
    GREY,
    INK,
    RED,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Possible futures", 70


def build(page: Page) -> Content:
    """The leading analysis's is on the first page."""
    return Content(detail=[fan_picture(page, lead) for lead in page.leads[1:]])


def add_fan(panel: Panel, x: Floats, fan: list[Row], joint: Floats) -> None:
    """`joint` is the last count, if the fan opens from it."""
    q05, q25, q50, q75, q95 = (np.append(joint, column(fan, name)) for name in PERCENTILES)
    panel.band(x, q05, q95, BLUE, 0.15, "90% of futures")
    panel.band(x, q25, q75, BLUE, 0.3, "50%")
    panel.line(x, q50, key="Median")


def fan_picture(page: Page, lead: Lead) -> Picture:
    where = lead.where("rrs", "curve", "scenario")
    fan, paths, runs = (
        page.tables.rows(PROJECTIONS_TABLE, **where),
        page.tables.rows(PATHS_TABLE, **where),
        page.tables.rows(RUNS_TABLE),
    )
    basis = "total" if lead.analysis.basis.on_total else "natural"
    dated = fan[0]["year"] != fan[0]["years_ahead"]
    past_years, past = (column(runs if dated else [], name) for name in ("year", basis))
    year, threshold = column(fan, "year"), lead.criterion.threshold
    known = np.concatenate([past[np.isfinite(past)], column(fan, "q50")[:1], [threshold]])
    top = min(max(1.5 * column(fan, "q95").max(), 1.2 * known.max()), 100 * max(known.max(), 1))
    bottom = min(column(fan, "q05").min(), known.min()) / 1.5
    panel = Panel(
        years("Year" if dated else "Years ahead", high=year[-1]),
        Axis(f"{words.capital(basis)} spawners (log scale)", bottom, max(top, 1), "fish"),
    )

    # The fan opens from the last count, where the projection goes on from it.
    joint = past[past_years == year[0] - 1]
    joint = joint[np.isfinite(joint) & (getattr(lead.scenario.settings, "start", None) == "recent")]
    x = np.append(np.full(joint.size, year[0] - 1), year)
    add_fan(panel, x, fan, joint)
    single = column([row for row in paths if row["path"] == 1], "spawners")
    panel.line(x, np.append(joint, single), GREY, width=0.6, key="One future")
    if np.isfinite(past).any():
        panel.line(past_years, past, INK, width=0.8)
        panel.dots(past_years, past, size=2.5, key="Counted")
    panel.level(threshold, RED, DASHED, f"Threshold, {threshold:,g}")
    cut = " The top of the fan is cut off." if top < column(fan, "q95").max() else ""
    return picture(
        [panel],
        f"Simulated spawners, by {lead.named}{lead.conditions}.{cut}",
        f"A fan of projected spawners, whose median ends near {words.about(fan[-1]['q50'])}.",
        105,
    )
