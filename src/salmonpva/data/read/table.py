"""Read one table: find its header, and give back typed rows with their row numbers."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from salmonpva.base import limits
from salmonpva.base.faults import Fault, InputError, refuse
from salmonpva.base.names import fold, listed, nearest, suggest
from salmonpva.base.tables import Level, Note
from salmonpva.data.read import cells, numbers
from salmonpva.data.read.cells import Line, Sheet
from salmonpva.data.read.layout import Header, Layout, key, match
from salmonpva.data.read.sheets import open_sheets
from salmonpva.data.settings import Source

_HEADER_WITHIN = 100  # rows
_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average)\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Record:
    row: int
    values: dict[str, Any]  # text, or floats with NaN for missing; a year is an int

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def get(self, column: str, absent: Any = float("nan")) -> Any:
        return self.values.get(column, absent)


@dataclass
class Table:
    name: str
    file: str
    columns: list[str] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    # Rows with a bad cell, which are not among the records.
    spoilt: list[tuple[Record, Fault]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    # Where there is no population column: the text of each ignored column, by row number.
    unused: dict[str, dict[int, str]] = field(default_factory=dict)

    def remark(self, message: str, level: Level = "info") -> None:
        self.notes.append(Note(level, f"The {self.name} table {message}", table=self.name))


def read_table(source: Source, layout: Layout) -> Table:
    """Raises InputError where the file as a whole cannot be read."""
    table = Table(layout.name.replace("_", " "), source.file)
    sheets = open_sheets(source, table.remark)
    sheet, header_row, header = _find_header(sheets, source, layout)
    if sheet.hidden and not source.sheet:
        table.remark(f"is read from the hidden sheet '{sheet.name}'.", "warning")
    elif sheet.name and len(sheets) > 1:
        table.remark(f"is read from the sheet '{sheet.name}'.")
    _check_header(header, header_row, source, layout, table)
    table.columns = list(header.places)
    lines = _data_lines(sheet, header_row, header, table)
    if not lines:
        raise refuse("there are no rows under the header", "Add the data.", source.file, header_row)

    rows = [row for row, _ in lines]
    if "population" in layout.columns and "population" not in header.places:
        table.unused = {
            heading: {row: cells.text_of(line[place]) for row, line in lines if place < len(line)}
            for place, heading in enumerate(header.headings)
            if heading and place not in header.places.values()
        }
    raw = {
        name: numbers.RawColumn(
            header.headings[place],
            layout.kind(name),
            [line[place] if place < len(line) else "" for _, line in lines],
            header.in_percent(name),
        )
        for name, place in header.places.items()
    }
    numeric = [column for column in raw.values() if column.kind not in ("name", "label")]
    mark = numbers.decimal_mark(numeric, rows, source, sheet.delimiter, table.remark)
    faults: dict[int, list[Fault]] = {}

    def complain(place: int, problem: str, mend: str) -> None:
        faults.setdefault(place, []).append(Fault(problem, mend, source.file, (rows[place],)))

    if sheet.delimiter:
        _check_widths(lines, len(header.headings), complain)
    typed: dict[str, list[Any]] = {}
    for name, column in raw.items():
        _check_resolved(column, complain)
        if column.kind in ("name", "label"):
            texts = map(cells.text_of, column.cells)
            typed[name] = [
                "" if column.kind == "label" and cells.is_missing(t) else t for t in texts
            ]
        else:
            typed[name] = numbers.numbers(column, mark, complain)
    for place, row in enumerate(rows):
        record = Record(row, {name: values[place] for name, values in typed.items()})
        if place in faults:
            table.spoilt += [(record, fault) for fault in _without_echoes(faults[place])]
        else:
            record.values.update({n: int(record[n]) for n in typed if raw[n].kind == "year"})
            table.records.append(record)
    return table


def _check_resolved(column: numbers.RawColumn, complain: Callable[[int, str, str], None]) -> None:
    """Complain of a workbook's errors and unsaved formulas, and blank them."""
    for place, cell in enumerate(column.cells):
        if isinstance(cell, cells.Unresolved):
            if not cells.is_missing(cell):
                mend = (
                    "Mend its formula, or type its value, and save it from a spreadsheet program."
                )
                complain(place, f"'{cell[:40]}' in '{column.heading}' has no value", mend)
            column.cells[place] = ""


def _without_echoes(faults: list[Fault]) -> list[Fault]:
    """A year that cannot be read would be reported twice."""
    unreadable = any(fault.problem.endswith(("not a number", "no value")) for fault in faults)
    return [f for f in faults if not (unreadable and f.problem.endswith("not a year"))]


