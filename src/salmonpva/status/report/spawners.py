"""The counts, and their trend."""

import numpy as np

from salmonpva.base.tables import Row, column
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import (
    BLUE,
    DASHED,
    GREY,
    INK,
    ORANGE,
    RED,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page
from salmonpva.status.report import recent
from salmonpva.status.tables import TREND_BAND_TABLE, TREND_POSTERIOR_TABLE, TRENDS_TABLE
from salmonpva.status.trend import poor_fit

TITLE, ORDER = "Spawners and trend", 10


def build(page: Page) -> Content:
    runs, trend = page.tables.rows(RUNS_TABLE), page.tables.row(TRENDS_TABLE)
    if not runs and any(analysis.basis.has_counts for analysis in page.assessment.analyses):
        return Content()
    if not runs:
        return Content(answers=[("counts", "There are no spawner counts for this population.")])
    content = Content(answers=[("counts", sentence) for sentence in recent.sentences(page)])
    if trend is None:
        content.blocks = ["There are too few counts for a trend.", _picture(page, runs, None)]
        return content

    best, lower, upper = (words.change(trend[k], 1) for k in ("percent_change", "lower", "upper"))
    sentence = recent.long_term(page, trend)
    content.blocks = [
        (
            f"{sentence} The best estimate is {best} a year, with a 95% interval of {lower} to"
            f" {upper}. The chance that the trend is downward is"
            f" {words.chance(trend['p_decline'])}."
            f" {poor_fit(trend['sigma_within_lines'], trend['latest_ratio'])}"
        ).strip(),
        _picture(page, runs, trend),
    ]
    content.methods = [
        Heading("Trend"),
        (
            f"Following Falcy (2018), each count of {trend['basis']} spawners is Poisson with mean"
            " λ, where"
        ),
        Equation("ln λ = α + β (year − middle year) + ε,   ε ~ Normal(0, σ)."),
        (
            "The priors are flat, with σ below 5. The yearly change is 100 (exp β − 1) percent,"
            " given with its highest-density interval. The posterior was drawn by importance"
            f" sampling, with {words.about(trend['effective_draws'])} effective draws. The line"
            " is the median of λ, which is lower than its mean."
        ),
    ]
    content.sources = [sources.FALCY]
    return content


def _picture(page: Page, runs: list[Row], trend: Row | None) -> Picture:
    year, natural, hatchery, total = (
        column(runs, name) for name in ("year", "natural", "hatchery", "total")
    )
    highest, pad = max(np.nanmax(np.fmax(natural, total)), 1), max(1, (8 - year.size) / 2)
    panel = Panel(years("Year", year[0] - pad, year[-1] + pad), Axis("Spawners", 0, 1.05 * highest))
    for name, top, colour in (
        ("Hatchery", total + 0 * hatchery, ORANGE),
        ("Natural", natural, BLUE),
        ("Origin unknown", np.where(np.isnan(natural), total, np.nan), GREY),
    ):
        if ((hatchery if name == "Hatchery" else top) > 0).any():
            panel.bars(year, top, colour, key=name)
    if (zero := np.fmax(natural, total) == 0).any():
        panel.dots(year[zero], 0, RED, "cross", 5, key="Count of zero")
    caption = "Spawners counted in each year. A year with no bar and no cross has no count."
    alt = (
        f"Bar chart of spawners from {year[0]:.0f} to {year[-1]:.0f}, peaking at"
        f" {words.fish(highest)}."
    )
    if not trend:
        return picture([panel], caption, alt)
    band = page.tables.rows(TREND_BAND_TABLE)
    x, median, upper = (column(band, name) for name in ("year", "median", "upper"))
    panel.band(x, column(band, "lower"), upper, INK, 0.12)
    for part, dashes in ((x <= trend["last_year"], ""), (x >= trend["last_year"], DASHED)):
        panel.line(x[part], median[part], INK, dashes, key=f"Trend in {trend['basis']} spawners")
    panel.x = years("Year", year[0] - 1, max(x[-1], year[-1] + 1))
    panel.y = Axis("Spawners", 0, max(1.05 * highest, min(upper.max(), 1.4 * highest)))
    caption += (
        " The line is the trend in the typical count, with its 95% band; its dashed part"
        " is not a forecast. Beside it, the likely values of the yearly change."
    )
    return picture([panel, _posterior(page)], caption, alt, widths=(3, 1.1))


def _posterior(page: Page) -> Panel:
    rows = page.tables.rows(TREND_POSTERIOR_TABLE)
    panel = Panel(Axis("Change a year (%)"), Axis("", 0, shown=False))
    panel.band(column(rows, "percent_change"), 0, column(rows, "share"), GREY, 1)
    panel.upright(0, INK)
    return panel
