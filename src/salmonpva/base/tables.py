"""Result rows on their way to the tables and the report."""

import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from salmonpva.base.arrays import Floats

Row: TypeAlias = dict[str, Any]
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


@dataclass
class Tables:
    """Named tables, each a list of parts. In a part, an array is a column and a scalar repeats."""

    parts: dict[str, list[Row]] = field(default_factory=dict)

    def add(self, table: str, /, **columns: Any) -> None:
        self.parts.setdefault(table, []).append(columns)

    def note(self, *notes: Note) -> None:
        for note in notes:
            self.add("notes", **asdict(note))

    def extend(self, other: "Tables") -> None:
        for table, parts in other.parts.items():
            self.parts.setdefault(table, []).extend(parts)

    def rows(self, table: str, /, **where: Any) -> list[Row]:
        """The rows that match `where`, in the order they were added. What is unknown is None."""
        found: list[Row] = []
        for part in self.parts.get(table, ()):
            varying = [name for name, value in part.items() if _is_column(value)]
            if any(part.get(name) != where[name] for name in where if name not in varying):
                continue
            fixed = {name: _plain(value) for name, value in part.items() if name not in varying}
            if not varying:
                found.append(fixed)
                continue
            columns = [_plain_column(np.asarray(part[name])) for name in varying]
            rows = [
                fixed | dict(zip(varying, cells, strict=True))
                for cells in zip(*columns, strict=True)
            ]
            for name in where.keys() & varying:
                rows = [row for row in rows if row[name] == where[name]]
            found += rows
        return found

    def row(self, table: str, /, **where: Any) -> Row | None:
        return next(iter(self.rows(table, **where)), None)


def column(rows: list[Row], name: str) -> Floats:
    """One numeric column, with NaN where a value is unknown."""
    return np.array([row.get(name) for row in rows], dtype=float)


def distinct(rows: Iterable[Row], name: str) -> list[Any]:
    return list(dict.fromkeys(row[name] for row in rows))


def _is_column(value: object) -> bool:
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _plain_column(values: NDArray[Any]) -> Iterable[Any]:
    kind = values.dtype.kind
    ready = kind in "biuU" or (kind == "f" and np.isfinite(values).all())
    return values.tolist() if ready else map(_plain, values.tolist())


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True)
class Schema:
    name: str
    columns: str  # separated by spaces; those before the bar identify a row, and order the rows
    description: str
    folder: str = ""  # under `tables/`

    @property
    def names(self) -> list[str]:
        return self.columns.replace("|", " ").split()

    @property
    def keys(self) -> list[str]:
        return self.columns.partition("|")[0].split()

    @property
    def owner(self) -> str:
        """The column that names whose rows they are."""
        return "group" if "group" in self.keys else "population"

    @property
    def path(self) -> str:
        return f"{self.folder}/{self.name}.csv".lstrip("/")


def figure(name: str, columns: str, description: str) -> Schema:
    """The numbers behind a figure, so that a report shows nothing that no table holds."""
    return Schema(name, columns, description, folder="figures")
