"""What each job wrote among the results, and from what.

The manifest lists the receipts' hashes, so a later run never vouches for a file edited in between.
"""

import json
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import astuple, dataclass
from pathlib import Path

from salmonpva.base.files import files_under, is_held, is_inside, sha256, write

RECEIPTS = "work/_receipts"


@dataclass(frozen=True)
class Output:
    sha256: str
    fingerprint: str  # of the data, settings and code that made it; empty if that is unknown


@dataclass(frozen=True)
class Receipt:
    outputs: dict[str, Output]  # by path from the results folder
    sources: frozenset[str] = frozenset()  # the digests of the study's parts that they came from

    def is_from(self, digests: Collection[str]) -> bool:
        return bool(self.sources) and self.sources.issubset(digests)


def read_receipt(results: Path, path: str) -> Receipt:
    """Read a receipt. An unreadable one is empty, and those of earlier releases have no sources."""
    with suppress(ValueError, TypeError, AttributeError, RecursionError):
        if is_held(results, path):
            listed = json.loads((results / path).read_bytes())
            sources = frozenset(listed.pop("sources", ()))
            outputs = {p: Output(*map(str, output)) for p, output in listed.items() if is_inside(p)}
            return Receipt(outputs, sources)
    return Receipt({})


def receipts_in(results: Path) -> dict[str, Receipt]:
    paths = sorted(path for path in files_under(results, RECEIPTS) if path.endswith(".json"))
    return {path: read_receipt(results, path) for path in paths}


def read_receipts(results: Path) -> dict[str, Output]:
    return {p: o for receipt in receipts_in(results).values() for p, o in receipt.outputs.items()}


@contextmanager
def publishing(
    results: Path, receipt: Path, files: list[Path], sources: Collection[str], fingerprint: str
) -> Iterator[None]:
    """List the files in the receipt before they are written, and add their hashes afterwards. If
    the job is killed, the next run then still recognises them as the workflow's."""
    paths = {file.relative_to(results).as_posix(): file for file in files}
    write(receipt, json.dumps(dict.fromkeys(paths, ("", "")), indent=0))
    yield
    outputs = {path: astuple(Output(sha256(file), fingerprint)) for path, file in paths.items()}
    write(receipt, json.dumps(outputs | {"sources": sorted(sources)}, indent=0))
