"""The survival, capacity, harvest or abundance that would meet a target risk."""

import numpy as np
from contourpy import LineType, contour_generator

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import Row
from salmonpva.engine.tables import TARGETS_TABLE, VIABILITY_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Block, Grid, Heading, grid
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import INK, style
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture
from salmonpva.pages.page import Content, Lead, Page, event
from salmonpva.status.tables import HARVEST_ADVICE_TABLE
from salmonpva.study.report.sections import harvest_advice

TITLE, ORDER = "What recovery would take", 100

_CONTOURS = (0.01, 0.05, 0.25)
_VARIED = {
    "survival": "Survival",
    "capacity": "Capacity",
    "harvest": "Highest harvest rate",
    "start": "Starting spawners",
}


def build(page: Page) -> Content:
    content = Content()
    for lead in page.leads:
        if not (targets := page.tables.rows(TARGETS_TABLE, **lead.where())):
            continue
        others = [row for row in targets if not _advice(page, row)]
        advised = page.tables.rows(HARVEST_ADVICE_TABLE, **lead.where())
        advice = harvest_advice.blocks(page, lead, advised)
        tables = [_table(lead, others)] if others else []
        content.add(page, lead, *tables, *advice, *_viability(page, lead))
        if not content.answers:
            source = "" if page.is_headline(lead) else f" That is by {lead.named}."
            own = page.tables.rows(TARGETS_TABLE, **lead.where("rrs", "scenario"))
            content.answer("remedies", " ".join(_sentence(page, lead, r) for r in own[:3]) + source)
    if content.blocks or content.detail:
        content.methods = [
            Heading("Targets"),
            "Each target is found by projecting again on the same random numbers, with one"
            " setting changed."
            + " Survival and capacity are multipliers of their fitted values."
            * bool(page.tables.row(VIABILITY_TABLE)),
        ]
    return content


def _advice(page: Page, target: Row) -> Row | None:
    labels = {name: target[name] for name in ("analysis", "rrs", "scenario", "target")}
    return page.tables.row(HARVEST_ADVICE_TABLE, **labels)


def _table(lead: Lead, targets: list[Row]) -> Grid:
    """Scenarios that give the same answer share a row."""
    scenarios: dict[tuple[str, ...], list[str]] = {}
    for row in targets:
        target = f"a {row['risk'] * 100:g}% chance of {_event(lead, row)}"
        answer = (lead.success(row), target, _varied(row), _value(row), row["note"])
        scenarios.setdefault(answer, []).append(words.name(row["scenario"]))
    every, asked = len(lead.analysis.scenarios), list({answer[1] for answer in scenarios})
    rows = [
        {
            "Hatchery success": success,
            "Scenario": ("; ".join(names) if len(names) < every else "all") * (every > 1),
            "Target": target * (len(asked) > 1),
            "Setting": setting,
            "Value": value,
            "Note": note,
        }
        for (success, target, setting, value, note), names in scenarios.items()
    ]
    caption = f"The value of one setting that gives {'each target' if asked[1:] else asked[0]}."
    return grid(caption, rows, labels=4, prose=["Note"])


def _varied(row: Row) -> str:
    stage = f" in the stage “{words.name(row['stage'])}”" if row["stage"] else ""
    return _VARIED[row["vary"]] + stage


def _event(lead: Lead, row: Row) -> str:
    scenario = next(each for each in lead.analysis.scenarios if each.name == row["scenario"])
    return event(scenario.criteria[row["criterion"]], scenario.years)


def _value(row: Row) -> str:
    if row["value"] is None:
        return "none"
    number = words.digits(row["value"], 2)
    return number if row["vary"] == "start" else f"× {number}"


def _sentence(page: Page, lead: Lead, row: Row) -> str:
    goal, value = f"the risk to {row['risk'] * 100:g}%", row["value"]
    if _event(lead, row) != lead.event:
        goal = f"to {row['risk'] * 100:g}% the chance of {_event(lead, row)}"
    if advice := _advice(page, row):
        return harvest_advice.sentence(page, row, advice, goal)
    if value is None:
        return f"On holding {goal} through {row['vary']}: {row['note'][0].lower()}{row['note'][1:]}"
    if row["limit"] is not None:
        low, high = (_value(row | {"value": end}) for end in sorted((value, row["limit"])))
        setting = _varied(row).lower()
        return (
            f"Only {setting} between {low} and {high} would hold {goal}: the risk rises on both"
            " sides."
        )
    if row["vary"] == "start":
        return f"It would take about {_value(row)} spawners now to hold {goal}."
    if not (present := lead.scenario.settings.level(row["vary"], row["stage"])):
        return f"{_varied(row)} {_value(row)} would hold {goal}."
    change = value / present - 1
    size = words.about(100 * abs(change))
    if change <= 0:
        return f"{_varied(row)} could fall by about {size}% and still hold {goal}."
    return f"{_varied(row)} would have to rise by about {size}% to hold {goal}."


def _viability(page: Page, lead: Lead) -> list[Block]:
    points = page.tables.select(VIABILITY_TABLE, **lead.where("rrs", "scenario"))
    if points.empty:
        return []
    risk = points.pivot(index="survival", columns="capacity", values="probability")
    survival, capacity = np.log2(risk.index.to_numpy()), np.log2(risk.columns.to_numpy())
    # Contours are interpolated on the logit scale, where risk is nearly linear.
    risk = risk.clip(1e-4, 1 - 1e-4)
    log_odds = np.log(risk / (1 - risk))
    contours = contour_generator(capacity, survival, log_odds, line_type=LineType.Separate)
    panel = Panel(_multiples("Capacity", capacity), _multiples("Survival", survival[::3]))
    for number, level in enumerate(_CONTOURS):
        for line in contours.lines(np.log(level / (1 - level))):
            x, y = np.asarray(line).T
            panel.line(x, y, *style(number), key=f"{level:.0%} risk")
    criterion = lead.scenario.criteria[points.criterion.iloc[0]].describe()
    if not panel.marks:
        side = "between the same two of 1%, 5% and 25%"
        if points.probability.min() > _CONTOURS[-1]:
            side = "above 25%"
        elif points.probability.max() <= _CONTOURS[0]:
            side = "below 1%"
        return [
            f"The chance of {criterion} stays {side} at every survival and capacity tried, so there"
            " are no viability curves to draw."
        ]
    panel.dots(np.median(capacity), np.median(survival), INK, "diamond", 8, key="Now")
    caption = (
        f"Viability curves{lead.conditions}: the survival and capacity that give each chance of"
        f" {criterion}."
    )
    alt = "Contours of risk over survival and capacity, with the present position."
    return [picture([panel], caption, alt)]


def _multiples(name: str, logs: Floats) -> Axis:
    ticks = [(value, f"× {2**value:.3g}") for value in logs.tolist()]
    return Axis(f"{name} (times the fitted)", logs[0], logs[-1], ticks=ticks)
