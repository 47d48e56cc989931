"""Which populations a study has, and which rows of a table are whose."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from salmonpva.base.faults import Fault
from salmonpva.base.names import fold, spelt_once, suggest
from salmonpva.data.check.findings import Findings
from salmonpva.data.read.records import Record, Table

UNNAMED = "Population"


def names_in(table: Table | None) -> dict[str, str]:
    """Map each case-folded population name to one spelling, whatever the order of the rows."""
    records = table.all_records if table else []
    return spelt_once({record.get("population", "") for record in records} - {""})


@dataclass(frozen=True)
class Roster:
    names: dict[str, str]  # by folded form
    findings: Findings

    def resolve(self, names: Iterable[str], where: str) -> list[str]:
        """Return the study's spelling of each name in the config, and report any unknown name."""
        found = []
        for name in names:
            if fold(name) in self.names:
                found.append(self.names[fold(name)])
            else:
                problem = f"{where} names an unknown population '{name}'"
                self.findings.faults.append(Fault(problem, suggest(name, self.names.values())))
        return found

    def split(self, table: Table | None, *, shareable: bool = False) -> dict[str, list[Record]]:
        """Records by population. In a shareable table, those that name none are under ''."""
        groups: dict[str, list[Record]] = defaultdict(list)
        if table is None:
            return groups
        only = next(iter(self.names.values())) if len(self.names) == 1 else ""
        if heading := self._unread_names(table):
            problem = f"there is no column 'population', but '{heading}' seems to name populations"
            fix = (
                f"If so, add columns: {{population: {heading}}} to this table in the config. If"
                f" not, add ignore: [{heading}]."
            )
            self.findings.faults.append(Fault(problem, fix, table.file))
            return groups
        if "population" not in table.columns and not (only or shareable):
            problem = (
                f"there is no column 'population', but the study has {len(self.names)} populations"
            )
            self.findings.faults.append(Fault(problem, "Add the column.", table.file))
            return groups

        def owner(record: Record) -> str:
            name = record.get("population", "")
            return self.names.get(fold(name), name) if name else "" if shareable else only

        self.findings.faults += [replace(f, population=owner(record)) for record, f in table.spoilt]
        for record in table.records:
            groups[owner(record)].append(record)
        for name in [name for name in groups if fold(name) not in self.names]:
            if name:
                problem = f"the population '{name}' is unknown"
                fix = suggest(name, self.names.values())
            elif shareable:
                continue
            else:
                problem, fix = "the population is blank", "Write its name on every row."
            row = groups.pop(name)[0].row
            self.findings.faults.append(Fault(problem, fix, table.file, (row,)))
        return groups

    def _unread_names(self, table: Table) -> str | None:
        """Find an unused column that holds population names, or separates a year's counts."""
        if "population" in table.columns:
            return None
        years = [record.get("year", None) for record in table.records]
        repeated = table.name in ("escapement", "broods") and len(set(years)) < len(years)
        for heading, texts in table.unused.items():
            if heading in table.ignored:
                continue
            names = [fold(texts.get(record.row, "")) for record in table.records]
            ours = len(self.names) > 1 and self.names.keys() & set(names)
            if ours or (repeated and len(set(zip(names, years, strict=True))) == len(years)):
                return heading
        return None
