"""Lay panels out under one legend, as HTML and SVG. All text is escaped here."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.pages.blocks import Picture
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import GREY, INK, Look
from salmonpva.pages.drawing.panel import Mark, Panel

_WIDTH, _FONT, _LETTER, _LINE = 504, 8.5, 5.2, 13  # points
_NARROW = 150
_BROAD = 340  # on a phone, a wider panel has larger text, or else scrolls


def picture(
    panels: Sequence[Panel],
    caption: str,
    alt: str,
    height: float = 125,
    widths: Sequence[float] = (),
) -> Picture:
    """`height` is that between the axes' ends. `widths` share out each row; by default there is
    one row. Each panel is an image of its own, so that a phone can stack them."""
    shares = np.array(widths or [1] * len(panels)) / (sum(widths) or len(panels))
    titled = max(len(_title(p, _WIDTH * shares[n % shares.size])) for n, p in enumerate(panels))
    top = 7 + _LINE * (titled + any(panel.y.label for panel in panels))
    drawn = [_svg(p, shares[n % shares.size], top, height) for n, p in enumerate(panels)]
    rows = [
        f'<div style="break-inside:avoid">{"".join(drawn[first : first + shares.size])}</div>'
        for first in range(0, len(drawn), shares.size)
    ]
    keys: dict[str, Look] = {}
    for mark in (mark for panel in panels for mark in panel.marks if mark.key):
        keys.setdefault(mark.key, mark.look)
    legend = " ".join(
        '<span style="display:inline-block;margin:0 0.6em"><svg viewBox="0 0 20 10" style="'
        f'display:inline;width:2.2em;height:1.1em;min-width:0;vertical-align:middle">{look.swatch}'
        f"</svg> {escape(key)}</span>"
        for key, look in keys.items()
    )
    legend = f'<div style="text-align:center;font-size:0.85em">{legend}</div>' * bool(keys)
    return Picture(legend + "".join(rows), caption, alt)


@dataclass(frozen=True)
class _Frame:
    x: Axis
    y: Axis
    left: float
    right: float
    top: float
    bottom: float

    def at(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """From places on the axes to points."""
        return self.left + x * (self.right - self.left), self.bottom - y * (self.bottom - self.top)

    def path(self, mark: Mark) -> str:
        x, y = self.x.place(mark.x), self.y.place(mark.y)
        if mark.kind == "dots":
            inside = (np.abs(x - 0.5) <= 0.501) & (np.abs(y - 0.5) <= 0.501)
            points = zip(*(each.tolist() for each in self.at(x[inside], y[inside])), strict=True)
            return "".join(f"M{x:.1f} {y:.1f}{mark.look.marker}" for x, y in points)
        x, y = _clipped(x, y) if mark.kind == "line" else (x.clip(0, 1), y.clip(0, 1))
        known = np.isfinite(x + y)
        joined = np.append(False, known)[:-1][known]
        moves = zip(joined, *(each.tolist() for each in self.at(x[known], y[known])), strict=True)
        return "".join(f"{'L' if on else 'M'}{x:.1f} {y:.1f}" for on, x, y in moves)


def _clipped(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The parts of a line that lie within the axes."""
    points = np.array([x, y])
    if not (np.abs(points - 0.5) > 0.501).any():
        return x, y
    start, step = points[:, :-1], np.diff(points)
    step[step == 0] = 1e-12
    crossings = np.sort([(edge - start) / step for edge in (-1e-6, 1 + 1e-6)], axis=0)
    enter, leave = crossings[0].max(axis=0).clip(0), crossings[1].min(axis=0).clip(None, 1)
    seen = enter <= leave
    goes_on = np.append(False, seen & (leave == 1))[:-1] & (enter == 0)
    each = np.stack([start * np.nan, start + enter * step, start + leave * step], axis=2)
    x, y = each[:, np.column_stack([~goes_on & seen, ~goes_on & seen, seen])]
    return x, y


