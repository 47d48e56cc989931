"""Write result tables: sorted, UTF-8, safe to open in a spreadsheet."""

import csv
import io
import operator
import shutil
import tempfile
from collections.abc import Iterable
from itertools import repeat
from pathlib import Path
from typing import Any

from salmonpva.base.files import replacing
from salmonpva.base.names import FORMULA
from salmonpva.base.tables import Row, Schema


def cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.6g}" if not 1e5 <= abs(value) < 1e15 else f"{value:.0f}"
    if isinstance(value, str):
        return f"'{value}" if FORMULA.match(value) else value
    return "" if value is None else str(value).lower()


def _cells(values: list[Any]) -> list[str]:
    """Most columns are one value, again and again."""
    if values and all(map(operator.is_, values, repeat(values[0]))):
        return [cell(values[0])] * len(values)
    return list(map(cell, values))


def _text(lines: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(lines)
    return text.getvalue().encode()


class TableWriter:
    """Takes rows one population or group at a time, in order of name, and holds none in memory."""

    def __init__(self, schema: Schema, scratch: Path) -> None:
        self.schema, self.scratch = schema, scratch
        # Populations come in order, but a table may be sorted by something else first.
        self.leading = (
            schema.keys[: schema.keys.index(schema.owner)] if schema.owner in schema.keys else []
        )
        self.spools: dict[tuple[str, ...], Path] = {}

    def add(self, owner: str, rows: list[Row]) -> None:
        schema = self.schema
        columns = {name: [row.get(name) for row in rows] for name in schema.names}
        if schema.owner in columns:  # a tagging analysis belongs to no population
            columns[schema.owner] = [owner] * len(rows)
        order = list(range(len(rows)))
        for values in (columns[key] for key in reversed(schema.keys)):
            ranks: list[Any] = [(v is not None, v) for v in values] if None in values else values
            order.sort(key=ranks.__getitem__)
        cells = list(zip(*map(_cells, columns.values()), strict=True))
        groups: dict[tuple[str, ...], list[tuple[str, ...]]] = {}
        for place in order:
            lead = tuple(columns[key][place] or "" for key in self.leading) if self.leading else ()
            groups.setdefault(lead, []).append(cells[place])
        for lead, lines in groups.items():
            if lead not in self.spools:
                self.spools[lead] = Path(tempfile.mkdtemp(dir=self.scratch)) / "rows"
            with self.spools[lead].open("ab") as spool:
                spool.write(_text(lines))

    def finish(self, path: Path) -> None:
        with replacing(path) as partial, partial.open("wb") as file:
            file.write(_text([self.schema.names]))
            for lead in sorted(self.spools):
                with self.spools[lead].open("rb") as spool:
                    shutil.copyfileobj(spool, file)
