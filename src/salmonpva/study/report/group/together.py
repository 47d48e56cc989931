"""The joint risk of losing one, half or all of a group's populations, and its total spawners."""

import math

import pandas as pd

from salmonpva.base.names import listed
from salmonpva.base.tables import Row
from salmonpva.engine.tables import (
    GROUP_LEADING_RISK_TABLE,
    GROUP_LEADING_SPAWNERS_TABLE,
    GROUP_RISK_TABLE,
    GROUPS_TABLE,
    RISK_TABLE,
)
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Grid, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import marking, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.study.report.group.view import GroupPage
from salmonpva.study.report.sections.projections import add_fan, is_dated

TITLE = "Failing together"
METHODS = (
    "Each population's surprises are what its fit did not foretell from its earlier years. Every"
    " pair is taken to share them equally, and that correlation is estimated with a prior learned"
    " from real groups. In a joint future, each year's luck and each year's drift are part the"
    " group's and part the population's own, and a population's parameters tend to be hopeful"
    " when its neighbours' are. Each keeps the risk that it has alone, with its horizon counted"
    " from its own last count. A population that is projected from its counts alone shares"
    " the deviations of the brood that returns in each year. No fish stray between populations."
)
_SOURCES = {
    "estimated": "estimated from {years} years that the records share",
    "prior": "that of real groups, as these records say nothing of it",
    "stated": "as the config states",
}


def simulated(page: GroupPage) -> bool:
    return any(lead.analysis.sharing for lead in page.leads.values())


def build(page: GroupPage) -> list[Block]:
    if len(page.names) == 1 or not page.leads:
        return []
    notes = [*_correlations(page), _why_bounds(page)]
    if simulated(page):
        notes.append(
            "The result tables also have the chances with one analysis for every population."
        )
    return [_picture(page), _table(page), " ".join(filter(None, notes))]


def _thresholds(populations: int) -> dict[str, int]:
    return {"At least one": 1, "At least half": math.ceil(populations / 2), "All": populations}


def _leading_horizon(page: GroupPage) -> int | None:
    """The horizon of the populations' leading risks, or None if they differ."""
    horizons = {lead.row["horizon"] for lead in page.leads.values()}
    return min(horizons) if len(horizons) == 1 else None


def _horizons(page: GroupPage) -> list[int | None]:
    """The horizons of the joint risks. None stands for each population's own horizon."""
    return [row["horizon"] for row in page.tables.rows(GROUP_LEADING_RISK_TABLE, at_least=1)]


def _chances(page: GroupPage, horizon: int | None) -> dict[str, str]:
    """The probabilities that at least one, at least half and all fail, in words."""
    rows = page.tables.rows(GROUP_LEADING_RISK_TABLE, horizon=horizon)
    own = (
        page.pages[name].tables.rows(
            RISK_TABLE,
            **lead.where("rrs", "scenario", "criterion"),
            horizon=horizon or lead.row["horizon"],
        )[-1]
        for name, lead in page.leads.items()
    )
    riskiest = max(own, key=lambda row: row["probability"])

    def shown(row: Row, name: str) -> str:
        # Beside a population's own risk it is rounded as that is, so that it never looks lower.
        if row["at_least"] == 1 and row[name] - riskiest["probability"] < 0.01:
            return words.risk(riskiest | {"probability": row[name]})
        return words.risk(row) if name == "probability" else words.chance(row[name])

    ends = ("probability",) if rows[0]["probability"] is not None else ("lower", "upper")
    return {
        heading: " to ".join(dict.fromkeys(shown(rows[count - 1], end) for end in ends))
        for heading, count in _thresholds(len(rows)).items()
    }


def sentence(page: GroupPage) -> str:
    if not (leads := list(page.leads.values())):
        return ""
    horizon, count = _leading_horizon(page), len(leads)
    one, half, every = (
        text if text[0].isalpha() or " to " in text else f"about {text}"
        for text in _chances(page, horizon).values()
    )
    in_one_year = {lead.criterion.rule == "at_year" for lead in leads}
    when = f"In year {horizon}" if in_one_year == {True} else f"Within {horizon} years"
    when = when if horizon else "Over each population's own horizon"
    lost = "is lost" if all(lead.criterion.extinction for lead in leads) else "falls short"
    chances = f"the chance that at least one of the {count} {lost} is {one}"
    chances += f"; at least half, {half}" * (count > 2) + f"; and all, {every}"
    if count == 1:
        chances = f"the chance that the one projected population {lost} is {one}"
    event = leads[0].criterion.describe()
    if len({lead.criterion for lead in leads}) > 1:
        event = "meeting its own criterion"
    source = f"{leads[0].named}{leads[0].conditions}"
    if not _alike(page):
        source = "each population's own leading analysis"
    text = f" {when}, {chances}. For a population that means {event}."
    text += f" Those chances are from {source}."
    return f"{text} {_why_bounds(page)}".rstrip()


