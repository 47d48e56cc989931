"""The last gather: every population's rows, into the study's tables."""

import tempfile
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from salmonpva.base.tables import Row, Tables
from salmonpva.engine.analysis import SharedResult, Summary, rows_for
from salmonpva.study.catalog import SCHEMAS
from salmonpva.study.csv_files import TableWriter
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.record import StudyRecord


def note_rows(record: StudyRecord, population: str, tables: Tables) -> list[Row]:
    """Notes with their file and row. Those of the study as a whole belong to population ''."""
    rows = tables.rows("notes") + ([] if population else [asdict(note) for note in record.notes])
    for row in rows:
        row["file"], row["row"] = record.origins.cite(population, row["table"], row["year"])
    return rows + [
        {
            "level": "error",
            "file": fault.file,
            "row": ";".join(map(str, fault.rows)),
            "message": f"The population is left out: {fault.problem}. {fault.mend}",
        }
        for fault in record.left_out
        if fault.population == population
    ]


def write_tables(
    record: StudyRecord,
    shared: Iterable[SharedResult],
    summaries: Iterable[Summary],
    folder: str,
    groups: Iterable[GroupSummary] = (),
) -> None:
    """`summaries` and `groups` come in order of name. The `shared` fits are no population's."""
    with tempfile.TemporaryDirectory() as scratch:
        writers = {name: TableWriter(schema, Path(scratch)) for name, schema in SCHEMAS.items()}
        draws = {name: TableWriter(schema, Path(scratch)) for name, schema in record.draws.items()}

        def add(population: str, tables: Tables) -> None:
            if unknown := tables.parts.keys() - writers.keys() - {"draws"}:
                raise KeyError(f"these tables have no schema: {unknown}")
            for name, writer in writers.items():
                writer.add(
                    population,
                    note_rows(record, population, tables) if name == "notes" else tables.rows(name),
                )
            for analysis, writer in draws.items():
                writer.add(population, tables.rows("draws", analysis=analysis))

        add("", rows_for("", shared))
        for population in sorted({fault.population for fault in record.left_out}):
            add(population, Tables())
        for summary in summaries:
            add(summary.assessment.population.name, summary.tables)
        for group in groups:
            for name in group.tables.parts:
                writers[name].add(group.group.name, group.tables.rows(name))
        for writer in [*writers.values(), *draws.values()]:
            writer.finish(Path(folder, "tables", writer.schema.path))
