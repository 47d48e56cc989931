"""Finish a workflow run: check its results, write the manifest, and remove obsolete files."""

import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from salmonpva.base.files import SCRATCH, files_under, is_held, sha256, write
from salmonpva.study.audit.ledger import FOLDERS, Ledger
from salmonpva.study.audit.manifest import CONFIG, AuditError, Trail, write_manifest
from salmonpva.study.audit.receipts import Output

# The work files and logs of this release and of earlier ones. Any other file is the user's.
_OURS = re.compile(
    r"work/.+\.(npz|pkl|failed|done)|work/_receipts/.+\.json|work/_study/tidied"
    r"|work/.+/[a-z_]+\.[0-9a-f]{16}/.+|logs/.+\.(log|tsv)"
)


@dataclass(frozen=True)
class Expected:
    """What a study's results folder should hold. Paths are from that folder."""

    digests: frozenset[str]  # of the study's parts, as the names of work files have them
    results: frozenset[str]
    work: frozenset[str]
    logs: frozenset[str]  # the log files' names, without their suffixes


def vouched_for(ledger: Ledger, expected: Expected, files: Iterable[str]) -> dict[str, Output]:
    """Return the results that were made from the current study. Raise AuditError if any of `files`
    is not among them, or if any result has changed since its job wrote it."""
    current = ledger.current(expected.digests)
    required = {Path(file).relative_to(ledger.results).as_posix() for file in files}
    faults = dict.fromkeys(sorted(required - current.keys()), "is from an earlier run")
    faults |= dict.fromkeys(ledger.changed(expected.digests), "has changed since it was made")
    if faults:
        lines = [f"{ledger.results / path} {fault}." for path, fault in faults.items()]
        advice = (
            "No manifest was written. Delete each, or move it elsewhere to keep it, then run the"
            " same command again."
        )
        if required - current.keys():
            advice += f" If that does not fix it, delete {ledger.results / 'work'} too."
        raise AuditError("\n".join([*lines, advice]))
    return current


def seal(
    ledger: Ledger, expected: Expected, current: dict[str, Output], trail: Trail, fingerprint: str
) -> None:
    """Keep the inputs, and write the manifest."""
    results, made = ledger.results, expected.results
    for path, content in trail.files.items():
        write(results / path, content)
    current = {path: output for path, output in current.items() if path in made}
    current[CONFIG] = Output(sha256(results / CONFIG), fingerprint)
    others = ledger.published.keys() - current.keys() - trail.files.keys()
    outdated = {p: ledger.published[p] for p in sorted(others) if is_held(results, p)}
    outdated = {p: o for p, o in outdated.items() if p in made or ledger.is_unedited(p, o)}
    write_manifest(results, trail.provenance, current, outdated)


def leftovers(ledger: Ledger, expected: Expected, pages: bool) -> list[str]:
    """Results that the study no longer makes. A run that makes no pages removes none."""
    others = sorted(ledger.published.keys() - expected.results)
    return [path for path in others if pages or not path.startswith("reports/")]


def tidy(ledger: Ledger, expected: Expected, gone: list[str]) -> None:
    """Remove the results that are `gone`, and the work files and logs that are not the study's."""
    results, removed = ledger.results, []
    for path in gone:
        if ledger.is_unedited(path, ledger.published[path]):
            removed.append(path)
        else:
            print(
                f"{results / path} is out of date, but was edited, so it is kept.", file=sys.stderr
            )
    for path in (path for top in FOLDERS for path in files_under(results, top)):
        place = PurePosixPath(path)
        is_live = path in expected.work or (
            len(place.parts) == 3 and place.parts[0] == "logs" and place.stem in expected.logs
        )
        is_ours = _OURS.fullmatch(path) or (
            path in ledger.old_files and path.startswith(("work/", "logs/"))
        )
        if SCRATCH.fullmatch(place.name) or (is_ours and not is_live):
            removed.append(path)
    for path in removed:
        _remove(results, path)


def _remove(results: Path, path: str) -> None:
    """Remove the file, and any folder that this leaves empty."""
    if is_held(results, path):
        (results / path).unlink()
        with suppress(OSError):
            for folder in PurePosixPath(path).parents[:-1]:
                (results / folder).rmdir()
