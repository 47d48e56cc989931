"""Fan charts of the simulated trajectories, joined to the observed counts."""

import pandas as pd

from salmonpva.engine.paths.histogram import PERCENTILES
from salmonpva.engine.tables import PATHS_TABLE, PROJECTIONS_TABLE, RUNS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Picture
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, DASHED, GREY, INK, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Possible futures", 70


def build(page: Page) -> Content:
    """Charts for the other analyses. The leading analysis's chart is on the first page."""
    return Content(detail=[fan_picture(page, lead) for lead in page.leads[1:]])


def is_dated(fan: pd.DataFrame) -> bool:
    """Whether a projection's years are calendar years, which they are if there are counts."""
    return bool(fan.year.iloc[0] != fan.years_ahead.iloc[0])


def add_fan(panel: Panel, fan: pd.DataFrame) -> None:
    """Draw the percentiles of a projection, from a table that is indexed by year."""
    panel.band(fan.index, fan.q05, fan.q95, BLUE, 0.15, "90% of futures")
    panel.band(fan.index, fan.q25, fan.q75, BLUE, 0.3, "50%")
    panel.line(fan.index, fan.q50, key="Median")


def fan_picture(page: Page, lead: Lead) -> Picture:
    where, threshold = lead.where("rrs", "curve", "scenario"), lead.criterion.threshold
    fan = page.tables.select(PROJECTIONS_TABLE, **where)
    basis = "total" if lead.analysis.basis.on_total else "natural"
    past = page.tables[RUNS_TABLE].set_index("year")[basis] if is_dated(fan) else pd.Series()
    counts = past.dropna()
    known = [*counts, fan.q50.iloc[0], threshold]
    top = min(max(1.5 * fan.q95.max(), 1.2 * max(known)), 100 * max(*known, 1))
    bottom = min(fan.q05.min(), *known) / 1.5
    panel = Panel(
        years("Year" if is_dated(fan) else "Years ahead", high=fan.year.iloc[-1]),
        Axis(f"{words.capital(basis)} spawners (log scale)", bottom, max(top, 1), "fish"),
    )

    example = page.tables.select(PATHS_TABLE, **where, path=1).set_index("year").spawners
    drawn = fan.set_index("year")[list(PERCENTILES)].assign(example=example)
    # A projection that starts from the latest counts is drawn from the last of them.
    year_before = fan.year.iloc[0] - 1
    if year_before in counts and getattr(lead.scenario.settings, "start", None) == "recent":
        drawn = drawn.reindex([year_before, *fan.year], fill_value=counts[year_before])
    add_fan(panel, drawn)
    panel.line(drawn.index, drawn.example, GREY, width=0.6, key="One future")
    if not counts.empty:
        panel.line(past.index, past, INK, width=0.8)
        panel.dots(past.index, past, size=2.5, key="Counted")
    panel.level(threshold, RED, DASHED, f"Threshold, {threshold:,g}")
    cut = " The top of the fan is cut off." if top < fan.q95.max() else ""
    caption = f"Simulated spawners, by {lead.named}{lead.conditions}.{cut}"
    alt = f"A fan of projected spawners, whose median ends near {words.about(fan.q50.iloc[-1])}."
    return picture([panel], caption, alt, 105)
