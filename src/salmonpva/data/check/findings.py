"""The errors and notes from checking the tables, and the rows that they refer to."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import KW_ONLY, dataclass, field, replace

from salmonpva.base import limits
from salmonpva.base.faults import Fault, InputError
from salmonpva.base.notes import Level, Note
from salmonpva.data.check.layouts import AGES, BROODS, ESCAPEMENT, age_columns, total_age
from salmonpva.data.check.unused import recruits_as_ages, warn_of_unused
from salmonpva.data.origins import Origins
from salmonpva.data.read.layout import Layout
from salmonpva.data.read.records import Record, Table
from salmonpva.data.read.table import read_table
from salmonpva.data.settings import Source

_TWO_ROWS = (
    "Keep the right one. Or, for this table in the config, choose with where: {heading: value}, add"
    " them with add_rows: true, or tell them apart with columns: {population: [one, another]}."
)


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)  # about the study as a whole
    origins: Origins = field(default_factory=Origins)
    inputs: list[str] = field(default_factory=list)  # every file that was read
    has_broods: bool = False

    def read(self, source: Source | None, layout: Layout) -> Table | None:
        if source is None:
            return None
        try:
            table = read_table(source, layout)
        except InputError as error:
            self.faults += error.faults
            return None
        for column in table.columns if layout.family is age_columns else ():
            if column.startswith("age_") and not total_age(column):
                heading = column.removeprefix("age_?")
                problem = f"the column '{heading}' is not an age that can be used"
                fix = (
                    "Head it like age_4, or 1.2 if it is European, with a total age from 1 to"
                    f" {limits.OLDEST_AGE}. If it is no age, add ignore: [{heading}] to this"
                    " table in the config."
                )
                self.faults.append(Fault(problem, fix, table.file))
        if layout in (ESCAPEMENT, BROODS):
            warn_of_unused(table, layout is BROODS or self.has_broods)
        elif layout is AGES:
            self.faults += recruits_as_ages(table)
        self.inputs.append(source.file)
        self.notes += [replace(note, table=layout.name) for note in table.notes]
        self.origins.files[layout.name] = source.file
        return table


@dataclass
class Rows:
    """One population's rows of one table, and the way to say what is wrong with them."""

    population: str
    table: str
    file: str
    columns: list[str]
    records: list[Record]
    _: KW_ONLY
    findings: Findings
    notes: list[Note]

    def fault(self, problem: str, fix: str, *records: Record) -> None:
        rows = tuple(sorted(record.row for record in records))
        self.findings.faults.append(Fault(problem, fix, self.file, rows, self.population))

    def note(self, message: str, year: int | None = None, level: Level = "info") -> None:
        self.notes.append(Note(level, message, year, table=self.table))

    def once_each(
        self, identity: Callable[[Record], Hashable], values: Iterable[str]
    ) -> list[Record]:
        """Return the records by year, without exact repeats. Repeats that differ are errors."""
        values = list(values)
        groups = defaultdict(list)
        for record in self.records:
            groups[identity(record)].append(record)
            year = record.get("year", None)
            for row in (record.row, *record.more_rows):
                self.findings.origins.add(self.population, self.table, year, row)
            for level, message in record.remarks:
                self.note(message, year, level)
        for first, *repeats in groups.values():
            year = first.get("year", None)
            for repeat in repeats[:10]:
                if all(repr(first.get(name)) == repr(repeat.get(name)) for name in values):
                    table = self.table.replace("_", " ")
                    self.note(f"A row of the {table} table is repeated; it counts once.", year)
                else:
                    when = f" for {year}" if year else ""
                    problem = f"'{self.population}' has two rows{when} with different values"
                    self.fault(problem, _TWO_ROWS, first, repeat)
        return sorted((group[0] for group in groups.values()), key=lambda r: r.get("year", 0))
