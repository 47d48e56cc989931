"""Capture histories, from a MARK file or a table."""

import re
from collections import Counter

import numpy as np

from salmonpva.base import limits
from salmonpva.base.faults import Fault, InputError, refuse
from salmonpva.base.names import counted, fold, listed, suggest
from salmonpva.base.notes import Note
from salmonpva.data.read.layout import Column, Layout
from salmonpva.data.read.records import Record, Table
from salmonpva.data.read.table import read_table
from salmonpva.data.settings import Source
from salmonpva.models.tagging.mark_files import is_mark_file, read_mark
from salmonpva.models.tagging.marks import Histories
from salmonpva.models.tagging.settings import Tagging

MOST_OCCASIONS = 50
_LAYOUT = Layout(
    "histories",
    {
        "history": Column("name", ("ch", "capture_history", "encounter_history", "histories")),
        "frequency": Column("number", ("freq", "count")),
        "group": Column("name"),
    },
    (("history",),),
)


def check_histories(source: Source, method: Tagging, notes: list[Note]) -> Histories:
    """Read and check capture histories, or raise InputError. Row order makes no difference."""
    if is_mark_file(source):
        table = read_mark(source, method.groups)
    elif method.groups:
        fix = "Remove it; a table names its groups in the column 'group'."
        raise refuse("'groups' is for MARK files", fix, source.file)
    else:
        table = read_table(source, _LAYOUT)
    notes += table.notes
    paired = method.method == "barker"
    records = _chosen(table, method.group, notes)
    lengths = Counter(len(record["history"]) for record in records)
    usual = max(lengths, key=lambda length: (lengths[length], length), default=0)
    faults = [fault for _, fault in table.spoilt] + [
        Fault(*fault, table.file, (record.row,))
        for record in records
        if (fault := _fault(record, usual, paired))
    ]
    if faults:
        raise InputError(faults)
    if not any(record.get("frequency", 1) for record in records):
        raise refuse("there is no fish in it", "Give frequencies above 0.", table.file)
    if not 2 <= usual // (1 + paired) <= MOST_OCCASIONS:
        problem = f"the histories cover {counted(usual // (1 + paired), 'occasion')}"
        raise refuse(problem, f"Give from 2 to {MOST_OCCASIONS}.", table.file)

    if "frequency" not in table.columns and len({r["history"] for r in records}) == len(records):
        message = "Each row is taken as one fish, though no two are alike. Is 'frequency' missing?"
        notes.append(Note("warning", message))

    fish: Counter[tuple[str, bool]] = Counter()
    for record in records:
        frequency = int(record.get("frequency", 1))
        fish[record["history"], frequency < 0] += abs(frequency)
    kinds = sorted(+fish)
    text = "".join(history for history, _ in kinds).encode()
    codes = np.frombuffer(text, np.int8).reshape(-1, usual) - ord("0")
    caught, between = (codes[:, ::2], codes[:, 1::2]) if paired else (codes, 0 * codes)
    return Histories(
        caught.copy(),
        between.copy(),
        np.array([fish[kind] for kind in kinds], dtype=np.int64),
        np.array([lost for _, lost in kinds], dtype=np.int8),
    )


def _chosen(table: Table, group: str | None, notes: list[Note]) -> list[Record]:
    groups = sorted({record.get("group", "") for record in table.records})
    if group is None:
        if len(groups) > 1:
            shown = listed(f"“{name}”" for name in groups[:10])
            message = f"The groups {shown} are pooled."
            if len(groups) > 10:
                message = f"{len(groups)} groups of fish are pooled, among them {shown}."
            notes.append(Note("info", message))
        return table.records
    wanted = {name for name in groups if fold(name) == fold(group)}
    if not wanted:
        advice = suggest(group, filter(None, groups))
        raise refuse(f"there is no fish of the group '{group}'", advice, table.file)
    notes.append(Note("info", f"Only the group “{group}” is used."))
    return [record for record in table.records if record["group"] in wanted]


def _fault(record: Record, usual: int, paired: bool) -> tuple[str, str] | None:
    history, frequency = record["history"], float(record.get("frequency", 1))
    shown = f"the history '{history[:110]}'"
    if not (frequency.is_integer() and abs(frequency) <= limits.FISH):
        fix = "Give the number of fish, negative if they were not released again."
        return "the frequency is not a whole number", fix
    if len(history) != usual:
        fix = "Make all the same length. A spreadsheet drops leading zeros unless cells are text."
        return f"{shown} has {counted(len(history), 'character')}, where most have {usual}", fix
    if not paired and history.strip("01"):
        fix = "Write 1 for caught and 0 for not. Resightings (2) need the method barker."
        return f"{shown} holds something other than 0 and 1", fix
    if paired and not re.fullmatch("([01][012])+", history):
        fix = "For each occasion write 1 or 0 for caught, then 0, 1 (found dead) or 2 (resighted)."
        return f"{shown} is not made of MARK's pairs", fix
    if not history.strip("0"):
        return (f"{shown} has no capture", "Remove it.") if frequency else None
    if paired and not re.fullmatch("(00)*1.*", history):
        return f"{shown} has a sighting before the fish was tagged", "Correct it."
    if paired and re.fullmatch("(..)*.1.*[12].*", history):
        return f"{shown} goes on after the fish was found dead", "Correct it."
    if paired and frequency < 0 and not re.fullmatch("(..)*10(00)*", history):
        return f"{shown} goes on after the fish was lost on capture", "Correct it or its frequency."
    return None
