"""Writing files whole or not at all, and the form in which jobs pass objects on."""

import dataclasses
import hashlib
import io
import os
import pickle
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

_NUMPY_BUILDERS = {"dtype", "ndarray", "_reconstruct", "_frombuffer", "scalar"}
_SCRATCH = re.compile(r"\.(.+)\.\d+\.partial")


class DamagedFile(Exception):
    """A work file is not what was saved. The message is its path."""


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds."""
    path = Path(path)
    scratch = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(path)
    except OSError as error:
        error.filename = error.filename or str(path)  # a failed write names no file
        raise
    finally:
        scratch.unlink(missing_ok=True)


def unfinished(folder: Path) -> Iterator[tuple[Path, str]]:
    """A folder's scratch files, each with the name that it was to take."""
    for scratch in folder.glob(".*.partial"):
        if found := _SCRATCH.fullmatch(scratch.name):
            yield scratch, found[1]


def write(path: str | Path, content: str | bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def save(value: object, path: str | Path) -> None:
    write(path, zlib.compress(pickle.dumps(value, protocol=5), level=1))


def load(path: str | Path) -> Any:
    try:
        content = zlib.decompress(Path(path).read_bytes())
    except zlib.error:
        raise DamagedFile(path) from None
    return _DataOnly(io.BytesIO(content)).load()


class _DataOnly(pickle.Unpickler):
    """Results get passed around, so a work file may build only arrays and our dataclasses."""

    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if package == "numpy" and name in _NUMPY_BUILDERS:
            return super().find_class(module, name)
        if package == "salmonpva" and dataclasses.is_dataclass(
            found := super().find_class(module, name)
        ):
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
    elif isinstance(value, bytes):
        yield value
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
