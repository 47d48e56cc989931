"""Make one record of several rows: the parts of a count, or a year's ages in long form."""

import math
from collections import Counter, defaultdict
from typing import Any

from salmonpva.base.names import fold, listed
from salmonpva.base.notes import Level
from salmonpva.data.read.layout import Layout
from salmonpva.data.read.records import Record, Table

_ADDED = ("fish", "share")


def _groups(table: Table, layout: Layout, but: str = "") -> list[list[Record]]:
    labels = [c for c in table.columns if c == "age" or layout.kind(c) in ("name", "label", "year")]
    keys = [column for column in labels if column != but]
    groups = defaultdict(list)
    for record in table.records:
        groups[tuple(fold(str(record[key])) for key in keys)].append(record)
    return list(groups.values())


def _merged(group: list[Record], values: dict[str, Any], *remarks: tuple[Level, str]) -> Record:
    first, *rest = sorted({row for record in group for row in (record.row, *record.more_rows)})
    earlier = dict.fromkeys(remark for record in group for remark in record.remarks)
    return Record(first, group[0].values | values, tuple(rest), (*earlier, *remarks))


def add_rows(table: Table, layout: Layout, absent_is_zero: bool) -> None:
    groups, owners = _groups(table, layout), defaultdict(list)
    for group in groups:
        owners[fold(group[0].get("population", "")), group[0].get("species", "")].append(group)
    added = [c for c in table.columns if layout.kind(c) in _ADDED]
    table.records = []
    for own in owners.values():
        # Samples of ages may be pooled from any number of rows.
        pooled = layout.family and layout.family_kind == "share"
        parts = [set()] * len(own) if pooled else _parts(table, own)
        seen = Counter(part for each in parts for part in each)
        for group, present in zip(own, parts, strict=True):
            values = {c: math.fsum(record[c] for record in group) for c in added}
            remarks: list[tuple[Level, str]] = []
            if len(group) > 1:
                remarks.append(("info", "The figure is the sum of several rows."))
            if any(len({math.isnan(record[c]) for record in group}) > 1 for c in added):
                message = "One of the rows to be added is blank, so their sum is unknown."
                remarks.append(("warning", message))
            absent = sorted(seen.keys() - present)
            usual = [part for part in absent if seen[part] > len(own) / 2]
            if usual and not absent_is_zero:
                values = dict.fromkeys(added, math.nan)
                advice = "If there were no such fish, set 'absent_parts: zero' for this table."
                message = f"There is no row for {listed(usual)}, so the sum is unknown. {advice}"
                remarks.append(("warning", message))
            elif absent:
                message = f"There is no row for {listed(absent)}, which other years have."
                remarks.append(
                    ("info" if absent_is_zero else "warning", f"{message} It counts as 0.")
                )
            values |= _not_added(table, layout, group, added)
            table.records.append(_merged(group, values, *remarks))


def _parts(table: Table, groups: list[list[Record]]) -> list[set[str]]:
    """Label each group's rows, using the unused column that separates them with fewest values."""
    choices = []
    for heading, texts in table.unused.items():
        each = [
            {f"{heading} '{texts.get(record.row, '')}'" for record in group} for group in groups
        ]
        kinds = len(set().union(*each))
        apart = all(len(parts) == len(group) for parts, group in zip(each, groups, strict=True))
        if apart and kinds <= 2 * max(map(len, groups)):
            choices.append((kinds, each))
    if choices and max(map(len, groups)) > 1:
        return min(choices, key=lambda choice: choice[0])[1]
    return [{f"part {n + 1}" for n in range(len(group))} for group in groups]


def _not_added(
    table: Table, layout: Layout, group: list[Record], added: list[str]
) -> dict[str, float]:
    """Average fractions, weighted by spawners. Other values must agree in all of the rows."""
    values = {}
    for column in (c for c in table.columns if layout.kind(c) in ("fraction", "rate", "number")):
        if len({repr(record[column]) for record in group}) == 1:
            continue
        if layout.kind(column) == "fraction" and "spawners" in added:
            fish = [record for record in group if record["spawners"]]
            whole = math.fsum(record["spawners"] for record in fish)
            weighted = math.fsum(record["spawners"] * record[column] for record in fish)
            values[column] = weighted / whole if fish else math.nan
        else:
            problem = f"these rows differ in '{table.headings[column]}', which cannot be added"
            fix = "Give numbers of fish, or remove 'add_rows'."
            table.spoil(group[0], problem, fix, group[0].row, group[1].row)
    return values


def widen(table: Table, layout: Layout, add: bool) -> None:
    """From a row for each year and age to a column for each age. An age with no row had no fish."""
    assert layout.family and layout.long
    value, labels = layout.long, sorted({record["age"] for record in table.records} - {""})
    known = layout.family(labels)
    names = {label: known.get(place, f"age_?{label}") for place, label in enumerate(labels)}
    columns, records = sorted(set(names.values())), []
    if any(not record["age"] for record in table.records):
        table.remark("has rows with no age, which are left out.", "warning")
    for group in _groups(table, layout, but="age"):
        values, first = dict.fromkeys(columns, 0.0), dict[str, Record]()
        for record in (record for record in group if record["age"]):
            name = names[record["age"]]
            if not add and (twin := first.setdefault(name, record)) is not record:
                problem = f"there are two rows for age {record['age']} in {record['year']}"
                fix = "Keep one, or set 'add_rows: true' for this table to add them."
                table.spoil(record, problem, fix, twin.row, record.row)
            values[name] += record.get(value, 1.0)  # with no number, a row is one fish
        merged = _merged(group, values)
        for name in ("age", value):
            merged.values.pop(name, None)
        records.append(merged)
    table.records = records
    table.columns = [c for c in table.columns if c not in ("age", value)] + columns
    table.remark("has a row for each year and age. An age with no row in a year counts as 0.")
