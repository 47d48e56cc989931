"""Columns that are not read, but look as if they should be. Each warning names the key to add."""

import math
import re
from collections import defaultdict
from itertools import combinations

import numpy as np

from salmonpva.base.faults import Fault
from salmonpva.base.names import fold, listed
from salmonpva.data.read.cells import loose_number
from salmonpva.data.read.records import Table

NATURAL = r"natur|wild|un-?(marked|clipped)|\bp?no[rs]a?\b"
HATCHERY = r"hatch|marked|clipped|stray|enhanc|stocked|\bp?ho[rs]\b"
RECRUITS = r"recruit|r\s?/\s?s\b|brood.*return|total.?return"
PLACES = r"popul|stock|river|stream|creek|water|tribut|system|location|basin|\bcu\b|unit"
KINDS = r"^run\b|timing|\brace\b|species|\bspp?\b|ecotype|origin"
_SHARE = r"%|percent|prop|frac|^p[hn]os$"
_MOST_COMPARED = 30  # columns


def _is(pattern: str, heading: str) -> bool:
    return bool(re.search(pattern, heading.replace("_", " "), re.IGNORECASE))


def parts_of(total: np.ndarray, columns: dict[str, np.ndarray]) -> list[str]:
    """Find two, three or all of the columns that add up to the total in nearly every row."""
    names = [name for name, values in columns.items() if (values > 0).any()]
    some = names[:_MOST_COMPARED]
    for chosen in (*combinations(some, 2), *combinations(some[:12], 3), names):
        summed = np.nansum([columns[name] for name in chosen], axis=0)
        agrees = (np.abs(summed - total) <= 1 + 0.005 * total)[total > 0]
        if len(chosen) > 1 and agrees.size > 2 and agrees.mean() >= 0.9:
            return list(chosen)
    return []


def warn_of_unused(table: Table, has_broods: bool) -> None:
    """Warn of unused columns in a table of spawners that may hold origins, recruits or names."""
    unused = {h: texts for h, texts in table.unused.items() if h not in table.ignored}
    single = [record for record in table.records if not record.more_rows]
    numbers = {
        h: np.array([loose_number(texts.get(r.row, "")) for r in single])
        for h, texts in unused.items()
    }
    counts = {"natural", "hatchery", "spawners", "fraction_natural", "phos"} & set(table.columns)
    has_origins = len(counts) > 1
    suspects: dict[str, str] = {}
    for heading, texts in unused.items():
        numeric = any(not math.isnan(loose_number(text)) for text in texts.values())
        if numeric and not has_origins and _is(f"{NATURAL}|{HATCHERY}", heading):
            names = (
                ("fraction_natural", "phos") if _is(_SHARE, heading) else ("natural", "hatchery")
            )
            name = names[not _is(NATURAL, heading)]
            suspects[heading] = (
                "the spawners' origin, without which all count as natural. If so, add columns:"
                f" {{{name}: {heading}}}"
            )
        elif numeric and not has_broods and _is(RECRUITS, heading):
            suspects[heading] = "each brood's recruits. If so, name this file as data.broods"
        elif not numeric and _is(f"{PLACES}|{KINDS}", heading) and _varies(table, texts):
            joined = ", ".join([*filter(None, [table.headings.get("population")]), heading])
            suspects[heading] = (
                "the names of different populations. If so, add columns:"
                f" {{population: [{joined}]}}"
            )
    for heading, doubt in suspects.items():
        table.remark(
            f"has a column '{heading}' that is not read. It may hold {doubt}. If not, add ignore:"
            f" [{heading}].",
            "warning",
        )
    total = np.array([record.get("spawners", record.get("natural")) for record in single])
    if not has_origins and (parts := parts_of(total, numbers)) and not suspects.keys() & parts:
        origins = (
            f"If they are origins, add columns: {{natural: {parts[0]}, hatchery: {parts[1]}}}. "
        )
        table.remark(
            f"is read as one count, but {listed(parts)} add up to it."
            f" {origins * (len(parts) == 2)}If they are populations, add across: population. If"
            f" neither, add ignore: [{', '.join(parts)}].",
            "warning",
        )


def _varies(table: Table, texts: dict[int, str]) -> bool:
    values = defaultdict(set)
    for record in table.records:
        if not record.more_rows:
            owner = record.get("population", ""), record.get("species", "")
            values[owner].add(fold(texts.get(record.row, "")))
    return any(len(each - {""}) > 1 for each in values.values())


def recruits_as_ages(table: Table) -> list[Fault]:
    """Detect an ages table that is headed by brood year, and so may hold recruits instead."""
    if "brood" not in fold(table.headings.get("year", "")):
        return []
    fix = "Name the file as data.broods, and not as data.ages."
    ages = [name for name in table.columns if name.startswith("age_")]
    records = sorted(table.records, key=lambda record: record["year"])
    rows = [[record[name] > 0 for name in ages] for record in records]
    known = [sum(row) for row in rows if any(row)]
    # The latest broods lack their older ages, and then all of them.
    if len(known) > 4 and known[-1] < min(known[-6:-3]) and not any(rows[-1]):
        problem = "these are each brood's recruits by age, and not samples of a year's run"
        return [Fault(problem, fix, table.file)]
    table.remark(
        f"is read by return year, though its years are headed '{table.headings['year']}'. If it"
        f" holds recruits: {fix.lower()}",
        "warning",
    )
    return []
