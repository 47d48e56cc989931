"""Read one table, and give back typed rows with their row numbers."""

import math
import re
from collections.abc import Callable
from typing import Any

from salmonpva.base.faults import Fault, refuse
from salmonpva.base.names import fold, listed, nearest
from salmonpva.base.notes import Level
from salmonpva.data.read import cells, combine, numbers
from salmonpva.data.read.across import lengthened
from salmonpva.data.read.cells import Line, Sheet
from salmonpva.data.read.header import check_header, find_header
from salmonpva.data.read.layout import Header, Layout
from salmonpva.data.read.records import Record, Table
from salmonpva.data.read.sheets import open_sheets
from salmonpva.data.read.years import is_year, plain_years
from salmonpva.data.settings import Source

_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average)\W*", re.IGNORECASE)
_TEXT = ("name", "label")
_BLANK_PART: tuple[Level, str] = (
    "warning",
    "One of the columns to be added is blank, so their sum is unknown.",
)


def read_table(source: Source, layout: Layout) -> Table:
    """Raises InputError where the file as a whole cannot be read."""
    table = Table(layout.name.replace("_", " "), source.file)
    sheets = open_sheets(source, table.remark)
    if source.across:
        if (source.values or layout.values) not in layout.columns:
            fix = f"Set 'values' to one of: {', '.join(layout.columns)}."
            raise refuse("'across' needs to know what the cells hold", fix, source.file)
        sheets = [lengthened(sheet, source, layout, table.remark) for sheet in sheets]
    sheet, header_row, header = find_header(sheets, source, layout)
    if sheet.hidden and not source.sheet:
        table.remark(f"is read from the hidden sheet '{sheet.name}'.", "warning")
    elif sheet.name and len(sheets) > 1:
        table.remark(f"is read from the sheet '{sheet.name}'.")
    check_header(header, header_row, source, layout)
    table.columns = list(header.places)
    table.headings = {name: header.headings[place] for name, place in header.places.items()}
    lines = _data_lines(sheet, header_row, header, table)
    if not lines:
        raise refuse("there are no rows under the header", "Add the data.", source.file, header_row)
    lines = _chosen(lines, header, source, table)
    table.unused = {
        heading: {row: cells.text_of(line[place]) for row, line in lines if place < len(line)}
        for place, heading in enumerate(header.headings)
        if heading
        and place not in header.used
        and not (layout.quiet and "population" in header.places)
    }
    settled = set(map(fold, [*source.ignore, *source.where]))
    table.ignored = {heading for heading in table.unused if fold(heading) in settled}
    if not layout.quiet:
        _remark_on_unused(table, layout)
    _fill(table, lines, header, source, layout, sheet.delimiter)
    if layout.long and "age" in table.columns:
        if layout.long not in table.columns and not source.add_rows:
            unused = table.unused.items()
            numeric = (
                h for h, own in unused if any(cells.loose_number(t) > 0 for t in own.values())
            )
            problem = "no column gives the number of fish of each age"
            fix = (
                f"Name it with columns: {{{layout.long}: {next(numeric, 'its heading')}}}, or add"
                " 'add_rows: true' if each row is one fish."
            )
            raise refuse(problem, fix, source.file, header_row)
        combine.widen(table, layout, source.add_rows)
    elif source.add_rows:
        combine.add_rows(table, layout, source.absent_parts == "zero")
    return table


def _fill(
    table: Table, lines: list[Line], header: Header, source: Source, layout: Layout, delimiter: str
) -> None:
    rows, codes = [row for row, _ in lines], set(map(fold, source.missing))
    codes |= {repr(number) for code in codes if not math.isnan(number := cells.loose_number(code))}

    def column(name: str, place: int) -> numbers.RawColumn:
        kind = layout.kind(name)
        own = [line[place] if place < len(line) else "" for _, line in lines]
        if kind == "year":
            own = plain_years(own, table.remark)
        elif codes and kind != "name":
            own = [
                "" if {fold(cells.text_of(c)), repr(cells.loose_number(c))} & codes else c
                for c in own
            ]
        return numbers.RawColumn(header.headings[place], kind, own, header.in_percent(place))

    raw = {
        name: [column(name, p) for p in (place, *header.more.get(name, ()))]
        for name, place in header.places.items()
    }
    numeric = [part for name in raw if layout.kind(name) not in _TEXT for part in raw[name]]
    mark = numbers.decimal_mark(numeric, rows, source, delimiter, table.remark)
    faults: dict[int, list[Fault]] = {}

    def complain(place: int, problem: str, fix: str) -> None:
        faults.setdefault(place, []).append(Fault(problem, fix, source.file, (rows[place],)))

    if delimiter:
        _check_widths(lines, len(header.headings), complain)
    typed: dict[str, list[Any]] = {}
    partial: set[int] = set()
    for name, parts in raw.items():
        for part in parts:
            _check_resolved(part, complain)
        if layout.kind(name) in _TEXT:
            texts = zip(*(_texts(part, joined=part is not parts[0]) for part in parts), strict=True)
            typed[name] = [" ".join(filter(None, words)) for words in texts]
        else:
            columns = [numbers.numbers(part, mark, complain) for part in parts]
            values = list(zip(*columns, strict=True))
            typed[name] = [math.fsum(each) for each in values]
            partial |= {p for p, each in enumerate(values) if len(set(map(math.isnan, each))) > 1}
    for place, row in enumerate(rows):
        values_of = {name: values[place] for name, values in typed.items()}
        record = Record(row, values_of, remarks=(_BLANK_PART,) * (place in partial))
        if place in faults:
            table.spoilt += [(record, fault) for fault in _without_echoes(faults[place])]
        else:
            record.values.update({n: int(record[n]) for n in typed if layout.kind(n) == "year"})
            table.records.append(record)


