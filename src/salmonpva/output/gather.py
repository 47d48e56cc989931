"""The last gather: every population's rows, into the study's tables."""

import tempfile
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from salmonpva.base.tables import Row, Tables
from salmonpva.domain.analysis import SharedResult, Summary, rows_for
from salmonpva.domain.record import StudyRecord
from salmonpva.output.csv_files import TableWriter
from salmonpva.output.schema import DRAWS, schemas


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
    record: StudyRecord, shared: Iterable[SharedResult], summaries: Iterable[Summary], folder: str
) -> None:
    """`summaries` come in order of name. `shared` are the fits that belong to no population."""
    with tempfile.TemporaryDirectory() as scratch:
        writers = {name: TableWriter(schema, Path(scratch)) for name, schema in schemas().items()}
        draws = {analysis: TableWriter(DRAWS, Path(scratch)) for analysis in record.draws_files}

        def add(population: str, tables: Tables) -> None:
            if unknown := tables.parts.keys() - writers.keys() - {DRAWS.name}:
                raise KeyError(f"these tables have no schema: {unknown}")
            for name, writer in writers.items():
                writer.add(
                    population,
                    note_rows(record, population, tables) if name == "notes" else tables.rows(name),
                )
            for analysis, writer in draws.items():
                writer.add(population, tables.rows(DRAWS.name, analysis=analysis))

        add("", rows_for("", shared))
        for population in sorted({fault.population for fault in record.left_out}):
            add(population, Tables())
        for summary in summaries:
            add(summary.assessment.population.name, summary.tables)
        for writer in writers.values():
            writer.finish(Path(folder, "tables", writer.schema.path))
        for analysis, writer in draws.items():
            writer.finish(Path(folder, "tables", record.draws_files[analysis]))
