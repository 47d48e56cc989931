"""The pieces that a section is made of. Templates turn them into HTML, and escape all text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

_SHORT_TABLE = 12  # rows
_PAGE_LETTERS, _PROSE_LETTERS = 96, 30  # widths of a printed table, and of a prose column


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
    svg: str  # our own drawing, whose text is escaped already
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

    @property
    def long(self) -> bool:
        """Whether the table is long enough to be split across pages."""
        return len(self.rows) > _SHORT_TABLE

    @cached_property
    def unbroken(self) -> int:
        """Cells of up to this many letters are kept on one line, as far as the page has room."""

        def width(limit: int) -> int:
            return sum(
                2 + max([_widest(heading, 0), *(_widest(row[n], limit) for row in self.rows)])
                for n, heading in enumerate(self.headings)
            )

        prose = any(len(cell) > 40 for row in self.rows for cell in row)
        room = _PAGE_LETTERS - _PROSE_LETTERS * prose
        return next((limit for limit in (28, 20, 14) if width(limit) <= room), 0)


def _widest(text: str, unbroken: int) -> int:
    return len(text) if len(text) <= unbroken else max(map(len, text.split(" ")))


# A str is a paragraph.
Block: TypeAlias = str | Heading | Equation | Bullets | Links | Picture | Grid


class Folded(list[Block]):
    """A section's blocks that the HTML folds away, and that a short PDF leaves out."""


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
