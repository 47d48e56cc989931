"""`python calamine.py BYTES` turns a workbook on standard input into rows of cells.

Calamine holds each sheet as a full rectangle, and can abort on a damaged file. So it runs in a
process of its own, whose memory is limited to BYTES where the system allows.
"""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetVisibleEnum


def _trimmed(row: list[Any]) -> list[Any]:
    while row and row[-1] == "":
        row.pop()
    return row


def sheets(content: bytes) -> list[tuple[str, bool, list[list[Any]], Any]]:
    """Return each sheet's name, whether it is hidden, its rows and its merged cells."""
    book, found = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in book.sheets_metadata:
        sheet = book.get_sheet_by_name(about.name)
        rows = sheet.to_python(skip_empty_area=False) if sheet.height else []
        hidden = about.visible != SheetVisibleEnum.Visible
        found.append(
            (about.name, hidden, list(map(_trimmed, rows)), sheet.merged_cell_ranges or ())
        )
    return found


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS have no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]),) * 2)
    pickle.dump(sheets(sys.stdin.buffer.read()), sys.stdout.buffer)
