"""The tables that a life cycle's stages draw on."""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from salmonpva.base.faults import Fault
from salmonpva.base.tables import Note
from salmonpva.check import layouts
from salmonpva.check.findings import Findings, Rows
from salmonpva.check.roster import Roster
from salmonpva.config.methods.life_cycle import LifeCycle
from salmonpva.config.stages import ObservedCounts, ResampledAges, ResampledRate
from salmonpva.config.study import StudyConfig
from salmonpva.domain.population import Series
from salmonpva.read.layout import Column, Kind, Layout
from salmonpva.read.table import Record, Table

StageTables: TypeAlias = dict[tuple[str, str, str], Table]  # by analysis, stage and setting

_KEYS = {
    "population": layouts.POPULATION,
    "year": Column("year", ("brood_year", "return_year", "yr")),
}


def read_stage_tables(config: StudyConfig, findings: Findings) -> StageTables:
    tables = {}
    for name, method in config.analyses.items():
        for stage, settings in method.each_stage().items() if isinstance(method, LifeCycle) else ():
            for setting, given in settings:
                title = f"{name}: {stage} {setting}"
                if isinstance(given, ResampledAges):
                    needed = (("year",), ("age_*",))
                    layout = Layout(title, _KEYS, needed, layouts.age_columns, quiet=True)
                    table = findings.read(given.resample, layout)
                elif isinstance(given, ResampledRate):
                    kind: Kind = "fish" if given.out_of or setting == "eggs" else "fraction"
                    columns = filter(None, (given.column, given.out_of))
                    table = findings.read(given.resample, _layout(title, kind, *columns))
                elif isinstance(given, ObservedCounts):
                    table = findings.read(given.table, _layout(title, "fish", given.column))
                else:
                    continue
                if table:
                    tables[name, stage, setting] = table
                    findings.faults += _unusable_ages(table, isinstance(given, ResampledAges))
    return tables


def _layout(title: str, kind: Kind, *columns: str) -> Layout:
    needed = tuple((name,) for name in ("year", *columns))
    return Layout(title, dict.fromkeys(columns, Column(kind)) | _KEYS, needed, quiet=True)


def _unusable_ages(table: Table, of_ages: bool) -> list[Fault]:
    return [
        Fault(
            f"the column '{name.removeprefix('age_?')}' is not an age",
            "Head it like age_4.",
            table.file,
        )
        for name in table.columns
        if of_ages and name.startswith("age_") and not layouts.total_age(name)
    ]


@dataclass(frozen=True)
class StageData:
    """One analysis's tables. A population takes its own rows, or else those that name none."""

    analysis: str
    tables: StageTables
    records: dict[tuple[str, str], dict[str, list[Record]]]
    years: range
    findings: Findings

    @classmethod
    def of(cls, analysis: str, tables: StageTables, roster: Roster, years: range) -> "StageData":
        records = {
            (stage, setting): roster.split(table, shareable=True)
            for (owner, stage, setting), table in tables.items()
            if owner == analysis
        }
        return cls(analysis, tables, records, years, roster.findings)

    def rows(self, stage: str, setting: str, population: str, notes: list[Note]) -> Rows:
        table, split = self.tables[self.analysis, stage, setting], self.records[stage, setting]
        own = split.get(population) or split.get("", [])
        kept = [record for record in own if record["year"] in self.years]
        name = f"{self.analysis}: {stage} {setting}"
        rows = Rows(population, name, table.file, table.columns, kept, self.findings, notes)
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
