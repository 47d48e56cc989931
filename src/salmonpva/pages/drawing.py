"""The one style of every figure, and its way into a page."""

import hashlib
import io
import math
import re
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from salmonpva.base.arrays import Floats
from salmonpva.pages.blocks import Picture

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, PINK, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY = "#222222", "#8a8a8a"
_COLOURS, _DASHES = (BLUE, RED, GREEN, ORANGE, PINK, SKY), ("-", "--", "-.", ":")
_WIDTH, _LEGEND_ROW, _LETTER = 7.0, 0.18, 0.068  # inches

mpl.rcdefaults()
mpl.rcParams.update(
    {
        "font.size": 8.5,
        "font.family": "DejaVu Sans",
        "svg.fonttype": "none",
        "svg.hashsalt": "salmonpva",
        "text.parse_math": False,  # a name with dollar signs is still a name
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": GREY,
        "axes.titlesize": 9,
        "axes.titlelocation": "left",
        "axes.titley": 1.0,
        "lines.linewidth": 1.5,
        "lines.markersize": 3.5,
        "legend.frameon": False,
    }
)


def style(number: int) -> dict[str, Any]:
    """Lines differ in their dashes as well as their colour, so they survive a grey printer."""
    return {"color": _COLOURS[number % len(_COLOURS)], "linestyle": _DASHES[number % len(_DASHES)]}


def short(number: float, _: object = None) -> str:
    for size, word in ((1e9, "bn"), (1e6, "M")):
        if abs(number) >= size:
            return f"{number / size:,.4g}{word}"
    return f"{number + 0.0:,.6g}".replace("-", "−")


def logged(fish: Any) -> Floats:
    """Where fish are drawn on `log_axis`. One is added, so that a zero has a place."""
    return np.log10(np.asarray(fish, dtype=float) + 1)


def log_axis(axes: Axes, least: float, greatest: float, which: str = "y") -> None:
    low, high = float(logged(least)), float(logged(max(greatest, least + 1)))
    steps = (1, 2, 5) if high - low < 2.2 else (1,)
    every = max(1, math.ceil((high - low) / 7))
    ticks = [0, *(step * 10**power for power in range(1, 40, every) for step in steps)]
    pad = 0.04 * (high - low)
    ticks = [tick for tick in ticks if low - pad <= logged(tick) <= high + pad]
    if len(ticks) < 2:
        ticks = [float(f"{fish:.2g}") for fish in 10 ** np.linspace(low, high, 3) - 1]
    getattr(axes, f"{which}axis").set_ticks(logged(ticks), [short(tick) for tick in ticks])
    getattr(axes, f"set_{which}lim")(low - pad, high + pad)


def year_axis(axes: Axes, label: str = "Year", ticks: int = 8) -> None:
    axes.xaxis.set_major_locator(
        MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    )
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.set_xlabel(label)


def name_axis(axes: Axes, names: Sequence[str]) -> None:
    """One name a row, from the top down. Give the drawing `left=room_for(names)`."""
    axes.set_yticks(
        range(len(names)), [textwrap.fill(n, 44, max_lines=2, placeholder="…") for n in names]
    )
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)


def room_for(names: Sequence[str]) -> float:
    return 0.25 + _LETTER * min(max(map(len, names)), 44)


class Drawing:
    """Panels under one legend. Margins are fixed, because measuring text doubles the cost."""

    def __init__(
        self,
        widths: Sequence[float] = (1,),
        height: float = 2.5,
        left: float = 0.8,
        rows: int = 1,
        gap: float = 0.8,
    ) -> None:
        self.figure, self.height, self.left, self.gap = Figure(), height, left, gap
        self.rows, self.columns = rows, len(widths)
        cells = self.figure.subplots(rows, len(widths), width_ratios=widths, squeeze=False)
        self.panels: list[Axes] = list(cells.ravel())
        self.keys: dict[str, Any] = {}
        for axes in self.panels:
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
                axis.set_major_formatter(FuncFormatter(short))

    def key(self, label: str, artist: Any) -> None:
        self.keys.setdefault(
            textwrap.shorten(label, 70, placeholder="…"),
            artist[0] if isinstance(artist, list) else artist,
        )

    def finish(self, caption: str, alt: str) -> Picture:
        across = _legend_columns(list(self.keys))
        titled = any(axes.get_title("left") for axes in self.panels)
        top = (
            0.12
            + 0.2 * titled
            + _LEGEND_ROW * math.ceil(len(self.keys) / across)
            + 0.08 * bool(self.keys)
        )
        height = self.height + top
        panel = (_WIDTH - self.left - 0.2 - self.gap * (self.columns - 1)) / self.columns
        self.figure.set_size_inches(_WIDTH, height)
        self.figure.subplots_adjust(
            self.left / _WIDTH,
            0.45 / height,
            1 - 0.2 / _WIDTH,
            1 - top / height,
            self.gap / panel,
            0.55,
        )
        if self.keys:
            # Matplotlib hides a label that starts with an underscore.
            labels = [f" {label}" if label.startswith("_") else label for label in self.keys]
            self.figure.legend(
                self.keys.values(),
                labels,
                loc="upper center",
                ncols=across,
                borderaxespad=0.1,
                columnspacing=1.2,
            )
        text = io.StringIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the reader's own fonts draw the text
            canvas: Any = FigureCanvasSVG(self.figure)
            canvas.print_svg(text, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
        return Picture(_inline(text.getvalue()), caption, alt)


def _legend_columns(labels: list[str]) -> int:
    """As many as fit across the figure. Matplotlib fills each column in turn."""
    for across in range(len(labels), 1, -1):
        columns = np.array_split([len(label) for label in labels], across)
        if sum(0.5 + _LETTER * lengths.max() for lengths in columns) <= _WIDTH:
            return across
    return 1


def _inline(svg: str) -> str:
    """Drop the prologue, global style and fixed size, and make the ids this figure's own."""
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], count=1, flags=re.DOTALL)
    svg = re.sub(r' (width|height)="[\d.]+pt"| xmlns(:\w+)?="[^"]*"', "", svg, count=4)
    own = hashlib.sha256(svg.encode()).hexdigest()[:6]

    def tag(found: re.Match[str]) -> str:
        text = re.sub(r'^<g id="[^"]*"', "<g", " ".join(found[0].split()))
        # An element's own opacity makes the PDF draw the whole figure as a bitmap.
        text = re.sub(r"(?<![\w-])opacity: ([\d.]+)", r"fill-opacity: \1; stroke-opacity: \1", text)
        text = re.sub(r'( id="|href="#|url\(#)', rf"\1f{own}", text)
        return (
            re.sub(r"(\d\.\d\d)\d{3,}", r"\1", text) if text.startswith(("<path", "<use")) else text
        )

    return re.sub(r">\s*\n\s*<", "><", re.sub(r"<[^>]+>", tag, svg))
