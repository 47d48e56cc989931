"""NOAA's status metrics."""

import numpy as np

from salmonpva.base.tables import ResultTables, Row
from salmonpva.engine.tables import RUNS_TABLE
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import BLUE, DASHED, DOTTED, GREEN, INK
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Page
from salmonpva.status.groups import AS_ONE
from salmonpva.status.smoother import moves_as_one
from salmonpva.status.tables import SMOOTHED_TABLE, SMOOTHER_TABLE, STATUS_TABLE

TITLE, ORDER = "Status", 20

BY_SHARE = "Any count of unknown origin is multiplied by the smoothed natural share."
_RECENT_BANDS = 5
_BANDED = {
    "geomean_natural": "Natural",
    "geomean_natural_smoothed": "Natural, smoothed",
    "geomean_total": "Total",
    "geomean_total_smoothed": "Total, smoothed",
}


def build(page: Page) -> Content:
    content, tables = Content(), page.tables
    shown_here = "noaa" in page.front.frameworks
    if shown_here and (trend := tables.row(STATUS_TABLE, metric="trend_15")):
        content.blocks.append(_recent_trend(page, trend) + _counted_trend(tables))
    if goal := tables.row(STATUS_TABLE, metric="percent_of_goal"):
        sentence = (
            f"Over {goal['first_year']}–{goal['last_year']}, natural spawners averaged"
            f" {words.fixed(goal['value'], 0)}% of the recovery goal of"
            f" {words.fish(page.population.recovery_goal)}."
        )
        content.blocks.append(sentence)
        content.answer("status", sentence)
    if not shown_here:
        return content
    if not tables[SMOOTHED_TABLE].empty:
        content.blocks.append(_picture(page))
        _add_methods(tables.rows(SMOOTHER_TABLE)[0], content)

    # Where every fish is natural, the totals would only repeat them.
    mixed = not tables[RUNS_TABLE].natural.equals(tables[RUNS_TABLE].total)
    shown = [*_BANDED, "fraction_natural"] if mixed else [m for m in _BANDED if "natural" in m]
    bands: dict[int, dict[str, str]] = {}
    blank = dict.fromkeys([*_BANDED.values(), "Natural share"], "")
    for row in tables.rows(STATUS_TABLE):
        if row["metric"] in shown:
            period = f"{row['first_year']}–{row['last_year']}"
            band = bands.setdefault(row["last_year"], {"Years": period} | blank)
            show = words.fish if row["metric"] in _BANDED else words.percent
            band[_BANDED.get(row["metric"], "Natural share")] = show(row["value"])
    # A band with a single count has a share and no mean.
    if rows := [band for band in bands.values() if any(band[h] for h in _BANDED.values())]:
        caption = "Geometric mean spawners in five-year bands, from at least two counts above zero."
        content.blocks.append(grid(caption, rows[-_RECENT_BANDS:]))
        content.detail += [grid(caption, rows)] * (len(rows) > _RECENT_BANDS)
    return content


def _recent_trend(page: Page, trend: Row) -> str:
    value, lower, upper = (words.fixed(trend[name], 3, "+") for name in ("value", "lower", "upper"))
    first = max(trend["first_year"], page.tables[RUNS_TABLE].year.iloc[0])
    stated = (
        f"The trend in the logarithm of smoothed natural spawners, {first}–{trend['last_year']},"
        f" is {value} a year"
    )
    if lower == upper:
        return f"{stated}. The smoothed values lie on a straight line, and so give no interval."
    return (
        f"{stated} ({lower} to {upper}). That interval takes the smoothed values as exact, so it is"
        " too narrow."
    )


def _counted_trend(tables: ResultTables) -> str:
    """The trend in the raw counts, for when the smoother gives the whole group one trend."""
    if not moves_as_one(tables.rows(SMOOTHER_TABLE)[0]["correlation"]):
        return ""
    [trend] = tables.rows(STATUS_TABLE, metric="trend_15_counted")
    value, lower, upper = (words.fixed(trend[name], 3, "+") for name in ("value", "lower", "upper"))
    return (
        f" {AS_ONE} The trend in the counts themselves is {value} a year ({lower} to {upper})."
        f" {BY_SHARE}"
    )


def smoothed_panel(tables: ResultTables, goal: float | None) -> Panel:
    runs, smoothed = tables[RUNS_TABLE], tables[SMOOTHED_TABLE]
    panel = Panel(years(), Axis("Spawners (log scale)", scale="fish"))
    panel.band(smoothed.year, smoothed.lower, smoothed.upper, INK, 0.12)
    panel.dots(runs.year, np.fmax(runs.total, runs.natural), size=2.8, key="Total, counted")
    panel.line(smoothed.year, smoothed.spawners, INK, width=1.2, key="Total, smoothed")
    if (runs.fraction_natural < 1).any():
        panel.line(smoothed.year, smoothed.natural, BLUE, DASHED, 1.2, "Natural, smoothed")
    if goal:
        panel.level(goal, GREEN, DOTTED, "Recovery goal")
    return panel


def fraction_panel(tables: ResultTables) -> Panel:
    runs, smoothed = tables[RUNS_TABLE], tables[SMOOTHED_TABLE]
    panel = Panel(years(), Axis("Natural share (%)", 0, 100))
    panel.dots(runs.year, 100 * runs.fraction_natural, BLUE, size=2.8)
    panel.line(smoothed.year, 100 * smoothed.fraction_natural, BLUE, DASHED, 1.2)
    return panel


def _picture(page: Page) -> Picture:
    panels = [smoothed_panel(page.tables, page.population.recovery_goal)]
    caption, runs = "Smoothed abundance, with its 95% band.", page.tables[RUNS_TABLE]
    if (runs.fraction_natural < 1).any():
        panels.append(fraction_panel(page.tables))
        caption += " Beside it, the share of spawners that are natural."
    alt = f"Counted and smoothed spawners from {runs.year.min()} to {runs.year.max()}."
    return picture(panels, caption, alt, 105, (2, 1)[: len(panels)])


def _add_methods(fit: Row, content: Content) -> None:
    together = "The population is smoothed alone."
    if fit["correlation"] is not None:
        together = (
            f"It is smoothed together with its group, {fit['populations']} populations in all, "
            f"whose yearly changes have a correlation of {words.fixed(fit['correlation'])}."
        )
    content.methods += [
        Heading("Status"),
        (
            "As in NOAA's reviews, the logarithm x of total spawners is a random walk with drift u,"
            " and the count y has error:"
        ),
        Equation("x[t] = x[t − 1] + u + w,   y[t] = x[t] + v."),
        (
            f"{together} By maximum likelihood, the variance of w is"
            f" {words.fixed(fit['process_variance'], 3)} and that of v is"
            f" {words.fixed(fit['observation_variance'], 3)}. The natural share is smoothed as a"
            " random walk on its logit, with both variances 1."
        ),
    ]
    content.sources.append(sources.NOAA)
