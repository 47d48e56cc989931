"""Each stage's modelled abundance, over time and against its counts."""

import numpy as np
import pandas as pd

from salmonpva.base.tables import Row
from salmonpva.engine.paths.histogram import PERCENTILES
from salmonpva.models.life_cycle.family import MODEL
from salmonpva.models.life_cycle.tables import LIFE_CYCLE_TABLE, STAGE_COUNTS_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Picture, grid
from salmonpva.pages.drawing.axes import Axis, names, years
from salmonpva.pages.drawing.looks import BLUE, DASHED, DOTTED, INK, ORANGE, RED
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "Abundance by stage", 64
_COMPARED_YEAR = 50  # by when the start is forgotten
_MOST_PANELS = 15  # in one figure
_COLOURS = {"natural": BLUE, "hatchery": ORANGE}
_BANDS = (("5th to 95th percentile", "q05", "q95", 0.18), ("25th to 75th", "q25", "q75", 0.35))


def build(page: Page) -> Content:
    content = Content()
    for lead in (lead for lead in page.leads if lead.analysis.model == MODEL):
        fish = page.tables.select(LIFE_CYCLE_TABLE, **lead.where("scenario"))
        series = list(fish[fish.origin != "all"].groupby(["stage", "origin"], sort=False))
        firsts = range(0, len(series), _MOST_PANELS)
        pictures = [_over_time(lead, dict(series[n : n + _MOST_PANELS])) for n in firsts]
        content.add(page, lead, *pictures, *_against_counts(page, lead))
    return content


def _title(stage: str, origin: str) -> str:
    return f"{words.capital(words.name(stage))}, {'all origins' if origin == 'all' else origin}"


def _stop_year(lead: Lead) -> int | None:
    hatchery = lead.scenario.settings.hatchery
    stop = hatchery and hatchery.stop_year
    return stop if stop is not None and stop < lead.scenario.years else None


def _over_time(lead: Lead, series: dict[tuple[str, str], pd.DataFrame]) -> Picture:
    panels, stop = [], _stop_year(lead)
    for (stage, origin), fish in series.items():
        year, colour = fish.years_ahead, _COLOURS[origin]
        panel = Panel(years("Years ahead", 0, year.max()), Axis("", 0), _title(stage, origin))
        for name, low, high, opacity in _BANDS:
            panel.band(year, fish[low], fish[high], colour, opacity, name)
        panel.line(year, fish.q50, colour, width=1.2, key="Median")
        panel.line(year, fish.deterministic, RED, DASHED, 1, "Without noise")
        if stop is not None:
            panel.upright(stop, INK, DOTTED, "Hatchery stops")
        panels.append(panel)
    caption = f"The fish that come through each stage{lead.conditions}."
    if stop is not None:
        when = f"takes its last broodstock in year {stop}" if stop else "takes no more broodstock"
        caption += f" The hatchery {when}, and its fish return for some years more."
    alt = "Percentiles of each stage's abundance, year by year."
    return picture(panels, caption, alt, 55, (1, 1, 1))


def _modelled(page: Page, lead: Lead, stage: str, origin: str, year: int) -> Row:
    """A stage's abundance in one year. If the model has no hatchery, all its fish are natural."""
    where = lead.where("scenario") | {"stage": stage, "years_ahead": year}
    by_origin = {row["origin"]: row for row in page.tables.rows(LIFE_CYCLE_TABLE, **where)}
    no_fish = dict.fromkeys(("deterministic", *PERCENTILES), 0.0)
    return by_origin.get(origin, by_origin["natural"] if origin == "all" else no_fish)


def _against_counts(page: Page, lead: Lead) -> list[Block]:
    counts = page.tables.select(STAGE_COUNTS_TABLE, **lead.where())
    if counts.empty:
        return []
    year = min(_COMPARED_YEAR, _stop_year(lead) or lead.scenario.years)
    panel, table = Panel(Axis("Fish (log scale)", scale="fish"), Axis()), []
    for place, (stage, own) in enumerate(counts.groupby("stage", sort=False)):
        origin, fish = own.origin.iloc[0], own.fish
        modelled = _modelled(page, lead, stage, origin, year)
        _strip(panel, place, modelled)
        spread = np.linspace(-0.13, 0.13, fish.size) if fish.size > 1 else np.zeros(1)
        panel.dots(fish, place + spread, size=2.8, key="Observed")
        low, high = modelled["q05"], modelled["q95"]
        table.append(
            {
                "Stage": _title(stage, origin),
                "Without noise": words.about(modelled["deterministic"]),
                "Median": words.about(modelled["q50"]),
                "5th to 95th percentile": words.span(words.about(low), words.about(high)),
                "Counts in that range": f"{fish.between(low, high).sum()} of {fish.size}",
            }
        )
    panel.y = names([row["Stage"] for row in table])
    return [
        picture(
            [panel],
            f"Each year's observed count, over the range modelled for year {year}{lead.conditions}."
            " Where the same counts gave the model its rates, agreement is no independent test.",
            "Observed counts of each stage, over modelled ranges.",
            32 * len(table),
        ),
        grid(f"Modelled fish in year {year}, against the counts.", table),
    ]


def _strip(panel: Panel, place: int, row: Row) -> None:
    edges = place - 0.25, place + 0.25
    for name, low, high, opacity in _BANDS:
        panel.boxes((row[low], row[high]), edges, BLUE, opacity, name)
    panel.line(row["q50"], edges, key="Median")
    panel.line(row["deterministic"], edges, RED, DASHED, key="Without noise")
