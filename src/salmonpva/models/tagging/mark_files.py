"""Read Program MARK's `.inp` format: a history, a frequency for each group, and a semicolon."""

import re
from collections.abc import Iterator

from salmonpva.base import limits
from salmonpva.base.faults import refuse
from salmonpva.base.names import counted
from salmonpva.data.read.records import Record, Table
from salmonpva.data.read.sheets import decode, read_bytes
from salmonpva.data.settings import Source

_WHOLE = re.compile(r"[+-]?[0-9]{1,12}(\.0*)?")
_NAME_THEM = "Name the frequency columns with 'groups' in the config; later columns are not read."


def is_mark_file(source: Source) -> bool:
    """Recognise a MARK file by its suffix, or by a comment or a whole record at its start."""
    return source.file.lower().endswith(".inp") or bool(
        re.match(rb"\W*(/\*|[012]+[ \t]+-?\d[-\d. \t]*;)", read_bytes(source.file)[:1000])
    )


def read_mark(source: Source, groups: list[str]) -> Table:
    """One record for each history and group. Unnamed groups are numbered from 1."""
    table = Table("histories", source.file, ["history", "frequency", "group"])
    entries = list(_entries(decode(source, read_bytes(source.file), table.remark), source.file))
    if not entries:
        raise refuse("there is no history in it", "Add lines such as '1010 1;'.", source.file)
    first_row, first = entries[0]
    for row, fields in entries:
        if len(fields) < 1 + max(len(groups), 1):
            fix = "Follow it with one for each group, as in '1010 1;'."
            raise refuse(f"the history '{fields[0][:40]}' lacks a frequency", fix, source.file, row)
        if len(fields) != len(first):
            problem = f"the records have {len(first)} and {len(fields)} values"
            fix = "Give each the same number, and end each with a semicolon."
            raise refuse(problem, fix, source.file, first_row, row)
    names = groups or [str(number) for number in range(1, len(first))]
    for row, (history, *values) in entries:
        for group, value in zip(names, values, strict=False):
            if not _WHOLE.fullmatch(value):
                problem = f"the frequency '{value[:40]}' is not a whole number"
                raise refuse(problem, f"Is it a covariate? {_NAME_THEM}", source.file, row)
            if fish := float(value):
                cells = {"history": history, "frequency": fish, "group": group}
                table.records.append(Record(row, cells))
    # A fish's length, say, would pass for the frequency of another group.
    one_fish_a_row = all(abs(float(fields[1])) <= 1 for _, fields in entries)
    if not groups and one_fish_a_row and len(table.records) > len(entries):
        problem = "its last columns could be frequencies of further groups, or covariates"
        raise refuse(problem, _NAME_THEM, source.file)
    if unread := len(first) - 1 - len(names):
        table.remark(f"has {counted(unread, 'column')} of covariates, which are not used.")
    return table


def _entries(text: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Each record's line number and values."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub(
        r"/\*.*?(\*/|\Z)",
        lambda comment: " " + "\n" * comment[0].count("\n") if comment[1] else comment[0],
        text,
        flags=re.DOTALL,
    )
    if "/*" in text:
        row = text.count("\n", 0, text.index("/*")) + 1
        raise refuse("a comment is never closed", "End it with */.", file, row)
    if text.count(";") > limits.ROWS:
        raise refuse(f"it has over {limits.ROWS:,} records", "Combine like histories.", file)
    row = 1
    *records, rest = text.split(";")
    for record in records:
        if fields := record.split():
            yield row + record.count("\n", 0, record.index(fields[0])), fields
        row += record.count("\n")
    if fields := rest.split():
        row += rest.count("\n", 0, rest.index(fields[0]))
        raise refuse("the record does not end with a semicolon", "Add one.", file, row)
