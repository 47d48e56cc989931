"""Record which files in a results folder the workflow wrote. No other file is touched.

The record is read from the folder, which may be someone else's. So it is trusted only for ordinary
files, in the places where the workflow writes.
"""

import json
import os
import re
import stat
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from salmonpva.base.faults import Fault
from salmonpva.base.files import files_under, is_held, sha256
from salmonpva.study.audit.manifest import CONFIG, MANIFEST, AuditError, read_manifest
from salmonpva.study.audit.receipts import RECEIPTS, Output, receipts_in

_PUBLISHED = re.compile(r"index\.html|(tables|reports|audit)/.+")
LOCK = "work/_study/lock"
FOLDERS = ("index.html", "tables", "reports", "audit", "work", "logs")
# Folders from before there were JSON receipts have this list, and a `.sha256` for each result.
_OLD_LIST = "work/_study/ledger.json"


class Ledger:
    def __init__(self, results: Path) -> None:
        self.results = results
        self.old_files = _old_files(results)
        self._receipts = list(receipts_in(results).values())
        listings = [{path: Output(_old_hash(results, path), "") for path in self.old_files}]
        with suppress(AuditError):  # a folder restored from an archive may have only the manifest
            manifest = read_manifest(results)
            listings.append({source.copy: Output(source.sha256, "") for source in manifest.inputs})
            listings.append({p: o for p, o in manifest.outdated.items() if self.is_unedited(p, o)})
            listings.append(manifest.outputs)
        claims: dict[str, Output] = {}
        for listing in [*listings, *(receipt.outputs for receipt in self._receipts)]:
            for path, output in listing.items():
                # Records can disagree after a partial run, or a restore from an archive.
                other = claims.get(path, output)
                if other.sha256 == output.sha256 or not self.is_unedited(path, other):
                    claims[path] = output
        self._has_manifest = CONFIG in claims
        self.published = {
            path: output
            for path, output in sorted(claims.items())
            if _PUBLISHED.fullmatch(path) and path != MANIFEST and is_held(results, path)
        }

    def current(self, digests: Collection[str]) -> dict[str, Output]:
        """The tables and pages that were made from the study whose parts have these digests."""
        return {
            path: output
            for receipt in self._receipts
            if receipt.is_from(digests)
            for path, output in receipt.outputs.items()
            if path in self.published and not path.startswith("audit/")
        }

    def changed(self, digests: Collection[str]) -> list[str]:
        """Return the current results that have changed since their jobs wrote them."""
        return [p for p, output in self.current(digests).items() if not self.is_unedited(p, output)]

    def in_the_way(self, paths: Collection[str], inputs: Iterable[str]) -> list[Fault]:
        """Report the user's files that a run would overwrite, and links it would write through."""
        written = {*paths, *(str(folder) for p in paths for folder in PurePosixPath(p).parents)}
        faults = [
            Fault(
                "this is a link, or not an ordinary file, and a run would write through it",
                "Remove it. To keep results on another disk, name a folder there as 'results'.",
                str(self.results / path),
            )
            for folder in FOLDERS
            for path in files_under(self.results, folder)
            if (path in written or folder in ("work", "logs")) and self._is_linked(path)
        ]
        published = [path for path in paths if _PUBLISHED.fullmatch(path)]
        ours = {os.path.realpath(self.results / path) for path in [*published, *self.published]}
        faults += [
            Fault(
                "this input is also one of the study's results, which a run replaces",
                "Copy it out of the results folder, and name the copy.",
                file,
            )
            for file in inputs
            if os.path.realpath(file) in ours
        ]
        return faults or [
            Fault(
                "a result belongs here, but the workflow has no record of writing this file",
                "Move it or delete it, or choose another folder for 'results'.",
                str(self.results / path),
            )
            for path in published
            if not (self._has_manifest if path == MANIFEST else path in self.published)
            and (self.results / path).exists()
        ]

    def _is_linked(self, path: str) -> bool:
        """Whether this is not a regular file, or is a lock or log that has a hard link."""
        in_place = path == LOCK or path.startswith("logs/")
        with suppress(FileNotFoundError):  # a run that is under way may have just removed it
            status = (self.results / path).lstat()
            return not stat.S_ISREG(status.st_mode) or (in_place and status.st_nlink > 1)
        return False

    def is_unedited(self, path: str, output: Output) -> bool:
        return is_held(self.results, path) and sha256(self.results / path) == output.sha256


def _old_files(results: Path) -> list[str]:
    with suppress(ValueError, TypeError, RecursionError):
        if is_held(results, _OLD_LIST):
            listed = list(map(str, json.loads((results / _OLD_LIST).read_bytes())))
            return [*listed, *(f"{RECEIPTS}/{path}.sha256" for path in listed), _OLD_LIST]
    return []


def _old_hash(results: Path, path: str) -> str:
    receipt = f"{RECEIPTS}/{path}.sha256"
    is_there = is_held(results, receipt)
    return (results / receipt).read_text(encoding="ascii", errors="replace") if is_there else ""
