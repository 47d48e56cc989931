"""The tables that a life cycle's stages draw on."""

import math
from collections.abc import Iterator

import numpy as np

from salmonpva.base.notes import Note
from salmonpva.data.check import layouts
from salmonpva.data.check.findings import Rows
from salmonpva.data.check.roster import Roster
from salmonpva.data.population import Series
from salmonpva.data.read.layout import Column, Kind, Layout
from salmonpva.data.read.records import Table
from salmonpva.data.settings import Source
from salmonpva.models.life_cycle.stage_settings import (
    ObservedCounts,
    ResampledAges,
    ResampledRate,
    StageConfig,
)

_KEYS = {
    "population": layouts.POPULATION,
    "year": Column("year", ("brood_year", "return_year", "yr")),
}


def stage_tables(
    analysis: str, stages: dict[str, StageConfig]
) -> Iterator[tuple[str, tuple[Source, Layout]]]:
    for stage, settings in stages.items():
        for setting, given in settings:
            title = f"{analysis}: {stage} {setting}"
            if isinstance(given, ResampledAges):
                needed = (("year",), ("age_*",))
                layout = Layout(title, _KEYS, needed, layouts.age_columns, quiet=True)
                yield title, (given.resample, layout)
            elif isinstance(given, ResampledRate):
                kind: Kind = "fish" if given.out_of or setting == "eggs" else "fraction"
                columns = filter(None, (given.column, given.out_of))
                yield title, (given.resample, _layout(title, kind, *columns))
            elif isinstance(given, ObservedCounts):
                yield title, (given.table, _layout(title, "fish", given.column))


def _layout(title: str, kind: Kind, *columns: str) -> Layout:
    needed = tuple((name,) for name in ("year", *columns))
    return Layout(title, dict.fromkeys(columns, Column(kind)) | _KEYS, needed, quiet=True)


class StageData:
    """One analysis's tables. A population takes its own rows, or else those that name none."""

    def __init__(
        self, analysis: str, tables: dict[str, Table], roster: Roster, years: range
    ) -> None:
        self.analysis, self.tables, self.years = analysis, tables, years
        self.records = {name: roster.split(table, shareable=True) for name, table in tables.items()}
        self.findings = roster.findings

    def rows(self, stage: str, setting: str, population: str, notes: list[Note]) -> Rows:
        name = f"{self.analysis}: {stage} {setting}"
        table, split = self.tables[name], self.records[name]
        own = split.get(population) or split.get("", [])
        kept = [record for record in own if record["year"] in self.years]
        rows = Rows(
            population, name, table.file, table.columns, kept, findings=self.findings, notes=notes
        )
        for record in own:
            if record["year"] not in self.years:
                rows.note("A year outside the selection is left out.", record["year"])
        return rows


def series_in(rows: Rows, what: str, column: str, out_of: str | None = None) -> Series:
    """The column by year, as a share of `out_of` if that is given."""
    values = {}
    for record in rows.once_each(lambda r: r["year"], filter(None, (column, out_of))):
        year, value, start = record["year"], record[column], record[out_of] if out_of else 1
        if math.isnan(value + start) or value == start == 0:
            rows.note(f"There is no figure for {what}; the year is left out.", year)
        elif out_of and value > start:
            problem = f"{value:,g} '{column}' out of {start:,g} '{out_of}' is a survival above 1"
            rows.fault(problem, "Correct it, or leave it blank.", record)
        else:
            values[year] = value / start
    return Series(np.array(list(values), dtype=np.int64), np.array(list(values.values())))
