"""Each stage's modelled abundance, over time and against its counts."""

import math

import numpy as np
from matplotlib.axes import Axes

from salmonpva.base.tables import Row, column, distinct
from salmonpva.models.life_cycle.family import MODEL
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Heading, Picture, grid
from salmonpva.pages.drawing import BLUE, INK, ORANGE, RED, Drawing, log_axis, logged, year_axis
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Abundance by stage", 64
_COMPARED_YEAR = 50  # by when the start is forgotten
_ROWS_IN_A_FIGURE = 4
_COLOURS = {"natural": BLUE, "hatchery": ORANGE}
_BANDS = (("5th to 95th percentile", "q05", "q95", 0.18), ("25th to 75th", "q25", "q75", 0.35))


def build(page: Page) -> Content:
    content = Content()
    for lead in (lead for lead in page.leads if lead.analysis.model == MODEL):
        rows = page.tables.rows("life_cycle", **lead.where("scenario"))
        series: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            series.setdefault((row["stage"], row["origin"]), []).append(row)
        panels = [key for key in series if key[1] != "all"]
        step = 2 * _ROWS_IN_A_FIGURE
        content.blocks += [Heading(lead.label)] * (len(page.leads) > 1)
        for first in range(0, len(panels), step):
            content.blocks.append(
                _over_time(lead, {k: series[k] for k in panels[first : first + step]})
            )
        content.blocks += _against_counts(page, lead, series)
    return content


def _title(stage: str, origin: str) -> str:
    return f"{words.capital(words.name(stage))}, {'all origins' if origin == 'all' else origin}"


def _stop_year(lead: Lead) -> int | None:
    hatchery = lead.scenario.settings.hatchery
    stop = hatchery and hatchery.stop_year
    return stop if stop is not None and stop < lead.scenario.years else None


def _over_time(lead: Lead, series: dict[tuple[str, str], list[Row]]) -> Picture:
    down, stop = math.ceil(len(series) / 2), _stop_year(lead)
    drawing = Drawing((1, 1), height=0.35 + 1.3 * down, rows=down)
    for number, axes in enumerate(drawing.panels):
        if number >= len(series):
            axes.set_axis_off()
            continue
        (stage, origin), rows = list(series.items())[number]
        years, colour = column(rows, "years_ahead"), _COLOURS[origin]
        for name, low, high, alpha in _BANDS:
            ends = column(rows, low), column(rows, high)
            drawing.key(
                name, axes.fill_between(years, *ends, color=colour, alpha=alpha, linewidth=0)
            )
        drawing.key("Median", axes.plot(years, column(rows, "q50"), color=colour, linewidth=1.2))
        steady = axes.plot(years, column(rows, "deterministic"), "--", color=RED, linewidth=1)
        drawing.key("Without noise", steady)
        if stop is not None:
            drawing.key("Hatchery stops", axes.axvline(stop, color=INK, linestyle=":", linewidth=1))
        axes.set(ylabel="Fish", xlim=(0, years[-1]), ylim=(0, None))
        axes.set_title(_title(stage, origin))
        year_axis(axes, "Years ahead" * (number >= len(series) - 2), 4)
    caption = f"The fish that come through each stage{lead.conditions}."
    if stop is not None:
        when = f"takes its last broodstock in year {stop}" if stop else "takes no more broodstock"
        caption += f" The hatchery {when}, and its fish return for some years more."
    return drawing.finish(caption, "Percentiles of each stage's abundance, year by year.")


def _against_counts(
    page: Page, lead: Lead, series: dict[tuple[str, str], list[Row]]
) -> list[Block]:
    counts = page.tables.rows("stage_counts", **lead.where())
    year = min(_COMPARED_YEAR, _stop_year(lead) or lead.scenario.years)
    stages = distinct(counts, "stage")
    if not stages:
        return []
    drawing = Drawing(height=0.7 + 0.62 * len(stages), left=0.3)
    axes, table, ends = drawing.panels[0], [], []
    for place, stage in enumerate(stages):
        own = [row for row in counts if row["stage"] == stage]
        origin, fish = own[0]["origin"], column(own, "fish")
        # With no hatchery in the model, all its fish are natural.
        rows = series.get((stage, origin), series[stage, "natural"] if origin == "all" else None)
        modelled = (
            rows[year - 1]
            if rows
            else dict.fromkeys(("deterministic", "q05", "q25", "q50", "q75", "q95"), 0.0)
        )
        _strip(drawing, axes, place, modelled)
        spread = np.linspace(-0.13, 0.13, fish.size) if fish.size > 1 else np.zeros(1)
        drawing.key(
            "Observed", axes.plot(logged(fish), place + spread, "o", color=INK, markersize=2.8)
        )
        axes.text(0.01, place - 0.3, _title(stage, origin), transform=axes.get_yaxis_transform())
        ends += [
            fish.min(),
            fish.max(),
            modelled["q05"],
            modelled["q95"],
            modelled["deterministic"],
        ]
        inside = ((modelled["q05"] <= fish) & (fish <= modelled["q95"])).sum()
        table.append(
            {
                "Stage": _title(stage, origin),
                "Without noise": words.about(modelled["deterministic"]),
                "Median": words.about(modelled["q50"]),
                "5th to 95th percentile": words.span(
                    *(words.about(modelled[q]) for q in ("q05", "q95"))
                ),
                "Counts in that range": f"{inside} of {fish.size}",
            }
        )
    log_axis(axes, min(ends), max(ends), "x")
    axes.set(xlabel="Fish (log scale)", yticks=[], ylim=(len(stages) - 0.55, -0.6))
    axes.spines["left"].set_visible(False)
    return [
        drawing.finish(
            f"Each year's observed count, over the range modelled for year {year}{lead.conditions}."
            " Where the same counts gave the model its rates, agreement is no independent test.",
            "Observed counts of each stage, over modelled ranges.",
        ),
        grid(f"Modelled fish in year {year}, against the counts.", table),
    ]


def _strip(drawing: Drawing, axes: Axes, place: int, row: Row) -> None:
    edges = [place - 0.2, place + 0.2]
    for name, low, high, alpha in _BANDS:
        ends = logged(row[low]), logged(row[high])
        drawing.key(name, axes.fill_betweenx(edges, *ends, color=BLUE, alpha=alpha, linewidth=0))
    drawing.key("Median", axes.plot(logged([row["q50"]] * 2), edges, color=BLUE))
    drawing.key(
        "Without noise", axes.plot(logged([row["deterministic"]] * 2), edges, "--", color=RED)
    )
