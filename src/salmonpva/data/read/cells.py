"""What a cell says: text, a number in any of its spellings, or a code for missing."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from salmonpva.base import limits
from salmonpva.base.names import FORMULA

Line: TypeAlias = tuple[int, list[Any]]  # the row number that the user sees, and its cells

HEADER_WITHIN = 100  # the header must be within this many rows of the top
TOO_LONG = f"it has more than {limits.ROWS:,} rows, which is the limit"
MISSING = {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "-", "--", "–", "—", "-99"}
MISSING_NUMBER = -99

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_WIDE_AND_MINUS = {ord("−"): ord("-")} | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(([1-9]\d{{0,2}}(\{other}\d{{3}})+|\d+)(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook, or a text file as split by one delimiter."""

    lines: Callable[[], Iterator[Line]]
    name: str = ""
    delimiter: str = ""
    hidden: bool = False


class Percentage(float):
    """A proportion that its workbook shows with a percent sign."""


class Unresolved(str):
    """A workbook cell that holds an error, or a formula with no saved result."""


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    text = str(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    text = " ".join(text.split())
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def is_missing(text: str) -> bool:
    return text.lower() in MISSING or bool(re.fullmatch(r"-99[.,]0*", text))


@lru_cache(maxsize=4096, typed=True)
def bare_number(cell: str) -> tuple[str, bool]:
    """A number without its padding and percent sign, and whether it had that sign."""
    text = text_of(cell).translate(_WIDE_AND_MINUS).lstrip("'")
    digits = text.removesuffix("%").rstrip() or text
    if _SPACED_THOUSANDS.fullmatch(digits):
        digits = re.sub(r"[ '’]", "", digits)
    return digits, digits != text and text.endswith("%")


def either_way(digits: str) -> bool:
    """Whether the number is ambiguous, like 1.234, whose mark may separate thousands."""
    return bool(_EITHER_WAY.fullmatch(digits))


def decimal_marks(numbers: Iterable[str]) -> dict[str, str]:
    """Map each decimal mark to the first number that can be read only with that mark."""
    seen: dict[str, str] = {}
    for digits in numbers:
        fits = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(digits)]
        if len(fits) == 1:
            seen.setdefault(fits[0], digits)
    return seen


@lru_cache(maxsize=4096)
def number_of(digits: str, mark: str) -> float | None:
    """Parse a number. Return NaN for a missing value, and None for text that is not a number."""
    if is_missing(digits):
        return math.nan
    if not _NUMBER[mark].fullmatch(digits):
        return None
    value = float(digits.replace("," if mark == "." else ".", "").replace(mark, "."))
    return value if math.isfinite(value) else None


def loose_number(cell: Any) -> float:
    """Parse a number with either decimal mark, or return NaN. Use it only to classify columns."""
    digits = bare_number(cell)[0]
    values = (number_of(digits, mark) for mark in ".,")
    return next((value for value in values if value is not None), math.nan)
