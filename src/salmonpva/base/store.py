"""The form in which jobs pass objects on, and digests of those objects."""

import dataclasses
import hashlib
import io
import pickle
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from salmonpva.base.files import write

_OUR_MODULE = re.compile(r"salmonpva(\.[a-z][a-z_]*)+")


class DamagedFile(Exception):
    """A work file is not what was saved. The message is its path."""


def save(value: object, path: str | Path) -> None:
    content = io.BytesIO()
    _Plain(content, protocol=5).dump(value)
    write(path, zlib.compress(content.getbuffer(), level=1))


def load(path: str | Path) -> Any:
    try:
        content = zlib.decompress(Path(path).read_bytes())
    except zlib.error:
        raise DamagedFile(path) from None
    return _DataOnly(io.BytesIO(content)).load()


class _Plain(pickle.Pickler):
    """NumPy's own pickles can build arrays of raw pointers, so ours hold only types and bytes."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            # The order in memory is kept, since the last digit of a sum depends on it.
            order: Any = "F" if value.flags.f_contiguous else "C"
            shape = value.shape if isinstance(value, np.ndarray) else None
            return _array, (bytearray(value.tobytes(order)), value.dtype.str, shape, order)
        return NotImplemented


def _array(content: bytearray, kind: str, shape: tuple[int, ...] | None, order: Any) -> Any:
    values = np.frombuffer(content, str(kind))  # this refuses Python objects
    return values[0] if shape is None else values.reshape(shape, order=order)


class _DataOnly(pickle.Unpickler):
    """Results get passed around, so a work file may build only arrays and our dataclasses."""

    def find_class(self, module: str, name: str) -> Any:
        if _OUR_MODULE.fullmatch(module) and name.isidentifier():
            found = super().find_class(module, name)
            if found is _array or (dataclasses.is_dataclass(found) and found.__module__ == module):
                return found
        raise pickle.UnpicklingError(f"a work file may not refer to {module}.{name}")


def digest(*values: object) -> str:
    """A SHA-256 of plain data that depends on its content alone, which a pickle's would not."""
    hasher = hashlib.sha256()
    for piece in _pieces(values):
        hasher.update(len(piece).to_bytes(8) + piece)
    return hasher.hexdigest()


def _pieces(value: object) -> Iterator[bytes]:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int | float):
        yield repr(value).encode()
    elif isinstance(value, bytes | bytearray):
        yield bytes(value)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode()
        # Not-a-number has many bit patterns.
        yield (
            np.where(np.isnan(value), np.nan, value) if value.dtype.kind == "f" else value
        ).tobytes()
    elif isinstance(value, dict):
        yield from _pieces(list(value.items()))
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}".encode()
        for item in value:
            yield from _pieces(item)
    elif dataclasses.is_dataclass(value):
        yield type(value).__name__.encode()
        yield from _pieces([getattr(value, field.name) for field in dataclasses.fields(value)])
    else:
        raise TypeError(f"cannot digest a {type(value).__name__}")
