"""Which rows differ between two versions of an input table, whatever their order or format."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from itertools import islice

from salmonpva.base.names import listed
from salmonpva.data.read.cells import Sheet
from salmonpva.data.read.sheets import open_sheets
from salmonpva.data.settings import Source

_HEADER_WITHIN = 30  # the header must be within this many rows of the top
_NAMING_WORDS = ("year", "population", "name", "esu", "run", "fishery", "source", "curve")


@dataclass(frozen=True)
class _Row:
    sheet: str
    number: int
    cells: dict[str, str]  # by heading; none is empty

    @property
    def place(self) -> str:
        return f"{f'sheet {self.sheet}, ' if self.sheet else ''}row {self.number}"

    @property
    def label(self) -> tuple[str, ...]:
        """The cells that say what the row is about."""
        return tuple(cell for heading, cell in self.cells.items() if _names_rows(heading, cell))

    def __str__(self) -> str:
        return ", ".join(f"{heading} {cell}" for heading, cell in self.cells.items())


def changed_rows(old: Source, new: Source) -> list[str]:
    before, after = _read(old), _read(new)
    headings = [{h: None for row in rows for h in row.cells} for rows in (before, after)]
    shared = headings[0].keys() & headings[1].keys()
    lines = [
        f"{verb}: the values of {listed(only)}"
        for verb, own in zip(("removed", "added"), headings, strict=True)
        if (only := [heading for heading in own if heading not in shared])
    ]

    def content(row: _Row) -> Hashable:
        return frozenset(item for item in row.cells.items() if item[0] in shared)

    _, before, after = _match(before, after, content)
    # A row with nothing to identify it by is never taken for another's new version.
    pairs, removed, added = _match(before, after, lambda row: frozenset(row.label) or id(row))
    for was, now in pairs:
        changes = [
            f"{heading} {was.cells.get(heading, 'empty')} → {now.cells.get(heading, 'empty')}"
            for heading in headings[1]
            if heading in shared and was.cells.get(heading) != now.cells.get(heading)
        ]
        lines.append(f"changed, {now.place} ({', '.join(now.label)}): {'; '.join(changes)}")
    lines += [f"removed, {row.place}: {row}" for row in removed]
    return lines + [f"added, {row.place}: {row}" for row in added]


def _match(
    before: list[_Row], after: list[_Row], identity: Callable[[_Row], Hashable]
) -> tuple[list[tuple[_Row, _Row]], list[_Row], list[_Row]]:
    """Pair the rows that have the same identity, and return the unpaired rows of each side too."""
    waiting = defaultdict(list)
    for row in reversed(before):
        waiting[identity(row)].append(row)
    pairs, unmatched = [], []
    for row in after:
        if partners := waiting[identity(row)]:
            pairs.append((partners.pop(), row))
        else:
            unmatched.append(row)
    left = sorted((row for rows in waiting.values() for row in rows), key=lambda row: row.number)
    return pairs, left, unmatched


def _names_rows(heading: str, cell: str) -> bool:
    words = "".join(c if c.isalpha() else " " for c in heading).split()
    is_text = sum(map(str.isalpha, cell)) > 2  # longer than a code such as NA
    return any(word in words for word in _NAMING_WORDS) and (is_text or "year" in words)


def _read(source: Source) -> list[_Row]:
    sheets = open_sheets(source, lambda remark: None)
    is_text = bool(sheets and sheets[0].delimiter)
    if is_text and source.file.lower().endswith(".inp"):  # it has no header, and no columns
        lines = ((n, sheets[0].delimiter.join(cells).strip()) for n, cells in sheets[0].lines())
        return [_Row("", number, {"line": line}) for number, line in lines if line]
    if is_text:  # one text, split in each of the ways that it might be
        sheets = [max(sheets, key=_width)]
    return [row for sheet in sheets for row in _rows(sheet)]


def _width(sheet: Sheet) -> int:
    """Return the most cells with letters in any of the sheet's first rows."""
    top = (cells for _, cells in islice(sheet.lines(), _HEADER_WITHIN))
    widths = (sum(any(map(str.isalpha, _text(cell))) for cell in cells) for cells in top)
    return max(widths, default=0)


def _rows(sheet: Sheet) -> Iterator[_Row]:
    lines = [(number, [_text(cell) for cell in cells]) for number, cells in sheet.lines()]
    filled = [sum(map(bool, cells)) for _, cells in lines[:_HEADER_WITHIN]]
    # Titles above the header are narrower than the table.
    top = next((i for i, count in enumerate(filled) if 2 * count > max(filled)), 0)
    headings = dict(enumerate(map(str.lower, lines[top][1]))) if lines else {}
    for number, cells in lines[top + 1 :]:
        named: dict[str, str] = {}
        for place, cell in enumerate(cells):
            if cell:
                heading = headings.get(place, "")
                named[heading if heading and heading not in named else f"column {place + 1}"] = cell
        if named:
            yield _Row(sheet.name, number, named)


def _text(cell: object) -> str:
    """Return a cell's text without a trailing ".0", since a workbook holds 2005 as 2005.0."""
    text = "" if cell is None else str(cell).strip()
    return text.removesuffix(".0") if text[:-2].lstrip("-").isdigit() else text
