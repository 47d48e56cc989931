"""Which files in a results folder the workflow wrote, and from what. No other file is touched.

All of it is read from the folder, which may be someone else's. So it is believed only of ordinary
files, in the places where the workflow writes.
"""

import json
import os
import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from salmonpva.base.faults import Fault
from salmonpva.base.files import files_under, is_held, sha256
from salmonpva.study.audit.manifest import CONFIG, MANIFEST, AuditError, Manifest, read_manifest
from salmonpva.study.audit.receipts import RECEIPTS, Output, read_receipts

_PUBLISHED = re.compile(r"index\.html|(tables|reports|audit)/.+")
FOLDERS = ("index.html", "tables", "reports", "audit", "work", "logs")
# Folders from before there were JSON receipts have this list, and a `.sha256` for each result.
_OLD_LIST = "work/_study/ledger.json"


class Ledger:
    def __init__(self, results: Path) -> None:
        self.results = results
        self.manifest: Manifest | None = None
        self.old_files = _old_files(results)
        claims = {path: Output(_old_hash(results, path), "") for path in self.old_files}
        with suppress(AuditError):  # an archive may have nothing else
            manifest = self.manifest = read_manifest(results)
            mark = manifest.outputs[CONFIG].fingerprint
            claims |= {source.copy: Output(source.sha256, mark) for source in manifest.inputs}
            claims |= manifest.outputs
            claims |= {p: o for p, o in manifest.outdated.items() if self._is_unedited(p, o)}
        for path, output in read_receipts(results).items():
            # The two differ after part of a run, and after a folder is restored from an archive.
            other = claims.get(path, output)
            if other.sha256 == output.sha256 or not self._is_unedited(path, other):
                claims[path] = output
        self._has_manifest = CONFIG in claims
        self.published = {
            path: output
            for path, output in sorted(claims.items())
            if _PUBLISHED.fullmatch(path) and path != MANIFEST and is_held(results, path)
        }

    def is_current(self, path: str, fingerprint: str) -> bool:
        return path in self.published and self.published[path].fingerprint == fingerprint

    def outputs(self, fingerprints: Mapping[str, str]) -> dict[str, Output]:
        """The files that are as the study now asks."""
        return {p: o for p, o in self.published.items() if o.fingerprint == fingerprints.get(p)}

    def outdated(self, fingerprints: Mapping[str, str]) -> dict[str, Output]:
        """The others. One that the study no longer makes becomes the user's if they edit it."""
        return {
            path: output
            for path, output in self.published.items()
            if output.fingerprint != fingerprints.get(path)
            and (path in fingerprints or self._is_unedited(path, output))
        }

    def in_the_way(self, paths: Collection[str], inputs: Iterable[str]) -> list[Fault]:
        """The user's files that writing these `paths` would lose, and the links it would follow.

        A path may be a folder, in which anything may be written.
        """
        above = {str(folder) for path in paths for folder in PurePosixPath(path).parents}
        faults = [
            Fault(
                "this is a link, or not an ordinary file, and a run would write through it",
                "Remove it. To keep results on another disk, name a folder there as 'results'.",
                str(self.results / path),
            )
            for folder in FOLDERS
            for path in files_under(self.results, folder)
            if (path in above or any(str(p) in paths for p in (path, *PurePosixPath(path).parents)))
            and not is_held(self.results, path)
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

    def _is_unedited(self, path: str, output: Output) -> bool:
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