def _find_header(sheets: list[Sheet], source: Source, layout: Layout) -> tuple[Sheet, int, Header]:
    found, closest = [], None
    for sheet in sheets:
        try:
            for row, line in islice(sheet.lines(), _HEADER_WITHIN):
                if len(line) > limits.COLUMNS and any(line[limits.COLUMNS :]):
                    problem = f"it has more than {limits.COLUMNS:,} columns, which is the limit"
                    raise refuse(problem, "Keep only those that the study needs.", source.file, row)
                headings = [cells.text_of(cell) for cell in line[: limits.COLUMNS]]
                header = match(headings, layout, source.columns)
                score = (-len(header.missing), len(header.places), sum(map(bool, headings)))
                if closest is None or score > closest[0]:
                    closest = (score, row, header)
                if not header.missing:
                    found.append((sheet, row, header))
                    break
        except InputError:
            if sheet is sheets[0]:  # a wrong delimiter may make nonsense of the quotes
                raise
    found = [choice for choice in found if not choice[0].hidden] or found
    if len(found) > 1 and not found[0][0].delimiter:
        named = [choice for choice in found if key(choice[0].name) == key(layout.name)]
        if not named:
            choices = listed(f"'{sheet.name}'" for sheet, _, _ in found)
            mend = "Name one in the config, as {file: ..., sheet: ...}."
            raise refuse(f"the sheets {choices} could each be this table", mend, source.file)
        found = named
    if found:
        return max(found, key=lambda choice: len(choice[2].places))
    if closest is None or not any(closest[2].headings):
        raise refuse("it is empty", "Add a header and the data.", source.file)
    _, row, header = closest
    seen = ", ".join(filter(None, header.headings))[:200]
    raise InputError(
        Fault(
            f"there is no column {listed((repr(o.replace('*', 'N')) for o in options), 'or')}"
            f" among: {seen}",
            "Add it, rename one, or map one in the config with columns:"
            f" {{{options[0].replace('*', '4')}: its heading}}.",
            source.file,
            (row,),
        )
        for options in header.missing
    )


def _check_header(header: Header, row: int, source: Source, layout: Layout, table: Table) -> None:
    faults = []
    for name, rivals in header.rivals.items():
        problem = f"the columns {listed(map(repr, rivals))} could each be '{name}'"
        faults.append((problem, "Rename or remove one, or choose with 'columns' in the config."))
    used = {fold(header.headings[place]) for place in header.places.values()}
    for name, theirs in source.columns.items():
        if fold(theirs) not in map(fold, header.headings):
            faults.append(
                (f"there is no column '{theirs}' for '{name}'", suggest(theirs, header.headings))
            )
        elif fold(theirs) not in used and not layout.quiet:
            faults.append(
                (f"'{name}' is not a column of this table", suggest(name, layout.columns))
            )
    if faults:
        raise InputError(Fault(problem, mend, source.file, (row,)) for problem, mend in faults)

    ignored = sorted(
        heading for heading in header.headings if heading and fold(heading) not in used
    )
    if ignored and not layout.quiet:
        table.remark(f"has columns that are not used: {listed(ignored)}.")
        absent = layout.columns.keys() - header.places.keys()
        for heading in ignored:
            if layout.suspect and re.search(layout.suspect, heading, re.IGNORECASE):
                advice = "If it should count, name it with 'columns' in the config."
                table.remark(f"has a column '{heading}' that is ignored. {advice}", "warning")
            elif close := nearest(heading, absent, cutoff=0.8):
                table.remark(
                    f"has a column '{heading}' that is ignored. Is it '{close}'?", "warning"
                )


def _data_lines(sheet: Sheet, header_row: int, header: Header, table: Table) -> list[Line]:
    """The rows under the header, less blank ones, repeats of the header, comments and footnotes."""
    year = header.places.get("year")
    lines: list[Line] = []
    skipped: list[str] = []
    for row, line in sheet.lines():
        if row <= header_row or not any(str(cell).strip() for cell in line):
            continue
        first = next(cells.text_of(cell) for cell in line if str(cell).strip())
        if first.startswith("#") and not _holds_data(line, year):
            skipped.append(first)
        elif first not in header.headings or list(map(cells.text_of, line)) != header.headings:
            lines.append((row, line))
    while year is not None and lines and not _holds_data(lines[-1][1], year):
        texts = [text for text in map(cells.text_of, lines[-1][1]) if text]
        is_prose = all(re.search(r"[^\W\d]", text) for text in texts)
        if not (is_prose or any(_SUMMARY.fullmatch(text) for text in texts[:2])):
            break
        skipped.append(texts[0])
        lines.pop()
    for text in skipped[:20]:
        table.remark(f"has a comment or summary row that is not read: '{text[:60]}'.")
    return lines


def _holds_data(line: list[Any], year: int | None) -> bool:
    if year is None:
        return sum(bool(str(cell).strip()) for cell in line) > 1
    text = cells.text_of(line[year]) if year < len(line) else ""
    # A year that is a spreadsheet's error is a fault to report, and no comment.
    return bool(re.match(r"\d|=\w|#[A-Z/0]+[!?]$", text))


def _check_widths(lines: list[Line], width: int, complain: Any) -> None:
    """A delimiter inside an unquoted value pushes the rest of its row into the wrong columns."""
    usual = max(width, min(len(line) for _, line in lines))
    for place, (_, line) in enumerate(lines):
        split_number = len(line) > usual and any(re.fullmatch(r"\d{3}", cell) for cell in line)
        if any(cell.strip() for cell in line[width:]) or split_number:
            problem = f"the row has {len(line)} cells but the header has {width}"
            complain(
                place,
                problem,
                'Put quotes round any value that holds the delimiter, such as "46,441".',
            )
