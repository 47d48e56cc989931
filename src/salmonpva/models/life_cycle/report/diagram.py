"""A life cycle as boxes and arrows."""

import textwrap

import numpy as np

from salmonpva.base.names import counted, listed
from salmonpva.models.life_cycle.cycle import Cycle, Paired, Stage
from salmonpva.pages import words
from salmonpva.pages.blocks import Picture
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import BLUE, DASH_DOT, DASHED, DOTTED, GREEN, INK, ORANGE, PINK
from salmonpva.pages.drawing.panel import Panel
from salmonpva.pages.drawing.svg import picture

_HALF_WIDTH, _HALF_HEIGHT, _LANE = 1.35, 0.32, 0.16
_COLUMN, _ROW = 66, 36  # points


def stage_diagram(cycle: Cycle) -> Picture:
    rows = {stage.name: row for row, stage in enumerate(cycle.stages)}
    panel = Panel(Axis("", -3, 4.2, shown=False), Axis("", len(rows) - 0.55, -0.45, shown=False))
    lanes = {-1: 0, 1: 0}

    def around(start: float, end: float, side: int, colour: str, dashes: str, key: str) -> None:
        lanes[side] += 1
        edge = side * _HALF_WIDTH
        out = side * (_HALF_WIDTH + _LANE * (1 + (lanes[side] - 1) % 7 + 0.5))
        _arrow(panel, [(edge, start), (out, start), (out, end), (edge, end)], colour, dashes, key)

    for row, stage in enumerate(cycle.stages):
        name = words.capital(words.name(stage.name))
        _box(panel, (0, row), _HALF_WIDTH, name, _about(stage), BLUE)
        for target in stage.routes:
            if rows[target] == row + 1:
                down = [(0.0, row + _HALF_HEIGHT), (0.0, row + 1 - _HALF_HEIGHT)]
                _arrow(panel, down, INK, "", "Survivors")
            else:
                around(row + 0.15, rows[target], 1, INK, "", "Survivors")
        if stage.repeat:
            around(row - 0.15, rows[stage.clock] - 0.15, 1, PINK, DOTTED, "Repeat spawners")
        if stage.eggs:
            around(row + 0.1, -0.1, -1, GREEN, DASHED, "Eggs")
    if hatchery := cycle.hatchery:
        start, end = rows[hatchery.collects], rows[hatchery.releases]
        middle = (start + end) / 2
        _box(panel, (3.4, middle), 0.7, "Hatchery", counted(hatchery.age, "year"), ORANGE)
        edge = 3.4 - 0.7
        key = "Broodstock and releases"
        _arrow(panel, [(_HALF_WIDTH, start), (edge, middle + 0.12)], ORANGE, DASH_DOT, key)
        _arrow(panel, [(edge, middle - 0.12), (_HALF_WIDTH, end)], ORANGE, DASH_DOT, key)
    return picture(
        [panel],
        "The stages of the life cycle. A stage's abundance is the fish that come through it alive.",
        f"A diagram of the stages {listed(words.name(name) for name in rows)}.",
        _ROW * len(rows),
    )


def _about(stage: Stage) -> str:
    parts = []
    if stage.yearly:
        parts.append(f"up to {counted(stage.classes, 'year')}")
    elif stage.durations:
        least = f"{min(stage.durations)} to " * (len(stage.durations) > 1)
        parts.append(least + counted(stage.longest, "year"))
    if np.isfinite(stage.capacity) or isinstance(stage.survival, Paired):
        parts.append("limited by capacity")
    return "; ".join(parts)


def _box(
    panel: Panel, at: tuple[float, float], half: float, name: str, about: str, colour: str
) -> None:
    x, y = at
    panel.boxes((x - half, x + half), (y - _HALF_HEIGHT, y + _HALF_HEIGHT), colour, 0.16)
    panel.text(x, y - 0.14 * bool(about), textwrap.shorten(name, 30, placeholder="…"), bold=True)
    panel.text(x, y + 0.16, about)


def _arrow(
    panel: Panel, points: list[tuple[float, float]], colour: str, dashes: str, key: str
) -> None:
    x, y = np.array(points).T
    panel.line(x, y, colour, dashes, 1, key)
    unit = np.array([_COLUMN, _ROW])  # the head is shaped in points
    before, tip = np.array(points[-2:]) * unit
    back = 5 * (before - tip) / max(float(np.hypot(*(before - tip))), 1e-9)
    aside = np.array([-back[1], back[0]]) / 2
    x, y = (np.array([tip + back + aside, tip, tip + back - aside]) / unit).T
    panel.line(x, y, colour, width=1.2)
