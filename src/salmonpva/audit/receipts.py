"""Each result's SHA-256, noted by the job that wrote it.

The manifest lists these, so that a later run never vouches for a file that was edited in between.
"""

import hashlib
from pathlib import Path

from salmonpva.base.store import write


def sha256(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def receipt(results: Path, path: str) -> Path:
    return results / "work" / "_receipts" / f"{path}.sha256"


def write_receipt(results: Path, path: str) -> None:
    write(receipt(results, path), sha256(results / path))


def sha256_as_written(results: Path, path: str) -> str:
    try:
        return receipt(results, path).read_text(encoding="ascii", errors="replace")
    except FileNotFoundError:  # the job was killed between the file and its receipt
        return sha256(results / path)
