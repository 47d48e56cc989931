"""Recover what an XLSX file shows in a cell, where calamine gives something else.

Calamine reads an error, or a formula that was never calculated, as a blank. And it gives 4.2% as
0.042, with no sign of the format. Either could silently put a wrong number into a study.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from posixpath import join, normpath
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from salmonpva.data.read.cells import Percentage, Unresolved

_BUILT_IN_PERCENT = {"9", "10"}
_LITERAL_TEXT = re.compile(r'"[^"]*"|[\\_*].')  # a % sign in these parts of a format scales nothing
_ERROR_OR_FORMULA = re.compile(rb"""t=["']e["']|<(\w+:)?f[ >/]""")


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive

    def shown(self, sheet: str) -> Iterator[tuple[int, int, Unresolved | Percentage]]:
        """Yield the row, column (both from 0) and value of each unresolved or percent cell."""
        content = self.archive.read(self._parts[sheet])
        if not (self._percent_styles or _ERROR_OR_FORMULA.search(content)):
            return
        row = -1
        for line in fromstring(content).iterfind("{*}sheetData/{*}row"):
            row, column = int(line.get("r", row + 2)) - 1, -1
            for cell in line.iterfind("{*}c"):
                column = column_of(name) if (name := cell.get("r")) else column + 1
                if (value := self._value(cell)) is not None:
                    yield row, column, value

    def _value(self, cell: Element) -> Unresolved | Percentage | None:
        kind, saved = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "e":
            return Unresolved(saved or "#VALUE!")
        if kind != "n":
            return None
        if saved:
            return Percentage(saved) if int(cell.get("s", 0)) in self._percent_styles else None
        formula = cell.findtext("{*}f")
        return None if formula is None else Unresolved(f"={formula or '…'}")

    @cached_property
    def _parts(self) -> dict[str, str]:
        """Each sheet's file in the archive."""
        links = fromstring(self.archive.read("xl/_rels/workbook.xml.rels"))
        files = {link.get("Id"): normpath(join("/xl", link.attrib["Target"]))[1:] for link in links}
        return {
            sheet.attrib["name"]: files[link]
            for sheet in fromstring(self.archive.read("xl/workbook.xml")).iterfind("{*}sheets/*")
            for attribute, link in sheet.items()
            if attribute.endswith("}id")
        }

    @cached_property
    def _percent_styles(self) -> set[int]:
        if "xl/styles.xml" not in self.archive.namelist():
            return set()
        styles = fromstring(self.archive.read("xl/styles.xml"))
        formats = _BUILT_IN_PERCENT | {
            form.get("numFmtId")
            for form in styles.iterfind("{*}numFmts/*")
            if "%" in _LITERAL_TEXT.sub("", form.get("formatCode", ""))
        }
        cells = styles.iterfind("{*}cellXfs/*")
        return {number for number, style in enumerate(cells) if style.get("numFmtId") in formats}


def column_of(reference: str) -> int:
    letters = reference.rstrip("0123456789").upper()
    return sum((ord(c) - ord("A") + 1) * 26**place for place, c in enumerate(letters[::-1])) - 1
