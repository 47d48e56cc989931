"""Which of the shared harvest rows each population takes."""

from salmonpva.base.faults import Fault
from salmonpva.base.names import fold, nearest, suggest
from salmonpva.base.notes import Note
from salmonpva.data.check.findings import Findings, Rows
from salmonpva.data.check.losses import cause_of
from salmonpva.data.read.records import Record, Table


def listed_fisheries(record: Record | None) -> list[str]:
    names = record.get("fisheries", "").split(";") if record else []
    return [name.strip() for name in names if name.strip()]


def narrow(shared: list[Record], details: Rows, harvest: Table | None) -> list[Record]:
    """The shared rows of the fisheries that a population lists, or all where it lists none."""
    wanted = listed_fisheries(details.records[0] if details.records else None)
    if not wanted:
        return shared
    if harvest is None:
        details.note("Fisheries are listed, but the study has no harvest table.", level="warning")
        return shared
    known = set(map(cause_of, harvest.all_records)) - {""}
    for name in wanted:
        if fold(name) not in map(fold, known):
            problem = f"the fishery '{name}' is not in {harvest.file}"
            details.fault(problem, suggest(name, known), details.records[0])
    kept = {"", *map(fold, wanted)}
    return [record for record in shared if fold(cause_of(record)) in kept]


def check_unlisted(
    shared: list[Record], lists: list[list[str]], file: str, findings: Findings
) -> None:
    """Report fisheries that no population lists. A misspelt one would look like a closure."""
    if not (lists and all(lists)):
        return
    listed = {fold(name): name for names in lists for name in names}
    years = {(fold(cause_of(record)), record["year"]) for record in shared}
    unlisted: dict[str, list[Record]] = {}
    for record in shared:
        if cause_of(record) and fold(cause_of(record)) not in listed:
            unlisted.setdefault(cause_of(record), []).append(record)
    for name, records in sorted(unlisted.items()):
        close = nearest(name, listed.values(), cutoff=0.75)
        if close and not any((fold(close), record["year"]) in years for record in records):
            problem = f"the fishery '{name}' is unknown, and '{close}' has no row for its years"
            fix = f"Did you mean '{close}'?"
            findings.faults.append(Fault(problem, fix, file, (records[0].row,)))
        else:
            message = f"No population lists the fishery {name}, so its rows are not used."
            findings.notes.append(Note("info", message, table="harvest"))
