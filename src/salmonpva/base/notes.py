"""Notes of whatever was filled, dropped, assumed or skipped."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

Level: TypeAlias = Literal["info", "warning"]
# A warning's gravity: the risk may be too low for it; it may be wrong; or only other figures may.
GRAVE, USUAL, ASIDE = 2, 1, 0
FIRST_PAGE = 3  # it is shown there, however many others there are


@dataclass(frozen=True)
class Note:
    """Something filled, dropped, assumed or skipped. The gravest reach a report's first page.

    A note names its input table but not its row: the last gather looks that up, so that moving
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
