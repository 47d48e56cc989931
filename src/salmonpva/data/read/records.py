"""A table's typed rows."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from salmonpva.base.faults import Fault
from salmonpva.base.notes import Level, Note


@dataclass(frozen=True)
class Record:
    row: int
    values: dict[str, Any]  # text, or floats with NaN for missing; a year is an int
    more_rows: tuple[int, ...] = ()  # the other row numbers, if several rows were merged
    remarks: tuple[tuple[Level, str], ...] = ()  # for its population's notes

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
    _: KW_ONLY
    # Rows with a bad cell, which are not among the records.
    spoilt: list[tuple[Record, Fault]] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    unused: dict[str, dict[int, str]] = field(default_factory=dict)  # each column's text, by row
    ignored: set[str] = field(default_factory=set)  # the unused columns that the config names
    headings: dict[str, str] = field(default_factory=dict)  # the file's heading for each column

    @property
    def all_records(self) -> list[Record]:
        """All records, including those with a bad cell."""
        return [*self.records, *(record for record, _ in self.spoilt)]

    def spoil(self, record: Record, problem: str, fix: str, *rows: int) -> None:
        self.spoilt.append((record, Fault(problem, fix, self.file, rows)))

    def remark(self, message: str, level: Level = "info") -> None:
        self.notes.append(Note(level, f"The {self.name} table {message}", table=self.name))