def _texts(column: numbers.RawColumn, joined: bool) -> list[str]:
    may_be_missing = joined or column.kind == "label"
    return [
        "" if may_be_missing and cells.is_missing(t) else t
        for t in map(cells.text_of, column.cells)
    ]


def _chosen(lines: list[Line], header: Header, source: Source, table: Table) -> list[Line]:
    for heading, wanted in source.where.items():
        place = list(map(fold, header.headings)).index(fold(heading))
        texts = [cells.text_of(line[place]) if place < len(line) else "" for _, line in lines]
        if absent := [value for value in wanted if fold(value) not in set(map(fold, texts))]:
            fix = f"It has: {', '.join(sorted(set(texts))[:20])}. Correct 'where' in the config."
            raise refuse(f"no row has '{absent[0]}' in '{heading}'", fix, source.file)
        lines = [
            line for line, text in zip(lines, texts, strict=True) if fold(text) in map(fold, wanted)
        ]
        table.remark(
            f"is read only where '{heading}' is {listed(wanted, 'or')}: {len(lines):,} of"
            f" {len(texts):,} rows."
        )
    return lines


def _remark_on_unused(table: Table, layout: Layout) -> None:
    if table.unused:
        table.remark(f"has columns that are not used: {listed(sorted(table.unused))}.")
    absent = layout.columns.keys() - table.columns
    for heading in sorted(table.unused.keys() - table.ignored):
        if layout.suspect and re.search(layout.suspect, heading, re.IGNORECASE):
            advice = (
                "If it should count, name it with 'columns' in the config, and if not, with"
                " 'ignore'."
            )
            table.remark(f"has a column '{heading}' that is ignored. {advice}", "warning")
        elif close := nearest(heading, absent, cutoff=0.8):
            table.remark(f"has a column '{heading}' that is ignored. Is it '{close}'?", "warning")


def _check_resolved(column: numbers.RawColumn, complain: Callable[[int, str, str], None]) -> None:
    """Report a workbook's error cells and formulas with no saved result, and blank them."""
    for place, cell in enumerate(column.cells):
        if isinstance(cell, cells.Unresolved):
            if not cells.is_missing(cell):
                fix = "Fix its formula, or type its value, and save it from a spreadsheet program."
                complain(place, f"'{cell[:40]}' in '{column.heading}' has no value", fix)
            column.cells[place] = ""


def _without_echoes(faults: list[Fault]) -> list[Fault]:
    """Drop the error "not a year" from a row that already has an unreadable cell."""
    unreadable = any(fault.problem.endswith(("not a number", "no value")) for fault in faults)
    return [f for f in faults if not (unreadable and f.problem.endswith("not a year"))]


def _data_lines(sheet: Sheet, header_row: int, header: Header, table: Table) -> list[Line]:
    """The rows under the header, less blank ones, repeats of the header, comments and footnotes."""
    year = header.places.get("year")
    lines: list[Line] = []
    skipped: list[str] = []
    for row, line in sheet.lines():
        if row <= header_row or not any(str(cell).strip() for cell in line):
            continue
        first = next(cells.text_of(cell) for cell in line if str(cell).strip())
        stray = not sheet.delimiter and not any(map(cells.text_of, line[: len(header.headings)]))
        if stray or (first.startswith("#") and not _holds_data(line, year)):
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
    for text in list(dict.fromkeys(skipped))[:20]:
        table.remark(f"has a comment or summary row that is not read: '{text[:60]}'.")
    return lines


def _holds_data(line: list[Any], year: int | None) -> bool:
    filled = sum(bool(str(cell).strip()) for cell in line)
    if year is None:
        return filled > 1
    text = cells.text_of(line[year]) if year < len(line) else ""
    # A row whose year is a spreadsheet error, such as #REF!, is bad data and not a comment.
    footnote = re.match(r"\d{1,2}\W+[^\W\d]{2}", text) and filled == 1
    return is_year(text) or bool(re.match(r"\d|=\w|#[A-Z/0]+[!?]$", text) and not footnote)


def _check_widths(lines: list[Line], width: int, complain: Any) -> None:
    """A delimiter inside an unquoted value pushes the rest of its row into the wrong columns."""
    usual = max(width, min(len(line) for _, line in lines))
    for place, (_, line) in enumerate(lines):
        split_number = len(line) > usual and any(re.fullmatch(r"\d{3}", cell) for cell in line)
        if any(cell.strip() for cell in line[width:]) or split_number:
            problem = f"the row has {len(line)} cells but the header has {width}"
            fix = 'Put quotes round any value that holds the delimiter, such as "46,441".'
            complain(place, problem, fix)
