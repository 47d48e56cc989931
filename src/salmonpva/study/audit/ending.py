"""The last two steps of a run: write the manifest, then remove what the study no longer makes."""

import re
import sys
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from salmonpva.base.files import SCRATCH, files_under, is_held, write
from salmonpva.study.audit.ledger import FOLDERS, Ledger
from salmonpva.study.audit.manifest import CONFIG, Provenance, Trail, write_manifest
from salmonpva.study.audit.receipts import Output, publish, read_receipt, receipts_in, write_receipt

STAGED_TRAIL = "work/_study/trail"
# Every work file and log has a key in its name, or in its folder's. The group is the part to keep.
_KEYED = re.compile(
    r"(work/(?:_shared/|_groups/)?[\w-]+/[a-z_]+\.[0-9a-f]{16}(?:\.\d+-of-\d+)?)(?:\.pkl|\.failed|/.+)"
    r"|(?:work/_jobs|logs)/([a-z_]+/[\w+-]+-[0-9a-f]{16})\.(?:done|log|tsv)"
    r"|logs/publish/(.+)\.log"
)


def _listed(ledger: Ledger, made: Provenance, marks: Mapping[str, str]) -> dict[str, Output]:
    copies = {source.copy for source in made.inputs}
    return {path: output for path, output in ledger.outputs(marks).items() if path not in copies}


def seal(folder: str, trail: Trail, fingerprints: Mapping[str, str]) -> None:
    """The copies of the inputs are replaced only now, so a failed run leaves the earlier trail."""
    results = Path(folder)
    staged = {path: results / STAGED_TRAIL / str(place) for place, path in enumerate(trail.files)}
    for path, file in staged.items():
        write(file, trail.files[path])
    publish(results, "audit", staged, fingerprints[CONFIG])
    ledger = Ledger(results)
    outputs = _listed(ledger, trail.provenance, fingerprints)
    write_manifest(results, trail.provenance, outputs, ledger.outdated(fingerprints))


def is_sealed(ledger: Ledger, provenance: Provenance, fingerprints: Mapping[str, str]) -> bool:
    """Whether the manifest already says all that `seal` would."""
    return (
        ledger.manifest is not None
        and all(ledger.is_current(s.copy, fingerprints[CONFIG]) for s in provenance.inputs)
        and ledger.is_current(CONFIG, fingerprints[CONFIG])
        and ledger.manifest.outputs == _listed(ledger, provenance, fingerprints)
        and ledger.outdated(fingerprints).keys() <= ledger.manifest.outdated.keys()
    )


def leftovers(ledger: Ledger, fingerprints: Mapping[str, str], pages: bool) -> list[str]:
    """What the study no longer makes. A run that makes no pages removes none."""
    return [
        path
        for path in ledger.outdated(fingerprints)
        if path not in fingerprints and (pages or not path.startswith("reports/"))
    ]


def tidy(folder: str, fingerprints: Mapping[str, str], pages: bool, kept: Collection[str]) -> None:
    """`kept` names the study's tasks, jobs and publications."""
    ledger = Ledger(results := Path(folder))
    outdated = ledger.outdated(fingerprints)
    edited = ledger.published.keys() - fingerprints.keys() - outdated.keys()
    for path in sorted(edited):
        print(f"{results / path} is out of date, but was edited, so it is kept.", file=sys.stderr)
    gone = leftovers(ledger, fingerprints, pages)
    old = {path for path in ledger.old_files if path.startswith(("work/", "logs/"))}
    for path in (path for top in FOLDERS for path in files_under(results, top)):
        keyed = _KEYED.fullmatch(path)
        if SCRATCH.fullmatch(PurePosixPath(path).name) or (
            keyed[keyed.lastindex or 0] not in kept if keyed else path in old
        ):
            gone.append(path)
    for path in gone:
        _remove(results, path)
    for receipt in receipts_in(results):
        listed = read_receipt(results, receipt)
        left = {p: o for p, o in listed.items() if p not in edited and is_held(results, p)}
        if listed and not left:
            _remove(results, receipt)
        elif left != listed:
            write_receipt(results, receipt, left)


def _remove(results: Path, path: str) -> None:
    """The file, and any folder that it leaves empty."""
    if is_held(results, path):
        (results / path).unlink()
        with suppress(OSError):
            for folder in PurePosixPath(path).parents[:-1]:
                (results / folder).rmdir()
