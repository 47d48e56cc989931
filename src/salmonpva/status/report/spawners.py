"""The counts, and their trend."""

from itertools import compress

import numpy as np

from salmonpva.base.tables import Row, column
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture
from salmonpva.pages.drawing import BLUE, GREY, INK, ORANGE, RED, Drawing, year_axis
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Spawners and trend", 10


def build(page: Page) -> Content:
    runs, trend = page.tables.rows("runs"), page.tables.row("trends")
    if not runs and any(analysis.has_counts for analysis in page.assessment.analyses):
        return Content()
    if not runs:
        return Content(answers=[("status", "There are no spawner counts for this population.")])
    content = Content(answers=[("status", _latest(page, runs))])
    if trend is None:
        content.blocks = ["There are too few counts for a trend.", _picture(page, runs, None)]
        return content

    change, who = trend["percent_change"], f"{words.capital(trend['basis'])} spawners"
    when = f"from {trend['first_year']} to {trend['last_year']}"
    best, lower, upper = (
        f"{words.fixed(trend[k], 1, '+')}%" for k in ("percent_change", "lower", "upper")
    )
    sentence = (
        f"{who} {'fell' if change < 0 else 'rose'} by about"
        f" {words.digits(abs(change), 1 + (abs(change) >= 10))}% a year {when}."
    )
    if trend["lower"] < 0 < trend["upper"]:
        sentence = f"{who} show no clear trend {when}."
    content.answers.append(("status", sentence))
    content.blocks = [
        (
            f"{sentence} The best estimate is {best} a year, with a 95% interval of {lower} to"
            f" {upper}. The chance that the trend is downward is"
            f" {words.chance(trend['p_decline'])}."
        ),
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
            f" sampling, with {words.about(trend['effective_draws'])} effective draws."
        ),
    ]
    content.sources = [sources.FALCY]
    return content


def _latest(page: Page, runs: list[Row]) -> str:
    living = compress(runs, page.lines.living(page.population.counts.years))
    last = [row for row in living if {row["natural"], row["total"]} != {None}][-1]
    if last["natural"] is not None:
        return (
            f"The last count of natural spawners was {words.fish(last['natural'])}, in"
            f" {last['year']}."
        )
    return (
        f"The last count was {words.fish(last['total'])} spawners of unknown origin, in"
        f" {last['year']}."
    )


def _picture(page: Page, runs: list[Row], trend: Row | None) -> Picture:
    drawing = Drawing((3, 1.1) if trend else (1,), gap=0.35)
    axes = drawing.panels[0]
    years, natural, hatchery, total = (
        column(runs, name) for name in ("year", "natural", "hatchery", "total")
    )
    edges = np.column_stack([years - 0.4, years + 0.4]).ravel()
    unsplit = np.where(np.isnan(natural), total, np.nan)
    for name, top, colour in (
        ("Hatchery", total + 0 * hatchery, ORANGE),
        ("Natural", natural, BLUE),
        ("Origin unknown", unsplit, GREY),
    ):
        if ((hatchery if name == "Hatchery" else top) > 0).any():
            heights = np.column_stack([np.nan_to_num(top), np.zeros(years.size)]).ravel()
            drawing.key(
                name, axes.fill_between(edges, heights, step="post", color=colour, linewidth=0)
            )
    if (zero := np.fmax(natural, total) == 0).any():
        drawing.key(
            "Count of zero",
            axes.plot(
                years[zero], np.zeros(zero.sum()), "x", color=RED, clip_on=False, markersize=5
            ),
        )
    highest = max(np.nanmax(np.fmax(natural, total)), 1)
    pad = max(1, (8 - years.size) / 2)
    axes.set(ylabel="Spawners", xlim=(years[0] - pad, years[-1] + pad), ylim=(0, 1.05 * highest))
    year_axis(axes)
    caption = "Spawners counted in each year. A year with no bar and no cross has no count."
    if trend:
        band = page.tables.rows("trend_band")
        x, median = column(band, "year"), column(band, "median")
        ceiling = max(1.05 * highest, min(column(band, "upper").max(), 1.4 * highest))
        low, high = (np.minimum(column(band, end), 2 * ceiling) for end in ("lower", "upper"))
        axes.fill_between(x, low, high, color=INK, alpha=0.12, linewidth=0)
        for part, dashes in ((x <= trend["last_year"], "-"), (x >= trend["last_year"], "--")):
            line = axes.plot(x[part], np.minimum(median[part], 2 * ceiling), dashes, color=INK)
            drawing.key(f"Trend in {trend['basis']} spawners", line)
        axes.set(xlim=(years[0] - 1, max(x[-1], years[-1] + 1)), ylim=(0, ceiling))
        _posterior(page, drawing)
        caption += (
            " The line is the trend, with its 95% band; its dashed part illustrates the trend and"
            " is not a forecast. At right, the likely values of the yearly change."
        )
    return drawing.finish(
        caption,
        f"Bar chart of spawners from {years[0]:.0f} to {years[-1]:.0f}, peaking at"
        f" {words.fish(highest)}.",
    )


def _posterior(page: Page, drawing: Drawing) -> None:
    axes, rows = drawing.panels[1], page.tables.rows("trend_posterior")
    axes.fill_between(
        column(rows, "percent_change"), column(rows, "share"), step="mid", color=GREY, linewidth=0
    )
    axes.axvline(0, color=INK, linewidth=0.8)
    axes.set(xlabel="Change a year (%)", yticks=[], ylim=(0, None))
    axes.locator_params(axis="x", nbins=3)
    axes.spines["left"].set_visible(False)
