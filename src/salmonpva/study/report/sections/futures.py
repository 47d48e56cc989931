"""The fan of simulated futures, joined to the observed past."""

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import column, distinct
from salmonpva.pages import words
from salmonpva.pages.blocks import Picture
from salmonpva.pages.drawing import BLUE, GREY, INK, RED, Drawing, log_axis, logged, year_axis
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Possible futures", 70


def build(page: Page) -> Content:
    return Content([_fan(page, lead) for lead in page.leads])


def _fan(page: Page, lead: Lead) -> Picture:
    where = lead.where("rrs", "curve", "scenario")
    fan, paths, runs = (
        page.tables.rows("projections", **where),
        page.tables.rows("paths", **where),
        page.tables.rows("runs"),
    )
    basis = "total" if lead.analysis.on_total else "natural"
    dated = fan[0]["year"] != fan[0]["years_ahead"]
    past_years, past = (column(runs if dated else [], name) for name in ("year", basis))
    drawing = Drawing(height=2.3)
    axes, years = drawing.panels[0], column(fan, "year")

    # The fan opens from the last count, where the projection goes on from it.
    joint = past[past_years == years[0] - 1]
    joint = joint[np.isfinite(joint) & (getattr(lead.scenario.settings, "start", None) == "recent")]
    x = np.append(np.full(joint.size, years[0] - 1), years)

    def line(values: Floats) -> Floats:
        return logged(np.append(joint, values))

    for name, low, high, alpha in (
        ("90% of futures", "q05", "q95", 0.15),
        ("50%", "q25", "q75", 0.3),
    ):
        drawing.key(
            name,
            axes.fill_between(
                x,
                line(column(fan, low)),
                line(column(fan, high)),
                color=BLUE,
                alpha=alpha,
                linewidth=0,
            ),
        )
    for number in distinct(paths, "path"):
        single = column([row for row in paths if row["path"] == number], "spawners")
        drawing.key("Single futures", axes.plot(x, line(single), color=GREY, linewidth=0.6))
    drawing.key("Median", axes.plot(x, line(column(fan, "q50")), color=BLUE))
    if np.isfinite(past).any():
        drawing.key(
            "Counted",
            axes.plot(past_years, logged(past), "o-", color=INK, linewidth=0.8, markersize=2.5),
        )
    threshold = lead.criterion.threshold
    drawing.key(
        "Threshold", axes.axhline(float(logged(threshold)), color=RED, linestyle="--", linewidth=1)
    )

    known = np.concatenate([past[np.isfinite(past)], column(fan, "q50")[:1], [threshold]])
    top = min(max(1.5 * column(fan, "q95").max(), 1.2 * known.max()), 100 * max(known.max(), 1))
    log_axis(axes, min(column(fan, "q05").min(), known.min()) / 1.5, top)
    axes.set_ylabel(f"{words.capital(basis)} spawners (log scale)")
    axes.margins(x=0.01)
    year_axis(axes, "Year" if dated else "Years ahead")
    cut = " The top of the fan is cut off." if top < column(fan, "q95").max() else ""
    return drawing.finish(
        f"Simulated spawners, by {lead.named}{lead.conditions}.{cut}",
        f"A fan of projected spawners, whose median ends near {words.about(fan[-1]['q50'])}.",
    )
