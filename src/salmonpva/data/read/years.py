"""Years as agencies write them: footnoted, provisional, or a season that spans two."""

import re
from collections.abc import Callable
from typing import Any

from salmonpva.base.names import listed
from salmonpva.data.read.cells import text_of

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MARK = r"(?:\s*(?:[*†‡§#^?¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉ]+|[a-z]/?|\d/|\([\w .]{1,20}\)|\[\w{1,2}\]))*"
_MARKED = re.compile(rf"[\[(*]?\s*([12]\d{{3}})\s*[\])]?{_MARK}", re.IGNORECASE)
_END = r"(?:([a-z]{3})[a-z]*\.?\s*)?"
_SEASON = re.compile(
    rf"[\[(]?{_END}([12]\d{{3}})\s*(?:[-–—/]|to)\s*{_END}([12]\d{{3}}|\d\d)[\])]?{_MARK}",
    re.IGNORECASE,
)


def _read(text: str) -> tuple[int, int | None] | None:
    """Return the first year and, for a season, its months in year two minus those in year one."""
    if len(text) > 60:
        return None
    if marked := _MARKED.fullmatch(text):
        return int(marked[1]), None
    if not (season := _SEASON.fullmatch(text)):
        return None
    opens, first, closes, last = season.groups(default="")
    if not str(int(first) + 1).endswith(last):
        return (int(first), None) if last == first else None
    if not {opens.lower(), closes.lower()} <= set(_MONTHS):
        return None if opens or closes else (int(first), 0)
    return int(first), _MONTHS.index(closes.lower()) + 1 - (12 - _MONTHS.index(opens.lower()))


def is_year(cell: Any) -> bool:
    return _read(text_of(cell)) is not None


def plain_years(column: list[Any], remark: Callable[[str], None]) -> list[Any]:
    """Convert to plain years. All seasons take their first year, or all take their second."""
    texts = list(map(text_of, column))
    found = {text: year for text in set(texts) if not text.isdigit() and (year := _read(text))}
    later = sum(lean or 0 for _, lean in found.values()) > 0
    years = {text: first + (lean is not None and later) for text, (first, lean) in found.items()}
    if marked := sorted((t for t in found if found[t][1] is None), key=years.__getitem__):
        remark(f"has marked years, which are read as plain ones: {listed(marked[:20])}.")
    if seasons := sorted(text for text in found if found[text][1] is not None):
        remark(
            f"has seasons that span two years. Each is read as its {'second' if later else 'first'}"
            f" year, so '{seasons[0]}' is {years[seasons[0]]}."
        )
    return [years.get(text, cell) for text, cell in zip(texts, column, strict=True)]
