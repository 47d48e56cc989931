"""The leading risk under changes: as tables, and as the data of the HTML's sliders."""

from typing import Any

from salmonpva.base.tables import Row
from salmonpva.engine.risk.probability import CATEGORY_HORIZON, category
from salmonpva.engine.risk.what_if import PATHS
from salmonpva.engine.tables import WHAT_IF_TABLE
from salmonpva.pages import words
from salmonpva.pages.blocks import Grid, grid
from salmonpva.pages.page import Content, Lead, Page

TITLE, ORDER = "What if?", 5

_AXES = {
    "harvest": "Harvest rate",
    "survival": "Survival",
    "threshold": "Threshold",
    "horizon": "Horizon",
}


def _baseline(lead: Lead) -> Row:
    """The leading result's own value on each axis. A harvest of None is the scenario's own."""
    threshold, horizon = lead.criterion.threshold, lead.row["horizon"]
    return {"harvest": None, "survival": 1, "threshold": threshold, "horizon": horizon}


def _setting(axis: str, value: Any) -> str:
    if axis == "harvest":
        return "as assumed" if value is None else words.percent(value)
    if axis == "survival":
        return "as assumed" if value == 1 else words.change(100 * (value - 1))
    return f"{value:,g} spawners" if axis == "threshold" else f"{value} years"


def _levels(rows: list[Row], axis: str) -> list[Any]:
    return sorted({row[axis] for row in rows}, key=lambda value: -1 if value is None else value)


def _risk(lead: Lead, row: Row) -> str:
    if all(row[axis] == value for axis, value in _baseline(lead).items()):
        return words.risk(lead.row)
    return words.chance(row["probability"], finest=3 / min(PATHS, lead.row["paths"]))


def build(page: Page) -> Content:
    if not (lead := page.headline):
        return Content()
    text = (
        "These risks rest on fewer futures than the first page's, and may be out by about two"
        " points. A new threshold changes what counts as too few, and not how the fish breed."
    )
    caption = "The risk by threshold and horizon, with all else as assumed."
    tables = [_table(page, lead, "threshold", "horizon", caption)]
    if lead.analysis.model.adjustable:
        caution = lead.analysis.reliability.harvest_caution
        text += f" A harvest rate here is the same in every year. {caution}"
        caption = f"The chance of {lead.event}, by harvest rate and by change in survival."
        tables.insert(0, _table(page, lead, "harvest", "survival", caption))
    else:
        text += " This analysis sees counts alone, so it cannot vary harvest or survival."
    return Content([text.strip(), *tables])


def _table(page: Page, lead: Lead, down: str, across: str, caption: str) -> Grid:
    """The risks over two of the axes, with the others at their baseline."""
    fixed = {axis: value for axis, value in _baseline(lead).items() if axis not in (down, across)}
    rows = page.tables.rows(WHAT_IF_TABLE, **fixed)
    cells = {(row[down], row[across]): row for row in rows}
    columns = _levels(rows, across)
    lines = [
        {_AXES[down]: _setting(down, first)}
        | {
            words.capital(_setting(across, second)): words.brief(_risk(lead, cells[first, second]))
            for second in columns
        }
        for first in _levels(rows, down)
    ]
    return grid(caption, lines)


def sliders(page: Page) -> dict[str, Any] | None:
    """The data for the HTML's sliders.

    `risks` is the flattened grid, with the last axis varying fastest. Each item is a risk in words,
    as a percentage and as a category.
    """
    if not (lead := page.headline):
        return None
    rows, own = page.tables.rows(WHAT_IF_TABLE), _baseline(lead)
    levels = {axis: _levels(rows, axis) for axis in _AXES}
    rows.sort(key=lambda row: [levels[axis].index(row[axis]) for axis in _AXES])
    axes = [
        {
            "title": title,
            "stops": [_setting(axis, value) for value in levels[axis]],
            "start": levels[axis].index(own[axis]),
        }
        for axis, title in _AXES.items()
    ]
    rated = (own["threshold"], CATEGORY_HORIZON) if lead.criterion.extinction else None
    risks = [
        [
            _risk(lead, row),
            round(100 * row["probability"]),
            category(row["probability"]) * ((row["threshold"], row["horizon"]) == rated),
        ]
        for row in rows
    ]
    return {"title": TITLE, "axes": axes, "risks": risks}
