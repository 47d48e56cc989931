"""A life cycle as boxes and arrows."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.path import Path

from salmonpva.base.names import counted, listed
from salmonpva.models.life_cycle.cycle import Cycle, Paired, Stage
from salmonpva.pages import words
from salmonpva.pages.blocks import Picture
from salmonpva.pages.drawing import BLUE, GREEN, INK, ORANGE, PINK, Drawing

_HALF_WIDTH, _HALF_HEIGHT, _LANE = 1.35, 0.32, 0.16
_ROW = 0.56  # inches


def stage_diagram(cycle: Cycle) -> Picture:
    rows = {stage.name: row for row, stage in enumerate(cycle.stages)}
    drawing = Drawing(height=0.3 + _ROW * len(rows), left=0.2)
    axes = drawing.panels[0]
    axes.set(xlim=(-3, 4.2), ylim=(len(rows) - 0.55, -0.45))
    axes.set_axis_off()
    lanes = {-1: 0, 1: 0}

    def around(start: float, end: float, side: int, colour: str, dashes: str, key: str) -> None:
        lanes[side] += 1
        edge, out = (
            side * _HALF_WIDTH,
            side * (_HALF_WIDTH + _LANE * (1 + (lanes[side] - 1) % 7 + 0.5)),
        )
        _arrow(axes, [(edge, start), (out, start), (out, end), (edge, end)], colour, dashes)
        drawing.key(key, axes.plot([], [], color=colour, linestyle=dashes, linewidth=1))

    for row, stage in enumerate(cycle.stages):
        _box(axes, 0, row, _HALF_WIDTH, words.capital(words.name(stage.name)), _about(stage), BLUE)
        for target in stage.routes:
            if rows[target] == row + 1:
                _arrow(axes, [(0, row + _HALF_HEIGHT), (0, row + 1 - _HALF_HEIGHT)], INK, "-")
                drawing.key("Survivors", axes.plot([], [], color=INK, linewidth=1))
            else:
                around(row + 0.15, rows[target], 1, INK, "-", "Survivors")
        if stage.repeat:
            around(row - 0.15, rows[stage.clock] - 0.15, 1, PINK, ":", "Repeat spawners")
        if stage.eggs:
            around(row + 0.1, -0.1, -1, GREEN, "--", "Eggs")
    if hatchery := cycle.hatchery:
        start, end = rows[hatchery.collects], rows[hatchery.releases]
        middle = (start + end) / 2
        _box(axes, 3.4, middle, 0.7, "Hatchery", counted(hatchery.age, "year"), ORANGE)
        edge = 3.4 - 0.7
        _arrow(axes, [(_HALF_WIDTH, start), (edge, middle + 0.12)], ORANGE, "-.")
        _arrow(axes, [(edge, middle - 0.12), (_HALF_WIDTH, end)], ORANGE, "-.")
        line = axes.plot([], [], color=ORANGE, linestyle="-.", linewidth=1)
        drawing.key("Broodstock and releases", line)
    return drawing.finish(
        "The stages of the life cycle. A stage's abundance is the fish that come through it alive.",
        f"A diagram of the stages {listed(words.name(name) for name in rows)}.",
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


def _box(axes: Axes, x: float, y: float, half: float, name: str, about: str, colour: str) -> None:
    corner, size = (x - half, y - _HALF_HEIGHT), (2 * half, 2 * _HALF_HEIGHT)
    axes.add_patch(
        Rectangle(corner, *size, facecolor=(colour, 0.12), edgecolor=colour, clip_on=False)
    )
    centred: dict[str, Any] = {"ha": "center", "va": "center"}
    name = textwrap.shorten(name, 32, placeholder="…")
    axes.text(x, y - 0.12 * bool(about), name, weight="bold", **centred)
    axes.text(x, y + 0.16, about, fontsize=7.5, **centred)


def _arrow(axes: Axes, points: list[tuple[float, float]], colour: str, dashes: str) -> None:
    axes.plot(
        *zip(*points, strict=True), color=colour, linestyle=dashes, linewidth=1, clip_on=False
    )
    before, tip = np.array(points[-2:])
    tail = tip + 0.15 * (before - tip) / max(np.abs(before - tip).max(), 1e-9)
    head: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 10, "linewidth": 0}
    axes.add_patch(FancyArrowPatch(path=Path([tail, tip]), color=colour, clip_on=False, **head))
