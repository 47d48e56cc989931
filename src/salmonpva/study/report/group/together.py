"""The chance of losing one, half or all of a group's populations, and its total spawners."""

import math

import numpy as np

from salmonpva.base.tables import Row, column, distinct
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Grid, Picture, grid
from salmonpva.pages.drawing.axes import Axis, years
from salmonpva.pages.drawing.looks import marking, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.study.report.group.view import GroupPage, Joint
from salmonpva.study.report.sections.futures import add_fan

TITLE = "Failing together"
METHODS = (
    "Each population's surprises are what its fit did not foretell from its earlier years. Every"
    " pair is taken to share them equally, and that correlation is estimated with a prior learned"
    " from real groups. In a joint future, each year's luck and each year's drift are part the"
    " group's and part the population's own, and a population's parameters tend to be hopeful"
    " when its neighbours' are. Each keeps the risk that it has alone, with its horizon counted"
    " from its own last count. No fish stray between populations."
)
_SOURCES = {
    "estimated": "estimated from {years} years that the records share",
    "prior": "that of real groups, as these records say nothing of it",
    "stated": "as the config states",
}


def build(page: GroupPage) -> list[Block]:
    if len(page.names) == 1:
        return []
    if not page.joints:
        return [
            "There are no joint futures: they need a spawner-recruit or empirical analysis that"
            " leads, or that states a correlation. Do not multiply the populations' risks, as"
            " neighbours share their good and bad years."
        ]
    return [
        _picture(page, page.joints[0]),
        _table(page),
        " ".join(_correlation(page, joint) for joint in page.joints),
    ]


def _thresholds(populations: int) -> dict[str, int]:
    return {"At least one": 1, "At least half": math.ceil(populations / 2), "All": populations}


def _chance(rows: list[Row], at_least: int) -> Row:
    return next(row for row in rows if row["at_least"] == at_least)


def sentence(page: GroupPage) -> str:
    if not page.joints:
        return ""
    joint = page.joints[0]
    rows = page.tables.rows("group_risk", **joint.where("scenario", "criterion", "horizon"))
    count, lead = rows[0]["populations"], joint.lead
    one, half, every = (words.roughly(_chance(rows, n)) for n in _thresholds(count).values())
    when = "In year" if lead.criterion.rule == "at_year" else "Within"
    when += f" {lead.row['horizon']}" + " years" * (lead.criterion.rule != "at_year")
    lost = "is lost" if lead.criterion.extinction else "falls short"
    chances = f"the chance that at least one of the {count} {lost} is {one}"
    chances += f"; at least half, {half}" * (count > 2) + f"; and all, {every}"
    if count == 1:
        chances = f"the chance that the one projected population {lost} is {one}"
    return (
        f" {when}, {chances}. For a population that means {joint.event}. Those chances are from"
        f" {lead.named}{lead.conditions}."
    )


def _correlation(page: GroupPage, joint: Joint) -> str:
    [row] = page.tables.rows("groups", **joint.lead.where())
    ends = words.span(words.fixed(row["lower"]), words.fixed(row["upper"]))
    return (
        f"By {joint.lead.named}, the correlation of the populations' good and bad years is"
        f" {words.fixed(row['correlation'])}{f' ({ends})' * (row['source'] != 'stated')},"
        f" {_SOURCES[row['source']].format(years=row['years'])}."
    )


def _table(page: GroupPage) -> Grid:
    lines = []
    for joint in page.joints:
        cases: dict[tuple[str, int], list[Row]] = {}
        for row in page.tables.rows("group_risk", **joint.where("criterion")):
            cases.setdefault((row["scenario"], row["horizon"]), []).append(row)
        several = len({scenario for scenario, _ in cases}) > 1
        lines += [
            {
                "Analysis": joint.lead.label,
                "Scenario": words.name(scenario) * several,
                "Populations": str(rows[0]["populations"]),
                "Years": str(horizon),
            }
            | {
                heading: words.brief(words.risk(_chance(rows, count)))
                for heading, count in _thresholds(rows[0]["populations"]).items()
            }
            for (scenario, horizon), rows in cases.items()
            if scenario == joint.lead.scenario.name or horizon == joint.lead.row["horizon"]
        ]
    caption = "The chance that so many of the populations that an analysis projects will fail."
    return grid(caption, lines, labels=2)


def _picture(page: GroupPage, joint: Joint) -> Picture:
    rows = page.tables.rows("group_risk", **joint.where("scenario", "criterion"))
    count = rows[0]["populations"]
    failing = years("Populations that fail, at least", 0.5, count + 0.5)
    panels = [Panel(failing, Axis("Chance (%)", 0, 100))]
    for number, horizon in enumerate(reversed(distinct(rows, "horizon"))):
        own = [row for row in rows if row["horizon"] == horizon]
        x, y = column(own, "at_least"), 100 * column(own, "probability")
        panels[0].line(x, y, *style(number), key=f"By year {horizon}")
        panels[0].dots(x, y, *marking(number), 3 if count < 40 else 1)
    caption = f"The chance that so many populations fail, by {joint.lead.named}."
    if fan := page.tables.rows("group_spawners", **joint.where("scenario")):
        dated = fan[0]["year"] != fan[0]["years_ahead"]
        total = Axis("Total spawners (log scale)", scale="fish")
        panels.append(Panel(years("Year" if dated else "Years ahead"), total))
        add_fan(panels[1], column(fan, "year"), fan, np.zeros(0))
        caption += f" Beside it, the spawners of {fan[0]['populations']} of them together."
    return picture(panels, caption, "The chance of losing each number of populations.", 120)
