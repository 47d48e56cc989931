"""Split a file into rows of cells: once for each sheet, or for each possible delimiter."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from salmonpva.base import limits
from salmonpva.base.faults import InputError, refuse
from salmonpva.data.read.cells import TOO_LONG, Line, Sheet
from salmonpva.data.settings import Source

_DELIMITERS = ",;\t|"
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ENCODING_MARKS = {
    b"\xef\xbb\xbf": "utf-8",
    b"\xff\xfe\x00\x00": "utf-32",
    b"\x00\x00\xfe\xff": "utf-32",
    b"\xff\xfe": "utf-16",
    b"\xfe\xff": "utf-16",
}


def read_bytes(file: str) -> bytes:
    path = Path(file)
    try:
        if path.exists() and not path.is_file():
            raise refuse("it is not a file", "Give the path of a table.", file)
        if path.stat().st_size > limits.FILE_BYTES:
            problem = f"it is over the limit of {limits.FILE_BYTES // 10**6} MB"
            raise refuse(problem, "Keep only the rows and columns that the study needs.", file)
        return path.read_bytes()
    except InputError:  # it is a ValueError, and already says what is wrong
        raise
    except FileNotFoundError:
        fix = f"Check the path. A relative one starts from {Path.cwd()}."
        raise refuse("there is no such file", fix, file) from None
    except (OSError, ValueError) as error:
        fix = "Check the path."
        if isinstance(error, PermissionError):  # as on Windows, for a workbook that Excel has open
            fix = "Close any program that has it open, and check its permissions."
        reason = getattr(error, "strerror", None) or error
        raise refuse(f"it cannot be read ({reason})", fix, file) from None


def open_sheets(source: Source, remark: Callable[[str], None]) -> list[Sheet]:
    content = read_bytes(source.file)
    if content.startswith(_WORKBOOK_MARKS):
        from salmonpva.data.read.workbook import workbook_sheets

        return workbook_sheets(source, content, remark)
    if source.sheet:
        raise refuse("it is not a workbook, so it has no sheets", "Remove 'sheet'.", source.file)
    text = decode(source, content, remark)
    if max(text.count("\n"), text.count("\r")) > limits.ROWS + 1:
        raise refuse(TOO_LONG, "Split the study.", source.file)
    return [Sheet(partial(_split, text, d, source.file), delimiter=d) for d in _DELIMITERS]


def decode(source: Source, content: bytes, remark: Callable[[str], None]) -> str:
    marked = (name for mark, name in _ENCODING_MARKS.items() if content.startswith(mark))
    encoding, start = next(marked, source.encoding), content[:400]
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError:
        fix = "Save it as CSV UTF-8, or set its 'encoding' in the config."
        if encoding:
            raise refuse(f"it is not valid {encoding} text", fix, source.file) from None
        text = _western(content, source.file)
        word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
        remark(
            f"is not UTF-8 and was read as cp1252, which gives '{word and word[0]}'. "
            "If that is wrong, set its encoding."
        )
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise refuse("it is neither text nor a workbook", "Save it as CSV or XLSX.", source.file)
    return text


def _western(content: bytes, file: str) -> str:
    """Decode text that is not UTF-8 as cp1252, or refuse it if that looks wrong.

    A few names are too little to tell code pages apart, so any other has to be stated.
    """
    stray = re.search(r"[\udc80-\udcff]", loose := content.decode(errors="surrogateescape"))
    row = loose.count("\n", 0, stray.start() if stray else 0) + 1
    if re.search(r"[\xa0-\u017f]", loose) and not re.search(r"[\udc80-\udcff]{2}", loose):
        problem = "it is UTF-8 in part, but this row is in another encoding"
        raise refuse(problem, "Retype the row, and save it as CSV UTF-8.", file, row)
    text = content.decode("cp1252", errors="replace")
    # Several non-ASCII bytes in a row suggest a script other than Latin.
    if "\ufffd" in text or re.search(rb"[\x80-\xff]{4}", content):
        from charset_normalizer import from_bytes

        guess = from_bytes(content).best()
        perhaps = f", perhaps {guess.encoding}" if guess else ""
        fix = f"Save it as CSV UTF-8, or set its 'encoding' in the config{perhaps}."
        raise refuse("its text encoding cannot be told for certain", fix, file, row)
    return text


def _split(text: str, delimiter: str, file: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # An unclosed quotation mark would silently swallow the rows after it.
            if reader.line_num > number and any(
                line.count(delimiter) >= max(len(cells) - 1, 1) and re.search(r"\d{4}", line)
                for cell in cells
                for line in cell.splitlines()[1:]
            ):
                raise csv.Error("a quoted cell runs on into the next rows")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise refuse(str(error), "Look for a stray quotation mark.", file, number) from None
