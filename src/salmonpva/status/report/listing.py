"""Which of COSEWIC's and the IUCN's thresholds for decline, numbers and risk are met."""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.names import listed
from salmonpva.base.tables import Row
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, grid
from salmonpva.pages.page import Content, Page
from salmonpva.status.generations import GENERATION, generation_of, with_fish

TITLE, ORDER = "Listing criteria", 24


@dataclass(frozen=True)
class _Level:
    names: dict[str, str]  # by framework
    decline: int  # per cent
    fish: int
    risk: float
    generations: int  # the risk is over the longer of these and `years`, up to 100
    years: int


_BODIES = {"cosewic": "COSEWIC", "iucn": "IUCN"}
_LEVELS = (
    _Level({"cosewic": "Threatened", "iucn": "Vulnerable"}, 30, 1000, 0.1, 0, 100),
    _Level({"cosewic": "Endangered", "iucn": "Endangered"}, 50, 250, 0.2, 5, 20),
    _Level({"iucn": "Critically Endangered"}, 80, 50, 0.5, 3, 10),
)
_MET = {True: "met", False: "not met", None: "cannot be judged"}
_NO_DECISION = (
    "This is not a listing decision. The criteria apply to a whole species or designatable unit,"
    " and an assessment also weighs range, threats and rescue from elsewhere."
)


def build(page: Page) -> Content:
    bodies = [body for body in _BODIES if body in page.front.frameworks]
    if not bodies or not page.population.counts.years.size:
        return Content()
    generation, source = generation_of(page.population)
    recent = page.tables.row("decline", period="three_generations")
    change, fish = recent["percent_change"] if recent else None, _mature(page, generation)
    rows, met = [], {}
    for level in _LEVELS:
        name = ", ".join(f"{level.names[b]} ({_BODIES[b]})" for b in bodies if b in level.names)
        horizon = min(max(level.years, level.generations * generation), 100)
        tests = {
            "decline": (
                f"A2: a decline of {level.decline}%",
                "" if change is None else f"{words.fixed(change, 0, '+')}%",
                None if change is None else change <= -level.decline,
            ),
            "numbers": (
                f"D: under {level.fish:,} mature fish",
                "" if fish is None else words.fish(fish),
                None if fish is None else fish < level.fish,
            ),
            "risk": (
                f"E: a risk of {level.risk:.0%} in {horizon} years",
                *_risk(page, horizon, level.risk),
            ),
        }
        for kind, (threshold, value, holds) in tests.items() if name else ():
            rows.append(
                {"Category": name, "Threshold": threshold, "Here": value, "Result": _MET[holds]}
            )
            if holds:
                met[kind] = name
    sentence = "Of the listing thresholds that can be judged, it meets none."
    if met:
        each = listed(f"for {kind} of {name}" for kind, name in met.items())
        sentence = f"It meets the threshold {each}."
    if recent and "decline" in met:
        sentence += f" The chance that the decline is over 30% is {words.chance(recent['p_30'])}."
    caption = (
        "Mature fish are the mean yearly natural spawners of the last generation, which is"
        f" {generation} years, {GENERATION[source]}. The risk is that of the first page, which is"
        " of falling below a threshold and so is higher than that of dying out."
        + " The counts are an index, so they give no number of fish."
        * page.population.index
    )
    content = Content([f"{sentence} {_NO_DECISION}", grid(caption, rows, labels=4)])
    content.answers.append(("status", f"{sentence} That is not a listing decision."))
    if declines := page.tables.rows("decline"):
        content.blocks.append(_declines(declines))
    return content


def _mature(page: Page, generation: int) -> float | None:
    counts = page.population.counts
    fish = counts.natural[
        with_fish(page.population) & (counts.years > counts.years[-1] - generation)
    ]
    known = fish[np.isfinite(fish)]
    return None if page.population.index or 2 * known.size <= fish.size else float(known.mean())


def _risk(page: Page, horizon: int, least: float) -> tuple[str, bool | None]:
    """A risk never falls with time, so the horizons on either side may settle it."""
    lead = page.headline
    if not lead or not lead.criterion.extinction or lead.analysis.drops_zeros:
        return "", None
    rows = page.tables.rows("risk", **lead.where("rrs", "curve", "scenario", "criterion"))
    for row in sorted(rows, key=lambda row: abs(row["horizon"] - horizon)):
        holds = row["probability"] >= least
        if row["horizon"] == horizon or holds == (row["horizon"] < horizon):
            return f"{words.risk(row)} in {row['horizon']} years", holds
    return "", None


def _declines(rows: list[Row]) -> Grid:
    caption = (
        "The change along a line through the logarithms of spawners, and the chance that the"
        " decline is over each size. Years are taken as independent, so the chances are too sure"
        " where good and bad years come in runs."
        + " These are total spawners, hatchery fish included."
        * (rows[0]["basis"] == "total")
    )
    return grid(
        caption,
        [
            {
                "Period": words.capital(words.name(row["period"])),
                "Years": f"{row['first_year']}–{row['last_year']}",
                "Counts": str(row["counts"]),
                "Change": words.change(row["percent_change"]),
                "95% interval": words.span(words.change(row["lower"]), words.change(row["upper"])),
                **{f"Over {fall}%": words.chance(row[f"p_{fall}"]) for fall in (30, 50, 70)},
            }
            for row in rows
        ],
        labels=2,
    )
