"""One pair of axes, and what is drawn on them. NaN leaves a gap, and infinity is an axis's end."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from salmonpva.base.arrays import Floats
from salmonpva.pages.drawing.axes import Axis
from salmonpva.pages.drawing.looks import BLUE, GREY, INK, MARKERS, Look


@dataclass(frozen=True)
class Mark:
    kind: Literal["line", "area", "dots"]
    x: Floats
    y: Floats
    look: Look
    key: str = ""  # in the legend


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str
    anchor: str
    bold: bool


def _columns(*values: ArrayLike) -> list[Floats]:
    return list(np.broadcast_arrays(*(np.atleast_1d(np.asarray(v, float)) for v in values)))


def _apart(*corners: Floats) -> Floats:
    """One shape for each row, with a gap after it."""
    return np.column_stack([*corners, np.full(corners[0].shape, np.nan)]).ravel()


@dataclass
class Panel:
    x: Axis
    y: Axis
    title: str = ""
    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str = BLUE,
        dashes: str = "",
        width: float = 1.5,
        key: str = "",
    ) -> None:
        x, y = _columns(x, y)
        self.marks.append(Mark("line", x, y, Look(colour, width, dashes), key))

    def level(self, y: float, colour: str = GREY, dashes: str = "", key: str = "") -> None:
        self.line([-np.inf, np.inf], y, colour, dashes, 1, key)

    def upright(self, x: float, colour: str = GREY, dashes: str = "", key: str = "") -> None:
        self.line(x, [-np.inf, np.inf], colour, dashes, 1, key)

    def strokes(
        self,
        x: tuple[ArrayLike, ArrayLike],
        y: tuple[ArrayLike, ArrayLike],
        colour: str = BLUE,
        width: float = 1,
        key: str = "",
    ) -> None:
        """Separate lines, each from its first x and y to its second."""
        left, right, low, high = _columns(*x, *y)
        self.line(_apart(left, right), _apart(low, high), colour, "", width, key)

    def dots(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str = INK,
        shape: str = "circle",
        size: float = 3.5,
        hollow: bool = False,
        key: str = "",
    ) -> None:
        x, y = _columns(x, y)
        hollow = hollow or shape in ("cross", "tick")
        marker = MARKERS[shape].format(r=size / 2, d=size)
        self.marks.append(Mark("dots", x, y, Look(colour, 1 * hollow, "", 1 - hollow, marker), key))

    def band(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        colour: str = BLUE,
        opacity: float = 0.2,
        key: str = "",
    ) -> None:
        each = np.array(_columns(x, low, high))
        x, low, high = each[:, ~np.isnan(each).any(axis=0)]
        outline = np.append(x, x[::-1]), np.append(low, high[::-1])
        self.marks.append(Mark("area", *outline, Look(colour, opacity=opacity), key))

    def boxes(
        self,
        x: tuple[ArrayLike, ArrayLike],
        y: tuple[ArrayLike, ArrayLike],
        colour: str = BLUE,
        opacity: float = 1,
        key: str = "",
    ) -> None:
        each = np.array(_columns(*x, *y))
        left, right, low, high = each[:, ~np.isnan(each).any(axis=0)]
        outline = _apart(left, right, right, left), _apart(low, low, high, high)
        self.marks.append(Mark("area", *outline, Look(colour, opacity=opacity), key))

    def bars(
        self, x: Floats, heights: Floats, colour: str = BLUE, width: float = 0.8, key: str = ""
    ) -> None:
        self.boxes((x - width / 2, x + width / 2), (0, heights), colour, key=key)

    def text(
        self, x: float, y: float, text: str, anchor: str = "middle", bold: bool = False
    ) -> None:
        self.labels.append(Label(x, y, text, anchor, bold))
