"""Notes of whatever was filled, dropped, assumed or skipped."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

Level: TypeAlias = Literal["info", "warning"]
# Severity. GRAVE: risk may be understated. USUAL: risk may be wrong. ASIDE: risk is unaffected.
GRAVE, USUAL, ASIDE = 2, 1, 0
FIRST_PAGE = 3  # always shown on the first page, however many other warnings there are


@dataclass(frozen=True)
class Note:
    """Something filled, dropped, assumed or skipped. The gravest reach a report's first page.

    A note names its input table but not its row: `study/gather.py` looks that up, so that moving
    rows about changes no population's results.
    """

    level: Level
    message: str
    year: int | None = None
    analysis: str = ""
    table: str = ""
    gravity: int = USUAL


def each_year(
    level: Level,
    message: str,
    years: Iterable[int],
    table: str = "",
    analysis: str = "",
    gravity: int = USUAL,
) -> list[Note]:
    return [Note(level, message, int(year), analysis, table, gravity) for year in years]
