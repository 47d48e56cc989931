"""Where each population's years are in the input files, so that a note can cite its rows."""

import struct
from dataclasses import dataclass, field

_PLACE = struct.Struct("<ii")  # a year, or 0 for none, and a row


@dataclass
class Origins:
    files: dict[str, str] = field(default_factory=dict)  # by table
    # Keyed by population and table. The rows are packed, as one job holds the whole study's.
    rows: dict[tuple[str, str], bytearray] = field(default_factory=dict)

    def add(self, population: str, table: str, year: int | None, row: int) -> None:
        self.rows.setdefault((population, table), bytearray()).extend(_PLACE.pack(year or 0, row))

    def cite(self, population: str, table: str, year: int | None) -> tuple[str, str]:
        places = _PLACE.iter_unpack(self.rows.get((population, table), b""))
        rows = sorted({row for each, row in places if each == (year or 0)})
        return self.files.get(table, ""), ";".join(map(str, rows))