def _alike(page: GroupPage) -> bool:
    """Whether one analysis, rrs, scenario and criterion lead for all."""
    each = [lead.where("rrs", "scenario", "criterion") for lead in page.leads.values()]
    return all(labels == each[0] for labels in each)


def _why_bounds(page: GroupPage) -> str:
    apart = dict.fromkeys(lead.named for lead in page.leads.values() if not lead.analysis.sharing)
    if not apart or len(page.leads) == 1:
        return ""
    return (
        f"Populations that are led by {listed(apart, 'or')} cannot be simulated with their"
        " neighbours, so the chances are bounds that hold however closely they fail together."
    )


def _correlations(page: GroupPage) -> list[str]:
    found = []
    for name, lead in {lead.analysis.name: lead for lead in page.leads.values()}.items():
        for row in page.tables.rows(GROUPS_TABLE, analysis=name):
            ends = words.interval(row, words.fixed)
            found.append(
                f"By {lead.named}, the correlation of the populations' good and bad years is"
                f" {words.fixed(row['correlation'])}{f' ({ends})' * (row['source'] != 'stated')},"
                f" {_SOURCES[row['source']].format(years=row['years'])}."
            )
    return found


def _table(page: GroupPage) -> Grid:
    lead, others = next(iter(page.leads.values())), _other_scenarios(page)
    each = [(lead.scenario.name, horizon, _chances(page, horizon)) for horizon in _horizons(page)]
    each += [(name, lead.row["horizon"], chances) for name, chances in others.items()]
    lines = [
        {"Scenario": words.name(name) * bool(others), "Years": str(horizon or "each one's own")}
        | {heading: words.brief(text) for heading, text in chances.items()}
        for name, horizon, chances in each
    ]
    caption = (
        "The chance that so many of the projected populations will fail, each by its own leading"
        " analysis."
    )
    return grid(caption, lines, labels=2)


def _other_scenarios(page: GroupPage) -> dict[str, dict[str, str]]:
    """Joint risks in the other scenarios, if one analysis leads every population."""
    lead, found = next(iter(page.leads.values())), {}
    if _alike(page) and _leading_horizon(page):
        where = lead.where("rrs", "criterion", "horizon")
        risks = page.tables.select(GROUP_RISK_TABLE, **where, populations=len(page.leads))
        for name, of_scenario in risks.groupby("scenario", sort=False):
            own = of_scenario.to_dict("records")
            found[name] = {h: words.risk(own[n - 1]) for h, n in _thresholds(len(own)).items()}
    return {name: chances for name, chances in found.items() if name != lead.scenario.name}


def _picture(page: GroupPage) -> Picture:
    count = len(page.leads)
    failing = years("Populations that fail, at least", 0.5, count + 0.5)
    panels = [Panel(failing, Axis("Chance (%)", 0, 100))]
    caption, horizons = "The chance that so many populations fail.", _horizons(page)
    ends: tuple[str, ...] = ("probability",)
    if pd.isna(page.tables[GROUP_LEADING_RISK_TABLE].probability.iloc[0]):
        caption = "The least and the greatest chance that so many populations fail."
        ends, horizons = ("lower", "upper"), [_leading_horizon(page)]
    for number, horizon in enumerate(reversed(horizons)):
        own = page.tables.select(GROUP_LEADING_RISK_TABLE, horizon=horizon)
        key = f"By year {horizon}" if horizon else "By each one's own horizon"
        for end in ends:
            panels[0].line(own.at_least, 100 * own[end], *style(number), key=key)
            panels[0].dots(own.at_least, 100 * own[end], *marking(number), 3 if count < 40 else 1)
    if not (fan := page.tables[GROUP_LEADING_SPAWNERS_TABLE]).empty:
        total = Axis("Total spawners (log scale)", scale="fish")
        panels.append(Panel(years("Year" if is_dated(fan) else "Years ahead"), total))
        add_fan(panels[1], fan.set_index("year"))
        caption += f" Beside it, the spawners of {fan.populations.iloc[0]} of them together."
    return picture(panels, caption, "The chance of losing each number of populations.", 120)
