"""Putting finished files in their places, with a receipt of what each was made from.

The manifest lists the receipts' hashes, so a later run never vouches for a file edited in between.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path

from salmonpva.base.files import files_under, is_held, is_inside, sha256, write

RECEIPTS = "work/_receipts"


@dataclass(frozen=True)
class Output:
    sha256: str
    fingerprint: str  # of the data, settings and code that made it; empty if that is unknown


def receipt_of(name: str) -> str:
    return f"{RECEIPTS}/{name}.json"


def read_receipt(results: Path, receipt: str) -> dict[str, Output]:
    with suppress(ValueError, TypeError, AttributeError, RecursionError):
        if is_held(results, receipt):
            listed = json.loads((results / receipt).read_bytes())
            return {p: Output(*map(str, output)) for p, output in listed.items() if is_inside(p)}
    return {}


def write_receipt(results: Path, receipt: str, outputs: Mapping[str, Output]) -> None:
    write(results / receipt, json.dumps({p: astuple(o) for p, o in outputs.items()}, indent=0))


def receipts_in(results: Path) -> list[str]:
    return [path for path in files_under(results, RECEIPTS) if path.endswith(".json")]


def read_receipts(results: Path) -> dict[str, Output]:
    each = (read_receipt(results, receipt) for receipt in receipts_in(results))
    return {path: output for receipt in each for path, output in receipt.items()}


def publish(results: Path, name: str, staged: Mapping[str, Path], fingerprint: str) -> None:
    """Move each staged file to its path in the results, over any that is there.

    The receipt claims the paths first and vouches for them last. So wherever this is killed, the
    next run knows the files for its own, and makes them again.
    """
    receipt = receipt_of(name)
    earlier = read_receipt(results, receipt)
    hashes = {path: sha256(file) for path, file in staged.items()}
    write_receipt(results, receipt, earlier | {p: Output(h, "") for p, h in hashes.items()})
    for path, file in staged.items():
        (results / path).parent.mkdir(parents=True, exist_ok=True)
        file.replace(results / path)
    write_receipt(
        results, receipt, earlier | {p: Output(h, fingerprint) for p, h in hashes.items()}
    )
