"""Gather every population's and group's rows into the study's CSV files.

The files are sorted, in UTF-8, and safe to open in a spreadsheet.
"""

import shutil
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TextIO

import pandas as pd

from salmonpva.base.files import replacing
from salmonpva.base.names import FORMULA
from salmonpva.base.schema import Schema
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import SharedResult, rows_for
from salmonpva.engine.summary import Summary
from salmonpva.engine.tables import NOTES_TABLE
from salmonpva.study.catalog import SCHEMAS
from salmonpva.study.groups.summary import GroupSummary
from salmonpva.study.record import StudyRecord

_HELD_AT_ONCE = 8  # populations or groups


def with_notes_table(record: StudyRecord, population: str, tables: ResultTables) -> ResultTables:
    """Adds the notes, each with its file and row. The study's own belong to population ''."""
    found = ResultTables(tables.frames)
    for note in [*tables.notes, *([] if population else record.notes)]:
        file, row = record.origins.cite(population, note.table, note.year)
        columns = {name: getattr(note, name) for name in ("level", "year", "analysis", "message")}
        found.add(NOTES_TABLE, **columns, file=file, row=row)
    for fault in (fault for fault in record.left_out if fault.population == population):
        place = {"file": fault.file, "row": ";".join(map(str, fault.rows))}
        message = f"The population is left out: {fault.problem}. {fault.fix}"
        found.add(NOTES_TABLE, level="error", year=None, analysis=None, **place, message=message)
    return found


def write_tables(
    record: StudyRecord,
    shared: Iterable[SharedResult],
    summaries: Iterable[Summary],
    folder: str,
    groups: Iterable[GroupSummary] = (),
) -> None:
    """Write every CSV table. `summaries` and `groups` must come in order of name."""

    def each_owner() -> Iterator[tuple[str, ResultTables]]:
        yield "", with_notes_table(record, "", rows_for("", shared))
        for name in sorted({fault.population for fault in record.left_out}):
            yield name, with_notes_table(record, name, ResultTables())
        for summary in summaries:
            name = summary.assessment.population.name
            yield name, with_notes_table(record, name, summary.tables)
        yield from ((summary.group.name, summary.tables) for summary in groups)

    schemas = {schema.path: schema for schema in [*SCHEMAS.values(), *record.draws.values()]}
    # Most tables are sorted by analysis before population, so their rows wait in scratch files:
    # one for each value of the columns that come before the owner's.
    waiting: dict[str, dict[tuple[str, ...], Path]] = defaultdict(dict)
    with tempfile.TemporaryDirectory() as scratch:
        owners = each_owner()
        while batch := list(islice(owners, _HELD_AT_ONCE)):
            for path in {path for _, tables in batch for path in tables.frames}:
                for first, rows in _sorted_blocks(schemas[path], batch):
                    if first not in waiting[path]:
                        waiting[path][first] = Path(tempfile.mkdtemp(dir=scratch), "rows.csv")
                    append_csv(rows, waiting[path][first])
        for path, schema in schemas.items():
            with replacing(Path(folder, "tables", path)) as partial, partial.open("wb") as file:
                file.write(f"{','.join(schema.names)}\n".encode())
                for _, block in sorted(waiting[path].items()):
                    with block.open("rb") as source:
                        shutil.copyfileobj(source, file)


def _sorted_blocks(
    schema: Schema, batch: list[tuple[str, ResultTables]]
) -> Iterable[tuple[tuple[str, ...], pd.DataFrame]]:
    """The batch's rows, split by the values of the columns that come before the owner's."""
    frames = [
        tables[schema].assign(**{schema.owner: name})
        for name, tables in batch
        if schema.path in tables.frames
    ]
    rows = pd.concat(frames, ignore_index=True)[schema.names]
    rows = rows.sort_values(schema.keys, na_position="first", kind="stable")
    before = schema.keys[: schema.keys.index(schema.owner)] if schema.owner in schema.keys else []
    return iter(rows.groupby(before, dropna=False)) if before else [((), rows)]


def append_csv(rows: pd.DataFrame, file: Path | TextIO) -> None:
    """Flags are in lower case, and text that looks like a formula gets a leading apostrophe."""
    shown = {}
    for name, values in rows.items():
        if values.dtype == "boolean":
            shown[name] = values.astype("string").str.lower()
        elif not pd.api.types.is_numeric_dtype(values):
            formulas = [text for text in values.dropna().unique() if FORMULA.match(text)]
            shown[name] = values.replace({text: f"'{text}" for text in formulas})
    rows.assign(**shown).to_csv(
        file, mode="a", header=False, index=False, lineterminator="\n", float_format=_number
    )


def _number(value: float) -> str:
    """Six significant digits, but every digit of a large count."""
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value + 0.0:.6g}"