def _text(x: float, y: float, text: str, anchor: str = "middle", bold: bool = False) -> str:
    """Centred on its height."""
    weight = ' font-weight="bold"' * bold
    place = f'x="{x:.1f}" y="{y + 3:.1f}" text-anchor="{anchor}"'
    return f"<text {place}{weight}>{escape(text)}</text>" * bool(text)


def _wrapped(text: str, letters: float) -> list[str]:
    return textwrap.wrap(text, int(letters), max_lines=2, placeholder="…")


def _title(panel: Panel, width: float) -> list[str]:
    return _wrapped(panel.title, (width - 8) / (1.1 * _LETTER))


def axes_around(panels: Iterable[Panel], x: Axis, y: Axis) -> tuple[Axis, Axis]:
    """With ends that hold all that these panels draw."""
    points = np.hstack([np.zeros((2, 0)), *([m.x, m.y] for panel in panels for m in panel.marks)])
    across, up = points[:, ~np.isnan(points).any(axis=0)]
    return x.around(across), y.around(up)


def _svg(panel: Panel, share: float, top: float, height: float) -> str:
    width = float(share) * _WIDTH
    x, y = axes_around([panel], panel.x, panel.y)
    side = [(at, _wrapped(text, width / 11.4)) for at, text in y.marks(max(int(height / 24), 2))]
    if width < _NARROW:
        side = [(at, [re.sub(",000$", "k", line) for line in lines]) for at, lines in side]
    letters = max((len(line) for _, lines in side for line in lines), default=0)
    enlarged = width > _BROAD and letters < 10 and not panel.labels
    left = 10 + max(letters, 4 * bool(letters)) * _LETTER * (1.35 if enlarged else 1)
    frame = _Frame(x, y, left, width - (8 if width < _NARROW else 18), top, top + height)
    bottom, right = frame.bottom, frame.right

    parts = [_text(2, 7 + _LINE * n, t, "start", True) for n, t in enumerate(_title(panel, width))]
    parts.append(_text(2, top - _LINE + 1, y.label, "start"))
    rules = f"M{left:.1f} {bottom}H{right:.1f}" * x.shown + f"M{left:.1f} {top}V{bottom}" * y.shown
    for value, lines in side:
        at = bottom - float(y.place(value)) * height
        rules += f"M{left:.1f} {at:.1f}h-3"
        parts += [
            _text(left - 5, at + 9 * (n - (len(lines) - 1) / 2), line, "end")
            for n, line in enumerate(lines)
        ]
    for value, text in x.marks(max(int((right - left) / (48 if x.scale == "year" else 62)), 2)):
        at = left + float(x.place(value)) * (right - left)
        rules += f"M{at:.1f} {bottom}v3"
        parts.append(_text(at, bottom + 11, text))
    parts.append(_text((left + right) / 2, bottom + 12 + _LINE, x.label))
    parts.append(f'<path d="{rules}" {Look(GREY, 0.8).attributes}/>')
    parts += [f'<path d="{d}" {m.look.attributes}/>' for m in panel.marks if (d := frame.path(m))]
    for label in panel.labels:
        across, down = frame.at(x.place(label.x), y.place(label.y))
        parts.append(_text(float(across), float(down), label.text, label.anchor, label.bold))

    whole = bottom + 6 + _LINE * (x.shown + bool(x.label))
    least = 0.9 * width if width > _BROAD and not enlarged else 0
    return (
        f'<span class="panel{" broad" * enlarged}" style="display:inline-block;vertical-align:top;'
        f'width:{99.8 * share:.1f}%;max-width:{1.65 * width:.0f}px"><svg viewBox="0 0 {width:.0f}'
        f' {whole:.0f}" style="display:block;width:100%;min-width:{least:.0f}px" fill="{INK}"'
        f' font-size="{_FONT}" stroke-linejoin="round">{"".join(parts)}</svg></span>'
    )
