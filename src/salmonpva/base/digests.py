"""Digests of plain data, which depend on its content alone."""

import dataclasses
import hashlib
from collections.abc import Iterator

import numpy as np


def digest(*values: object) -> str:
    """A SHA-256 of numbers, text, arrays, and containers and dataclasses of them."""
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
