"""Split a file in NOAA's layout into our own tables."""

import math
from collections import defaultdict
from dataclasses import replace

from salmonpva.base.faults import Fault
from salmonpva.base.names import fold
from salmonpva.data.check.findings import Findings
from salmonpva.data.read.records import Record, Table

_SERIES_MARKS = ("series", "method", "nmfs_popid")


def split_noaa(noaa: Table, findings: Findings) -> dict[str, Table]:
    """Return the escapement, ages and harvest tables that a NOAA file holds."""
    for record in noaa.all_records:
        record.values.update(
            population=_name(record),
            group=record["esu"],
            spawners=record["number_of_spawners"],
            fraction_natural=record.get("fracwild"),
        )
    if nameless := next((record for record in noaa.records if not record["population"]), None):
        problem, fix = "the ESU or the population's name is blank", "Give both on every row."
        findings.faults.append(Fault(problem, fix, noaa.file, (nameless.row,)))
    _refuse_second_series(noaa, findings)
    ages = [name for name in noaa.columns if name.startswith("age_")]
    caught = [record for record in noaa.records if not math.isnan(record.get("catch"))]
    tables = {
        "escapement": replace(noaa, columns=["population", "year", "spawners", "fraction_natural"]),
        "harvest": replace(
            noaa, columns=["population", "year", "catch"], records=caught, spoilt=[]
        ),
    }
    if ages:
        tables["ages"] = replace(noaa, columns=["population", "year", *ages], spoilt=[])
    findings.origins.files |= dict.fromkeys(tables, noaa.file)
    return tables


def _name(record: Record) -> str:
    """Name a population by name, run timing and ESU, so that any subset of the file agrees."""
    name, run, esu = record["common_population_name"], record.get("run_timing", ""), record["esu"]
    return f"{name}{f', {run}' if run else ''} ({esu})" if name and esu else ""


def _refuse_second_series(noaa: Table, findings: Findings) -> None:
    """Report a population with two series, which would be merged if they shared no year."""
    series: dict[str, dict[tuple[str, ...], Record]] = defaultdict(dict)
    for record in noaa.records:
        marks = tuple(fold(record.get(mark, "")) for mark in _SERIES_MARKS)
        series[fold(record["population"])].setdefault(marks, record)
    for first, *others in (list(found.values()) for found in series.values()):
        if others:
            name = first["population"]
            problem = f"'{name}' has two series, which differ in SERIES, METHOD or NMFS_POPID"
            fix = "Keep one, give them different names, or make those columns agree to join them."
            findings.faults.append(Fault(problem, fix, noaa.file, (first.row, others[0].row), name))
