"""A table with a column for each population or year, turned into one with a row for each."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from salmonpva.base.names import fold, listed
from salmonpva.data.read import cells
from salmonpva.data.read.cells import HEADER_WITHIN, Line, Sheet
from salmonpva.data.read.layout import Layout, match
from salmonpva.data.read.years import is_year
from salmonpva.data.settings import Source

TOTAL = re.compile(r"\b((sub|grand ?)?totals?|sum|combined|mean|average)\b|^all\b", re.IGNORECASE)
_REMARKS = re.compile(r"notes?|comments?|remarks?|sources?", re.IGNORECASE)


def lengthened(
    sheet: Sheet, source: Source, layout: Layout, remark: Callable[[str], None]
) -> Sheet:
    def lines() -> Iterator[Line]:
        rest = sheet.lines()
        tops = ((row, list(map(cells.text_of, line))) for row, line in islice(rest, HEADER_WITHIN))
        headers = ((row, texts, _split(texts, source, layout)) for row, texts in tops)
        top, headings, split = next((each for each in headers if each[2]), (0, [], None))
        if not split:
            return
        kept, spread = split
        body = [(row, [*line, *[""] * (len(headings) - len(line))]) for row, line in rest]
        if source.across == "population":
            totals = [p for p in spread if TOTAL.search(headings[p])]
            spread = [p for p in spread if p not in totals]
            totals += [p for p in spread if _is_sum(body, p, [q for q in spread if q != p])]
            spread, left_out = [p for p in spread if p not in totals], [headings[p] for p in totals]
        else:
            names = {row: [cells.text_of(line[p]) for p in kept] for row, line in body}
            summed = {
                row: name for row, own in names.items() for name in own[:2] if TOTAL.search(name)
            }
            filled = {row for row, line in body if any(cells.text_of(line[p]) for p in spread)}
            body = [(row, line) for row, line in body if row in filled and row not in summed]
            left_out = list(summed.values())
        if left_out:
            remark(f"has totals, which are left out: {listed(left_out)}.")
        yield top, [*(headings[p] for p in kept), source.across, source.values or layout.values]
        for row, line in body:
            if any(map(cells.text_of, line)):
                beyond = [cell for cell in line[len(headings) :] if cells.text_of(cell)]
                yield from (
                    (row, [*(line[p] for p in kept), headings[q], line[q], *beyond]) for q in spread
                )

    return replace(sheet, lines=lines)


def _split(
    headings: list[str], source: Source, layout: Layout
) -> tuple[list[int], list[int]] | None:
    """Return the columns that stay and those that become rows, or None if this is no header."""
    ignored = set(map(fold, source.ignore))
    named = [p for p, heading in enumerate(headings) if heading and fold(heading) not in ignored]
    if source.across == "year":
        spread = [p for p in named if is_year(headings[p])]
        kept = [p for p in named if p not in spread and not TOTAL.search(headings[p])]
        if not kept and 0 not in spread:  # the names' column often has no heading
            headings[0], kept = "population", [0]
        return (kept, spread) if len(spread) > 1 else None
    places = match(headings, layout, source.columns).places
    kept = [p for name, p in places.items() if layout.kind(name) in ("year", "name", "label")]
    kept += [
        p
        for p in named
        if p not in kept
        and (_REMARKS.fullmatch(headings[p]) or fold(headings[p]) in map(fold, source.where))
    ]
    spread = [p for p in named if p not in kept]
    return (kept, spread) if "year" in places and spread else None


def _is_sum(body: list[tuple[int, list[Any]]], place: int, others: list[int]) -> bool:
    """Whether the column at `place` is the sum of the others, whatever its heading."""
    rows = [[cells.loose_number(line[p]) for p in (place, *others)] for _, line in body]
    rows = [row for row in rows if row[0] > 0]
    misses = (
        abs(total - sum(x for x in parts if not math.isnan(x))) > 0.5 * len(parts)
        for total, *parts in rows
    )
    return len(others) > 1 and len(rows) > 2 and not any(misses)
