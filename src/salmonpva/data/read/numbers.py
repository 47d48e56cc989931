"""Turn a table's numeric columns into numbers, in one unit and within their range."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from salmonpva.base import limits
from salmonpva.base.faults import refuse
from salmonpva.data.read import cells
from salmonpva.data.read.layout import Kind
from salmonpva.data.settings import Source

_SUSPECT_CODES = (-999, -9999, -99.9, -99.99, -999.9)


@dataclass(frozen=True)
class RawColumn:
    heading: str
    kind: Kind
    cells: list[Any]
    in_percent: bool  # whether the heading says that the values are percentages


def decimal_mark(
    columns: list[RawColumn],
    rows: list[int],
    source: Source,
    delimiter: str,
    remark: Callable[[str], None],
) -> str:
    """The table's decimal mark, from the config or from numbers that can be read only one way."""
    if source.decimal:
        return source.decimal
    written = [
        (column.kind, row, cells.bare_number(cell)[0])
        for column in columns
        for row, cell in zip(rows, column.cells, strict=True)
        if isinstance(cell, str)
    ]
    marks = cells.decimal_marks({digits: None for _, _, digits in written})
    if len(marks) == 2:
        first_rows = {digits: row for _, row, digits in reversed(written)}
        where = sorted(first_rows[digits] for digits in marks.values())
        problem = f"'{marks['.']}' has a decimal point but '{marks[',']}' has a decimal comma"
        raise refuse(problem, "Use one of them throughout.", source.file, *where)
    if marks:
        return next(iter(marks))
    unclear = [(kind, row, digits) for kind, row, digits in written if cells.either_way(digits)]
    if not unclear:
        return "."

    # Only numbers like 1.234 remain. They are thousands if they are years, or if they are counts
    # of fish beside others in the hundreds and none that is written as 1234.
    _, row, example = unclear[0]
    separator = example[-4]
    whole = [int(d[:20]) for kind, _, d in written if kind == "fish" and d.isdecimal()]
    kinds = {kind for kind, _, _ in unclear}
    in_thousands = "year" in kinds or (kinds == {"fish"} and 100 <= max(whole, default=0) < 1000)
    if len({digits[-4] for _, _, digits in unclear}) == 1:
        usual = "," if delimiter == ";" else "."
        if in_thousands and (separator != usual or delimiter == "\t"):
            return "." if separator == "," else ","
        if delimiter != ";" and not in_thousands and (delimiter, separator) != ("\t", "."):
            if "fish" in kinds and (separator == "." or delimiter == "\t"):
                meaning = "a decimal point" if separator == "." else "a thousands separator"
                remark(f"has counts such as {example}, which are read as having {meaning}.")
            return "."
        if delimiter == "\t" and "fish" not in kinds:
            return "."
        if in_thousands and delimiter == ";":
            remark(f"has numbers such as {example}, read as thousands.")
            return "."
    problem = f"'{example}' could have a decimal mark or a thousands separator"
    fix = "Set decimal: '.' or decimal: ',' for this table in the config."
    raise refuse(problem, fix, source.file, row)


def numbers(column: RawColumn, mark: str, complain: Callable[[int, str, str], None]) -> list[float]:
    """Parse a column. A bad cell becomes NaN, after a call to `complain(place, problem, fix)`."""
    values, signed = [], []
    for place, cell in enumerate(column.cells):
        value, percent = _read(cell, mark)
        if column.in_percent and isinstance(cell, cells.Percentage):
            value, percent = 100 * cell, True  # as the workbook shows it
        if value is None or (percent and column.kind in ("fish", "year")):
            problem = f"'{cells.text_of(cell)[:40]}' in '{column.heading}' is not a number"
            complain(
                place, problem, "Give a plain number, or leave the cell blank if it is unknown."
            )
            value = math.nan
        values.append(value)
        signed.append(percent)
    if column.kind in ("fraction", "rate"):
        values = _as_proportions(column, values, signed, complain)
    elif column.kind == "number":
        values = [v / 100 if percent else v for v, percent in zip(values, signed, strict=True)]
    for place, value in enumerate(values):
        if fault := _out_of_range(column.kind, value):
            shown = cells.text_of(column.cells[place]) or "blank"
            complain(place, f"'{column.heading}' is {shown}, {fault[0]}", fault[1])
            values[place] = math.nan
    return values


def _read(cell: Any, mark: str) -> tuple[float | None, bool]:
    if isinstance(cell, str):
        digits, percent = cells.bare_number(cell)
        value = cells.number_of(digits, mark)
    else:
        is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
        value, percent = float(cell) if is_number else None, False
    if value == cells.MISSING_NUMBER or (percent and value == 100 * cells.MISSING_NUMBER):
        return math.nan, False
    return value, percent


def _as_proportions(
    column: RawColumn,
    values: list[float],
    signed: list[bool],
    complain: Callable[[int, str, str], None],
) -> list[float]:
    bare = [place for place, value in enumerate(values) if value > 0 and not signed[place]]
    heading = column.heading
    if column.in_percent and bare and max(values[place] for place in bare) <= 1:
        problem = f"'{heading}' is headed as a percentage, but no value is above 1"
        fix = "Write a % sign after each value, or take it out of the heading."
        complain(bare[0], problem, fix)
    elif not column.in_percent and bare and any(signed):
        problem = f"'{heading}' has {values[bare[0]]:g} here, and values with a % sign elsewhere"
        complain(bare[0], problem, "Use one unit throughout the column.")
    # Rounding makes 4.1% exactly equal to 0.041, which division alone would not.
    return [
        float(f"{value / 100:.14g}") if percent or column.in_percent else value
        for value, percent in zip(values, signed, strict=True)
    ]


def _out_of_range(kind: Kind, value: float) -> tuple[str, str] | None:
    unknown = "Correct it, or leave the cell blank if it is unknown."
    if kind == "year" and not (
        value.is_integer() and limits.FIRST_YEAR <= value <= limits.LAST_YEAR
    ):
        return "which is not a year", "Give a whole year of four digits."
    if value < 0 and (kind in ("fish", "fraction", "rate") or value in _SUSPECT_CODES):
        unknown += (
            f" If it is a code for unknown, add missing: [{value:g}] to this table in the config."
        )
    if kind in ("fish", "fraction", "rate") and value < 0:
        return "which is negative", unknown
    if abs(value) > limits.FISH:
        return f"which is over the limit of {limits.FISH:g}", unknown
    if (kind == "rate" and value >= 1) or (kind == "fraction" and value > 1):
        fix = "Use one unit throughout the column: proportions (0.45), or percent signs (45%)."
        return f"but it must be {'below' if kind == 'rate' else 'at most'} 1, or 100%", fix
    if kind == "number" and value in _SUSPECT_CODES:
        return "which looks like a code for a missing value", unknown
    return None
