"""The sheets of a workbook, as rows of cells."""

import io
import pickle
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from salmonpva.base import limits
from salmonpva.base.faults import InputError, refuse
from salmonpva.base.names import fold, suggest
from salmonpva.data.read.cells import TOO_LONG, Line, Sheet
from salmonpva.data.read.strays import without_strays
from salmonpva.data.read.xlsx import Xlsx
from salmonpva.data.settings import Source

_MEMORY, _FOR_EACH_BYTE = 400_000_000, 100  # bytes allowed to the loader: a base, and per byte
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    LookupError,
    ValueError,
    RuntimeError,
    OSError,
)


def workbook_sheets(source: Source, content: bytes, remark: Callable[[str], None]) -> list[Sheet]:
    file, xlsx = source.file, None
    try:
        if content.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(content))
            unpacked = sum(entry.file_size for entry in archive.infolist())
            if unpacked > limits.UNPACKED_WORKBOOK_BYTES:
                raise refuse("it unpacks to over the limit of 1 GB", "Save the table alone.", file)
            content = without_strays(archive, remark) or content
            if "xl/workbook.xml" in archive.namelist():
                xlsx = Xlsx(zipfile.ZipFile(io.BytesIO(content)))
    except InputError:
        raise
    except _DAMAGE as error:
        raise _unreadable(error, file) from None
    loaded = pickle.loads(_load(content, file))
    sheets = [
        Sheet(_lines(partial(_rows, name, rows, merged, xlsx, file)), name, hidden=hidden)
        for name, hidden, rows, merged in loaded
        if not source.sheet or fold(name) == fold(source.sheet)
    ]
    if not sheets:
        advice = suggest(source.sheet or "", (name for name, *_ in loaded))
        raise refuse(f"there is no sheet '{source.sheet}'", advice, file)
    if xlsx is None:
        remark(
            "is a workbook in a format whose error cells read as blank, and whose percentages read"
            " as proportions. Save it as XLSX to have those checked."
        )
    return sheets


@lru_cache(maxsize=1)  # one workbook often holds several tables
def _load(content: bytes, file: str) -> bytes:
    loader = Path(__file__).with_name("calamine.py")
    memory = _MEMORY + _FOR_EACH_BYTE * len(content)
    done = subprocess.run(
        [sys.executable, "-P", loader, str(memory)], input=content, capture_output=True
    )
    said = done.stderr.decode(errors="replace")
    if done.returncode and ("memory" in said.lower() or "cells requested" in said):
        fix = "Delete any cells far from the table, or save the table alone."
        raise refuse("a sheet spans too many rows and columns to be loaded", fix, file)
    if done.returncode:
        reason = said.strip().rpartition("\n")[2].partition(": ")[2][:200]
        raise _unreadable(reason or "it is damaged", file)
    return done.stdout


def _unreadable(error: object, file: str) -> InputError:
    fix = "Open it, remove any password, and save it again as XLSX or CSV."
    return refuse(f"the workbook cannot be read ({error})", fix, file)


def _lines(rows: Callable[[], list[list[Any]]]) -> Callable[[], Iterator[Line]]:
    """Build the rows only when the sheet is first read, and cache them."""
    rows = cache(rows)
    return lambda: enumerate(rows(), 1)


def _rows(
    name: str, rows: list[list[Any]], merged: Any, xlsx: Xlsx | None, file: str
) -> list[list[Any]]:
    if len(rows) > limits.ROWS:
        raise refuse(TOO_LONG, "Split the study.", file)
    try:
        shown = list(xlsx.shown(name)) if xlsx else []
    except _DAMAGE as error:
        raise _unreadable(error, file) from None
    for row, column, value in shown:
        if 0 <= row < limits.ROWS and 0 <= column < limits.COLUMNS:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = value
    # A name merged down a column belongs to each of those rows.
    for (top, left), (bottom, right) in merged:
        text = rows[top][left] if top < len(rows) and left < len(rows[top]) else None
        if left == right and isinstance(text, str):
            for line in rows[top + 1 : bottom + 1]:
                line += [""] * (left + 1 - len(line))
                line[left] = text
    return rows
