"""Take stray cells, far from a sheet's table, out of a workbook before it is loaded."""

import io
import re
import zipfile
from collections.abc import Callable
from itertools import pairwise

from salmonpva.base import limits
from salmonpva.data.read.xlsx import column_of

_CELL = re.compile(
    rb"<((?:\w+:)?c)\s[^>]*?\br=[\"']([A-Z]{1,3})(\d{1,7})[\"'][^>]*(?<!/)>.*?</\1>", re.DOTALL
)
_REPEATS = re.compile(rb"(number-(rows|columns)-repeated=[\"'])(\d+)")
_FAR = {b"rows": 1000, b"columns": 100}  # a gap longer than this ends the table


def without_strays(archive: zipfile.ZipFile, remark: Callable[[str], None]) -> bytes | None:
    """Return the workbook without its stray cells, or None if it has no stray cells."""
    changed = {}
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            changed[name] = _xlsx(archive.read(name), remark)
        elif name == "content.xml":
            # ODS stores empty rows and columns as repeat counts, so those counts are capped.
            changed[name] = _REPEATS.sub(
                lambda m: m[1] + b"%d" % min(int(m[3]), _FAR[m[2]]), archive.read(name)
            )
    if all(len(content) == archive.getinfo(name).file_size for name, content in changed.items()):
        return None
    with zipfile.ZipFile(whole := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    return whole.getvalue()


def _edge(used: set[int], far: int) -> int:
    """Return the last used row or column before the first gap longer than `far`."""
    ordered = sorted(used)
    return next((a for a, b in pairwise(ordered) if b - a > far), max(used, default=0))


def _xlsx(content: bytes, remark: Callable[[str], None]) -> bytes:
    letters, rows, strays = set(), set(), []
    for cell in _CELL.finditer(content):
        letters.add(cell[2])
        rows.add(int(cell[3]))
    columns = {name: column_of(name.decode()) for name in letters}
    height, width = max(rows, default=0), max(columns.values(), default=0)
    if height * width < 1e6 and width < limits.COLUMNS and height < 1e5:
        return content
    right, bottom = _edge(set(columns.values()), _FAR[b"columns"]), _edge(rows, _FAR[b"rows"])

    def kept(cell: re.Match[bytes]) -> bytes:
        if columns[cell[2]] <= right and int(cell[3]) <= bottom:
            return cell[0]
        strays.append((cell[2] + cell[3]).decode())
        return b""

    content = _CELL.sub(kept, content)
    if strays:
        remark(
            f"has cells far from the rest, which are not read: {len(strays):,}, from {strays[0]}."
        )
    return content
