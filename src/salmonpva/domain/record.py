"""What checking found about the study as a whole."""

from dataclasses import dataclass, field

from salmonpva.base.faults import Fault
from salmonpva.base.tables import Note


@dataclass
class Origins:
    """Where in the input files each population's years are."""

    files: dict[str, str] = field(default_factory=dict)  # by table
    rows: dict[tuple[str, str, int | None], list[int]] = field(default_factory=dict)

    def cite(self, population: str, table: str, year: int | None) -> tuple[str, str]:
        rows = sorted(set(self.rows.get((population, table, year), ())))
        return self.files.get(table, ""), ";".join(map(str, rows))


@dataclass(frozen=True)
class StudyRecord:
    analyses: dict[str, tuple[str, str]]  # each one's title and method, by name
    notes: tuple[Note, ...]
    left_out: tuple[Fault, ...]  # the faults of the populations that `on_error` skipped
    origins: Origins
    draws_files: dict[str, str]  # by analysis, under `tables/`
