"""Work files: named records, such as one for each population, in a NumPy `.npz` archive.

`numpy.load` opens one. The entry `index` is JSON, with the records' names and the file's `sources`.
Entry `0` is the first record as JSON. Its larger arrays are entries of their own, named by their
place in it, such as `0/ensembles/1/inputs/draws/a`. Each table's float columns share one entry.
Nothing is pickled, so a file can run no code.
"""

import dataclasses
import importlib
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from salmonpva.base.files import replacing
from salmonpva.base.tables import ResultTables

_OUR_MODULE = re.compile(r"salmonpva(\.[a-z][a-z_]*)+")
_LONGEST_IN_JSON = 64  # values; an entry of its own costs more time than a short list does


class DamagedFile(Exception):
    """A work file is not what was saved."""

    def __init__(self, path: str | Path) -> None:
        super().__init__(f"{path} is damaged. Delete it, then run the same command again.")


def save(path: str | Path, records: Iterable[tuple[str, Any]], sources: Iterable[str] = ()) -> None:
    """Save records one at a time. `sources` are the digests of the inputs behind them."""
    with (
        replacing(path) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):

        def add(entry: str, values: Any) -> None:
            with archive.open(f"{entry}.npy", "w", force_zip64=True) as file:
                np.save(file, values, allow_pickle=False)

        names: list[str] = []
        for name, record in records:
            entry = str(len(names))
            add(entry, json.dumps(_encoded(record, entry, add)).encode())
            names.append(name)
        add("index", json.dumps({"names": names, "sources": sorted(sources)}).encode())


class WorkFiles(Mapping[str, Any]):
    """The records of some files together, in order of name. Each is read when it is asked for."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        self.sources: set[str] = set()
        self._places: dict[str, tuple[str | Path, int]] = {}
        for path in paths:
            with _opened(path) as archive:
                index = json.loads(archive["index"].item())
                self.sources.update(index["sources"])
                self._places |= {name: (path, place) for place, name in enumerate(index["names"])}

    def __getitem__(self, name: str) -> Any:
        path, place = self._places[name]
        with _opened(path) as archive:
            text = archive[str(place)].item()
            return json.loads(text, object_hook=lambda form: _decoded(form, archive))

    def __contains__(self, name: object) -> bool:
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._places))

    def __len__(self) -> int:
        return len(self._places)


@contextmanager
def _opened(path: str | Path) -> Iterator[Any]:
    try:
        with Path(path).open("rb") as file, np.load(file, allow_pickle=False) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError):
        raise DamagedFile(path) from None


def _encoded(value: Any, place: str, add: Callable[[str, Any], None]) -> Any:
    """Encode a value for JSON. The first key of each JSON object identifies its Python type."""

    def each(items: Iterable[tuple[Any, Any]]) -> list[Any]:
        return [_encoded(item, f"{place}/{key}", add) for key, item in items]

    if isinstance(value, np.ndarray | np.generic | bytes | bytearray):
        if isinstance(value, bytes | bytearray):
            add(place, np.frombuffer(value, np.uint8))
            return {"bytes": place}
        if value.ndim > 1 or value.size > _LONGEST_IN_JSON:
            add(place, value)
            return {"entry": place}
        kind = "array" if isinstance(value, np.ndarray) else "scalar"
        return {kind: value.tolist(), "dtype": value.dtype.str}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        return each(enumerate(value))
    if isinstance(value, tuple):
        return {"tuple": each(enumerate(value))}
    if isinstance(value, dict):
        # Users' own names are no part of an entry's name.
        labels = [k if isinstance(k, str) and k.isidentifier() else n for n, k in enumerate(value)]
        return {
            "keys": each(enumerate(value)),
            "values": each(zip(labels, value.values(), strict=True)),
        }
    if isinstance(value, ResultTables):
        return {
            "paths": list(value.frames),
            "frames": each(value.frames.items()),
            "notes": each(enumerate(value.notes)),
        }
    if isinstance(value, pd.DataFrame):
        floats = value.select_dtypes(float)
        add(place, floats.to_records(index=False) if floats.shape[1] else np.zeros(0))
        others = value.drop(columns=floats.columns).items()
        return {
            "frame": place,
            "dtypes": [[name, str(dtype)] for name, dtype in value.dtypes.items()],
            "others": [[name, v.to_numpy(object, na_value=None).tolist()] for name, v in others],
        }
    if dataclasses.is_dataclass(value):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        name = f"{type(value).__module__}.{type(value).__name__}"
        return {"class": name} | dict(zip(fields, each(fields.items()), strict=True))
    raise TypeError(f"a work file cannot hold a {type(value).__name__}")


def _decoded(form: dict[str, Any], archive: Mapping[str, Any]) -> Any:
    kind, content = next(iter(form.items()))
    match kind:
        case "class":
            return _dataclass(form.pop("class"))(**form)
        case "keys":
            return dict(zip(content, form["values"], strict=True))
        case "paths":
            return ResultTables(dict(zip(content, form["frames"], strict=True)), form["notes"])
        case "frame":
            floats, others = archive[content], dict(form["others"])
            return pd.DataFrame(
                {
                    name: pd.Series(others[name], dtype=dtype) if name in others else floats[name]
                    for name, dtype in form["dtypes"]
                }
            )
        case "tuple":
            return tuple(content)
        case "array":
            return np.array(content, form["dtype"])
        case "scalar":
            return np.array(content, form["dtype"])[()]
        case "entry":
            return archive[content]
        case "bytes":
            return archive[content].tobytes()
    raise ValueError(kind)


@cache
def _dataclass(name: str) -> Any:
    """Results get passed around, so a work file may name only our own dataclasses."""
    module, _, title = name.rpartition(".")
    try:
        found = _OUR_MODULE.fullmatch(module) and getattr(importlib.import_module(module), title)
    except (ImportError, AttributeError):
        found = None
    if not (dataclasses.is_dataclass(found) and found.__module__ == module):
        raise ValueError(name)
    return found
