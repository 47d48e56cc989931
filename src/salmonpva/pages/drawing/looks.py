"""The one style of every figure. Sizes are in points."""

from dataclasses import dataclass

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PINK, SKY, INK, GREY = "#CC79A7", "#56B4E9", "#222222", "#8a8a8a"
DASHED, DOTTED, DASH_DOT = "5 2.5", "1.2 2.2", "6 2 1.2 2"

# Paths about a point, in which {r} is the radius and {d} the diameter.
MARKERS = {
    "circle": "m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0",
    "square": "m-{r} -{r}h{d}v{d}h-{d}z",
    "up": "m0 -{r}l{r} {d}h-{d}z",
    "diamond": "m0 -{r}l{r} {r}l-{r} {r}l-{r} -{r}z",
    "down": "m0 {r}l{r} -{d}h-{d}z",
    "cross": "m-{r} -{r}l{d} {d}m0 -{d}l-{d} {d}",
    "tick": "m0 -{r}v{d}",
}
_COLOURS, _DASHES = (BLUE, RED, GREEN, ORANGE, PINK, SKY), ("", DASHED, DASH_DOT, DOTTED)


def colour_of(number: int) -> str:
    return _COLOURS[number % len(_COLOURS)]


def style(number: int) -> tuple[str, str]:
    """Lines differ in their dashes as well as their colour, so they survive a grey printer."""
    return colour_of(number), _DASHES[number % len(_DASHES)]


def marking(number: int) -> tuple[str, str]:
    """The same for points."""
    return colour_of(number), list(MARKERS)[number % 5]


@dataclass(frozen=True)
class Look:
    colour: str
    width: float = 0  # of the outline
    dashes: str = ""
    opacity: float = 0  # of the fill
    marker: str = ""  # a path about each point

    @property
    def attributes(self) -> str:
        fill = f'fill="{self.colour}" fill-opacity="{self.opacity:.2g}"'
        stroke = f' stroke="{self.colour}" stroke-width="{self.width:g}"'
        dashes = f' stroke-dasharray="{self.dashes}"' * bool(self.dashes)
        return (fill if self.opacity else 'fill="none"') + stroke * bool(self.width) + dashes

    @property
    def swatch(self) -> str:
        """For a legend, in a box of 20 by 10."""
        path = f"M10 5{self.marker}" if self.marker else "M1 5h18" if self.width else "M1 1h18v8H1z"
        return f'<path d="{path}" {self.attributes}/>'
