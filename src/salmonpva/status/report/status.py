"""NOAA's status metrics."""

import numpy as np

from salmonpva.base.tables import Row, column
from salmonpva.pages import sources, words
from salmonpva.pages.blocks import Equation, Heading, Picture, grid
from salmonpva.pages.drawing import BLUE, GREEN, INK, Drawing, log_axis, logged, year_axis
from salmonpva.pages.page import Content, Page

TITLE, ORDER = "Status", 20

_BANDED = {
    "geomean_natural": "Natural",
    "geomean_natural_smoothed": "Natural, smoothed",
    "geomean_total": "Total",
    "geomean_total_smoothed": "Total, smoothed",
}


def build(page: Page) -> Content:
    content, tables = Content(), page.tables
    shown_here = "noaa" in page.front.frameworks
    if shown_here and (trend := tables.row("status", metric="trend_15")):
        content.blocks.append(_recent_trend(page, trend))
        if turn := _turn(page, trend):
            content.answers.append(("status", turn))
    if goal := tables.row("status", metric="percent_of_goal"):
        sentence = (
            f"Over {goal['first_year']}–{goal['last_year']}, natural spawners averaged"
            f" {words.fixed(goal['value'], 0)}% of the recovery goal of"
            f" {words.fish(page.population.recovery_goal)}."
        )
        content.blocks.append(sentence)
        content.answers.append(("status", sentence))
    if not shown_here:
        return content
    if smoothed := tables.rows("smoothed"):
        content.blocks.append(_picture(page, smoothed))
        _add_methods(tables.rows("smoother")[0], content)

    # Where every fish is natural, the totals would only repeat them.
    mixed = any(row["natural"] != row["total"] for row in tables.rows("runs"))
    shown = [*_BANDED, "fraction_natural"] if mixed else [m for m in _BANDED if "natural" in m]
    bands: dict[int, dict[str, str]] = {}
    for row in tables.rows("status"):
        if row["metric"] in shown:
            blank = dict.fromkeys([*_BANDED.values(), "Natural share"], "")
            band = bands.setdefault(
                row["last_year"], {"Years": f"{row['first_year']}–{row['last_year']}"} | blank
            )
            if row["metric"] in _BANDED:
                band[_BANDED[row["metric"]]] = words.fish(row["value"])
            else:
                band["Natural share"] = words.percent(row["value"])
    # A band with a single count has a share and no mean.
    if rows := [band for band in bands.values() if any(band[h] for h in _BANDED.values())]:
        caption = "Geometric mean spawners in five-year bands, from at least two counts above zero."
        content.blocks.append(grid(caption, rows))
    return content


def _recent_trend(page: Page, trend: Row) -> str:
    value, lower, upper = (words.fixed(trend[name], 3, "+") for name in ("value", "lower", "upper"))
    first = max(trend["first_year"], page.tables.rows("runs")[0]["year"])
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


def _turn(page: Page, recent: Row) -> str:
    """A sentence, where the recent trend runs against a clear one over a longer record."""
    whole = page.tables.row("trends")
    if not whole or whole["basis"] != "natural" or whole["first_year"] >= recent["first_year"]:
        return ""
    rose, fell = whole["upper"] < 0 < recent["lower"], recent["upper"] < 0 < whole["lower"]
    verb = "risen" if rose else "fallen"
    return f"Since {recent['first_year']}, though, they have {verb} on the whole." * (rose or fell)


def _picture(page: Page, smoothed: list[Row]) -> Picture:
    runs, years = page.tables.rows("runs"), column(smoothed, "year")
    fraction = column(runs, "fraction_natural")
    mixed = bool((fraction < 1).any())
    drawing = Drawing((2, 1) if mixed else (1,))
    axes, counts = drawing.panels[0], column(runs, "total")
    lower, upper, natural = (column(smoothed, name) for name in ("lower", "upper", "natural"))
    axes.fill_between(years, logged(lower), logged(upper), color=INK, alpha=0.12, linewidth=0)
    drawing.key("Total, counted", axes.plot(column(runs, "year"), logged(counts), "o", color=INK))
    drawing.key(
        "Total, smoothed", axes.plot(years, logged(column(smoothed, "spawners")), color=INK)
    )
    if mixed:
        drawing.key("Natural, smoothed", axes.plot(years, logged(natural), "--", color=BLUE))
    if goal := page.population.recovery_goal:
        drawing.key("Recovery goal", axes.axhline(float(logged(goal)), color=GREEN, linestyle=":"))
    shown = np.concatenate([counts, lower, upper, natural, [goal or np.nan]])
    log_axis(axes, np.nanmin(shown), np.nanmax(shown))
    axes.set_ylabel("Spawners (log scale)")
    year_axis(axes, ticks=6)
    caption = "Smoothed abundance, with its 95% band."
    if mixed:
        axes = drawing.panels[1]
        axes.plot(column(runs, "year"), 100 * fraction, "o", color=BLUE, clip_on=False)
        axes.plot(years, 100 * column(smoothed, "fraction_natural"), "--", color=BLUE)
        axes.set(ylabel="Natural share (%)", ylim=(0, 100))
        year_axis(axes, ticks=4)
        caption += " At right, the share of spawners that are natural."
    return drawing.finish(
        caption, f"Counted and smoothed spawners from {years[0]:.0f} to {years[-1]:.0f}."
    )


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
