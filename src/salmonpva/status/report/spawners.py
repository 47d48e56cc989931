"""The counts, and their trend."""

import numpy as np

from salmonpva.base.tables import Row
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, DASHED, GREY, INK, ORANGE, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page
from salmonpva.status.report import recent
from salmonpva.status.tables import TREND_BAND_TABLE, TREND_POSTERIOR_TABLE, TRENDS_TABLE
from salmonpva.status.trend import poor_fit

TITLE, ORDER = "Spawners and trend", 10


def build(page: Page) -> Content:
    if page.tables[RUNS_TABLE].empty:
        if any(analysis.basis.has_counts for analysis in page.assessment.analyses):
            return Content()
        return Content(answers=[("counts", "There are no spawner counts for this population.")])
    content = Content()
    content.answer("counts", *recent.sentences(page))
    if not (trend := page.tables.row(TRENDS_TABLE)):
        content.blocks = ["There are too few counts for a trend.", _picture(page, None)]
        return content

    best, lower, upper = (words.change(trend[k], 1) for k in ("percent_change", "lower", "upper"))
    text = (
        f"{recent.long_term(page, trend)} The best estimate is {best} a year, with a 95% interval"
        f" of {lower} to {upper}. The chance that the trend is downward is"
        f" {words.chance(trend['p_decline'])}."
        f" {poor_fit(trend['sigma_within_lines'], trend['latest_ratio'])}"
    )
    content.blocks = [text.strip(), _picture(page, trend)]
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


def _picture(page: Page, trend: Row | None) -> Picture:
    runs = page.tables[RUNS_TABLE]
    first, last, spawners = runs.year.min(), runs.year.max(), np.fmax(runs.natural, runs.total)
    highest, pad = max(spawners.max(), 1), max(1, (8 - len(runs)) / 2)
    panel = Panel(years("Year", first - pad, last + pad), Axis("Spawners", 0, 1.05 * highest))
    if (runs.hatchery > 0).any():  # the natural bars are drawn over the lower part of these
        panel.bars(runs.year, runs.total.where(runs.hatchery.notna()), ORANGE, key="Hatchery")
    if (runs.natural > 0).any():
        panel.bars(runs.year, runs.natural, BLUE, key="Natural")
    if ((unknown := runs.total.where(runs.natural.isna())) > 0).any():
        panel.bars(runs.year, unknown, GREY, key="Origin unknown")
    if (spawners == 0).any():
        panel.dots(runs.year[spawners == 0], 0, RED, "cross", 5, key="Count of zero")
    caption = "Spawners counted in each year. A year with no bar and no cross has no count."
    alt = f"Bar chart of spawners from {first} to {last}, peaking at {words.fish(highest)}."
    if not trend:
        return picture([panel], caption, alt)
    band, end = page.tables[TREND_BAND_TABLE], trend["last_year"]
    panel.band(band.year, band.lower, band.upper, INK, 0.12)
    key = f"Trend in {trend['basis']} spawners"
    for part, dashes in ((band[band.year <= end], ""), (band[band.year >= end], DASHED)):
        panel.line(part.year, part["median"], INK, dashes, key=key)
    panel.x = years("Year", first - 1, max(band.year.max(), last + 1))
    panel.y = Axis("Spawners", 0, max(1.05 * highest, min(band.upper.max(), 1.4 * highest)))
    caption += (
        " The line is the trend in the typical count, with its 95% band; its dashed part"
        " is not a forecast. Beside it, the likely values of the yearly change."
    )
    return picture([panel, _posterior(page)], caption, alt, widths=(3, 1.1))


def _posterior(page: Page) -> Panel:
    posterior = page.tables[TREND_POSTERIOR_TABLE]
    panel = Panel(Axis("Change a year (%)"), Axis("", 0, shown=False))
    panel.band(posterior.percent_change, 0, posterior.share, GREY, 1)
    panel.upright(0, INK)
    return panel
