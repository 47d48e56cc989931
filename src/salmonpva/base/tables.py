"""The result tables of one population or group, as DataFrames that follow their schemas."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from salmonpva.base.notes import Note
from salmonpva.base.schema import Schema

Row: TypeAlias = dict[str, Any]


class ResultTables:
    """`tables[RISK_TABLE]` is a DataFrame, with no rows until some are added."""

    def __init__(self, frames: Mapping[str, pd.DataFrame] = {}, notes: Iterable[Note] = ()) -> None:
        self._frames, self.notes = dict(frames), list(notes)
        # A DataFrame is slow to grow a row at a time, so additions wait until one is asked for.
        self._waiting: dict[Schema, list[Row]] = {}

    def add(self, schema: Schema, /, **columns: Any) -> None:
        """Add one row; or several, where values are lists or arrays, and the scalars repeat."""
        if unknown := columns.keys() - schema.dtypes.keys():
            raise KeyError(f"the table '{schema.name}' has no columns {sorted(unknown)}")
        if missing := schema.required - columns.keys():
            raise KeyError(f"the table '{schema.name}' needs the columns {sorted(missing)}")
        self._waiting.setdefault(schema, []).append(columns)

    def note(self, *notes: Note) -> None:
        self.notes += notes

    def extend(self, other: "ResultTables") -> None:
        self.notes += other.notes
        for path, frame in other._frames.items():
            _append(self.frames, path, frame)
        for schema, additions in other._waiting.items():
            self._waiting.setdefault(schema, []).extend(additions)

    @property
    def frames(self) -> dict[str, pd.DataFrame]:
        """Each table that was added to, by the path of its file."""
        for schema in list(self._waiting):
            _append(self._frames, schema.path, _frame(schema, self._waiting.pop(schema)))
        return self._frames

    def __getitem__(self, schema: Schema) -> pd.DataFrame:
        return self.frames[schema.path] if schema.path in self.frames else _frame(schema, [])

    def select(self, schema: Schema, /, **where: Any) -> pd.DataFrame:
        """The rows with these values, in the order they were added. None matches a blank."""
        frame = self[schema]
        matches = [_cells(frame[name]) == value for name, value in where.items()]
        return frame[np.all(matches, axis=0)] if matches else frame

    def rows(self, schema: Schema, /, **where: Any) -> list[Row]:
        """Return the rows that `select` would, as dicts with None for a blank."""
        columns = {
            str(name): _cells(values) for name, values in self.select(schema, **where).items()
        }
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def row(self, schema: Schema, /, **where: Any) -> Row | None:
        return next(iter(self.rows(schema, **where)), None)


def _frame(schema: Schema, additions: list[Row]) -> pd.DataFrame:
    """Raises an error for a value that does not fit its column's type. Infinity becomes a blank."""
    sizes = [max((len(v) for v in each.values() if np.ndim(v)), default=1) for each in additions]
    columns = {}
    for name, dtype in schema.dtypes.items():
        kind = object if dtype == "object" else float
        pieces = (np.full(n, row.get(name), kind) for n, row in zip(sizes, additions, strict=True))
        values = np.concatenate([np.zeros(0, kind), *pieces])
        if kind is float:
            values[np.isinf(values)] = np.nan
        elif pd.api.types.infer_dtype(values[pd.notna(values)]) not in ("string", "empty"):
            raise TypeError(f"the column '{name}' of the table '{schema.name}' is for text")
        if name != schema.owner:
            columns[name] = pd.Series(values, dtype=dtype)
    return pd.DataFrame(columns)


def _append(frames: dict[str, pd.DataFrame], path: str, frame: pd.DataFrame) -> None:
    frames[path] = pd.concat([frames[path], frame], ignore_index=True) if path in frames else frame


def _cells(values: pd.Series) -> Any:
    return values.to_numpy(object, na_value=None)
