"""The pieces that a section is made of. Templates turn them into HTML, and escape all text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Equation:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Links:
    items: Sequence[tuple[str, str]]  # text, and a relative address


@dataclass(frozen=True)
class Picture:
    svg: str  # our own drawing, in which Matplotlib has escaped the text
    caption: str
    alt: str


@dataclass(frozen=True)
class Grid:
    """A table. Its first `labels` columns, and those in `prose`, are text; the rest are numbers."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1
    prose: Sequence[int] = ()


Block: TypeAlias = (
    str | Heading | Equation | Bullets | Links | Picture | Grid
)  # a str is a paragraph


def grid(
    caption: str, rows: list[dict[str, str]], labels: int = 1, prose: Sequence[str] = ()
) -> Grid:
    """A table from rows keyed by heading. A column that is blank throughout is left out."""
    every = list(dict.fromkeys(heading for row in rows for heading in row))
    headings = [heading for heading in every if any(row.get(heading) for row in rows)]
    return Grid(
        caption,
        headings,
        [[row.get(heading, "") for heading in headings] for row in rows],
        sum(heading in headings for heading in every[:labels]),
        [headings.index(heading) for heading in prose if heading in headings],
    )
