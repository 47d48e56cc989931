"""The sheets of a workbook, as rows of cells."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from salmonpva.base import limits
from salmonpva.base.faults import InputError, refuse
from salmonpva.base.names import fold, suggest
from salmonpva.data.read.cells import TOO_LONG, Line, Sheet
from salmonpva.data.read.xlsx import Xlsx
from salmonpva.data.settings import Source


def workbook_sheets(source: Source, content: bytes, remark: Callable[[str], None]) -> list[Sheet]:
    file, xlsx = source.file, None
    try:
        if content.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(content))
            _refuse_oversized(archive, file)
            xlsx = Xlsx(archive) if "xl/workbook.xml" in archive.namelist() else None
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [
            _sheet(book.get_sheet_by_name(each.name), xlsx, file, each.visible)
            for each in book.sheets_metadata
            if not source.sheet or fold(each.name) == fold(source.sheet)
        ]
    except (CalamineError, zipfile.BadZipFile) as error:
        raise _unreadable(error, file) from None
    if not sheets:
        advice = suggest(source.sheet or "", book.sheet_names)
        raise refuse(f"there is no sheet '{source.sheet}'", advice, file)
    if xlsx is None:
        remark(
            "is a workbook in a format whose error cells read as blank, and whose percentages read"
            " as proportions. Save it as XLSX to have those checked."
        )
    return sheets


def _unreadable(error: Exception, file: str) -> InputError:
    mend = "Open it, remove any password, and save it again as XLSX or CSV."
    return refuse(f"the workbook cannot be read ({error})", mend, file)


def _refuse_oversized(archive: zipfile.ZipFile, file: str) -> None:
    """A sheet is loaded as a full rectangle, so one far-flung cell could exhaust the memory."""
    mend = "Delete the unused rows and columns, or save the table alone."
    if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        raise refuse("it unpacks to over the limit of 1 GB", mend, file)
    for entry in archive.namelist():
        if entry.startswith("xl/worksheets/") and entry.endswith(".xml"):
            filled = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(entry))
            rows = max((int(row) for _, row in filled), default=0)
            letters = max((len(column) for column, _ in filled), default=0)
            if rows > limits.ROWS or (letters > 2 and rows > 5_000):
                raise refuse("a sheet reaches beyond the limit on rows and columns", mend, file)


def _sheet(sheet: Any, xlsx: Xlsx | None, file: str, visible: SheetVisibleEnum) -> Sheet:
    rows = cache(partial(_rows, sheet, xlsx, file))

    def lines() -> Iterator[Line]:
        return enumerate(rows(), 1)

    return Sheet(lines, sheet.name, hidden=visible != SheetVisibleEnum.Visible)


def _rows(sheet: Any, xlsx: Xlsx | None, file: str) -> list[list[Any]]:
    if sheet.height > limits.ROWS:
        raise refuse(TOO_LONG, "Split the study.", file)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False) if sheet.height else []
    try:
        shown = list(xlsx.shown(sheet.name)) if xlsx else []
    except (KeyError, ValueError, ParseError, zipfile.BadZipFile) as error:
        raise _unreadable(error, file) from None
    for row, column, value in shown:
        if row < limits.ROWS and column < limits.COLUMNS:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = value
    # A name merged down a column belongs to each of those rows.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        name = rows[top][left] if top < len(rows) and left < len(rows[top]) else None
        if left == right and isinstance(name, str):
            for line in rows[top + 1 : bottom + 1]:
                line += [""] * (left + 1 - len(line))
                line[left] = name
    return rows
