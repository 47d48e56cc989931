"""Each stage's modelled abundance, over time and against its counts."""

import numpy as np

from salmonpva.base.tables import Row, column, distinct
from salmonpva.models.life_cycle.family import MODEL
from salmonpva.models.life_cycle.tables import LIFE_CYCLE_TABLE, STAGE_COUNTS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Picture, grid
from salmonpva.pages.drawing.axes import Axis, names, years
from salmonpva.pages.drawing.looks import (
    BLUE,
    DASHED,
    DOTTED,
    INK,
    ORANGE,
    RED,
)
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Abundance by stage", 64
_COMPARED_YEAR = 50  # by when the start is forgotten
_ROWS_IN_A_FIGURE = 5
_COLOURS = {"natural": BLUE, "hatchery": ORANGE}
_BANDS = (("5th to 95th percentile", "q05", "q95", 0.18), ("25th to 75th", "q25", "q75", 0.35))


def build(page: Page) -> Content:
    content = Content()
    for lead in (lead for lead in page.leads if lead.analysis.model == MODEL):
        rows = page.tables.rows(LIFE_CYCLE_TABLE, **lead.where("scenario"))
        series: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            series.setdefault((row["stage"], row["origin"]), []).append(row)
        panels = [key for key in series if key[1] != "all"]
        step = 3 * _ROWS_IN_A_FIGURE
        pictures = [
            _over_time(lead, {key: series[key] for key in panels[first : first + step]})
            for first in range(0, len(panels), step)
        ]
        content.add(page, lead, *pictures, *_against_counts(page, lead, series))
    return content


def _title(stage: str, origin: str) -> str:
    return f"{words.capital(words.name(stage))}, {'all origins' if origin == 'all' else origin}"


def _stop_year(lead: Lead) -> int | None:
    hatchery = lead.scenario.settings.hatchery
    stop = hatchery and hatchery.stop_year
    return stop if stop is not None and stop < lead.scenario.years else None


def _over_time(lead: Lead, series: dict[tuple[str, str], list[Row]]) -> Picture:
    panels, stop = [], _stop_year(lead)
    for (stage, origin), rows in series.items():
        year, colour = column(rows, "years_ahead"), _COLOURS[origin]
        panel = Panel(years("Years ahead", 0, year[-1]), Axis("", 0), _title(stage, origin))
        for name, low, high, opacity in _BANDS:
            panel.band(year, column(rows, low), column(rows, high), colour, opacity, name)
        panel.line(year, column(rows, "q50"), colour, width=1.2, key="Median")
        panel.line(year, column(rows, "deterministic"), RED, DASHED, 1, "Without noise")
        if stop is not None:
            panel.upright(stop, INK, DOTTED, "Hatchery stops")
        panels.append(panel)
    caption = f"The fish that come through each stage{lead.conditions}."
    if stop is not None:
        when = f"takes its last broodstock in year {stop}" if stop else "takes no more broodstock"
        caption += f" The hatchery {when}, and its fish return for some years more."
    return picture(
        panels, caption, "Percentiles of each stage's abundance, year by year.", 55, (1, 1, 1)
    )


def _against_counts(
    page: Page, lead: Lead, series: dict[tuple[str, str], list[Row]]
) -> list[Block]:
    counts = page.tables.rows(STAGE_COUNTS_TABLE, **lead.where())
    year = min(_COMPARED_YEAR, _stop_year(lead) or lead.scenario.years)
    stages = distinct(counts, "stage")
    if not stages:
        return []
    panel, table = Panel(Axis("Fish (log scale)", scale="fish"), Axis()), []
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
        _strip(panel, place, modelled)
        spread = np.linspace(-0.13, 0.13, fish.size) if fish.size > 1 else np.zeros(1)
        panel.dots(fish, place + spread, size=2.8, key="Observed")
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
    panel.y = names([row["Stage"] for row in table])
    return [
        picture(
            [panel],
            f"Each year's observed count, over the range modelled for year {year}{lead.conditions}."
            " Where the same counts gave the model its rates, agreement is no independent test.",
            "Observed counts of each stage, over modelled ranges.",
            32 * len(stages),
        ),
        grid(f"Modelled fish in year {year}, against the counts.", table),
    ]


def _strip(panel: Panel, place: int, row: Row) -> None:
    edges = place - 0.25, place + 0.25
    for name, low, high, opacity in _BANDS:
        panel.boxes((row[low], row[high]), edges, BLUE, opacity, name)
    panel.line(row["q50"], edges, key="Median")
    panel.line(row["deterministic"], edges, RED, DASHED, key="Without noise")
