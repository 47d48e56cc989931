"""Write result tables: sorted, UTF-8, safe to open in a spreadsheet."""

import csv
import io
import shutil
import tempfile
from collections.abc import Iterable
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
        keys, names = self.schema.keys, self.schema.names
        for row in rows:
            row[self.schema.owner] = owner
        rows.sort(key=lambda row: [(0,) if row.get(k) is None else (1, row[k]) for k in keys])
        groups: dict[tuple[str, ...], list[list[str]]] = {}
        for row in rows:
            lead = tuple(row.get(key) or "" for key in self.leading)
            groups.setdefault(lead, []).append([cell(row.get(name)) for name in names])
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
