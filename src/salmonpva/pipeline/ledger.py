"""Which files in a results folder the workflow wrote, and under which key.

Before the first job of a run, every file whose key is no longer the study's is removed. So the
folder never mixes two versions of a study, and a table or report that exists is right, however a
run ends. A file that is not in the ledger is never touched.
"""

import json
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from salmonpva.audit.manifest import MANIFEST, AuditError, is_inside, read_manifest
from salmonpva.audit.receipts import receipt, sha256, sha256_as_written
from salmonpva.base.faults import Fault
from salmonpva.base.store import unfinished, write

LEDGER = "work/_study/ledger.json"


class Ledger:
    def __init__(self, results: Path) -> None:
        self.results = results
        self.keys: dict[str, str] = {}  # by path, from the results folder
        with suppress(FileNotFoundError, ValueError, AttributeError):
            noted = json.loads((results / LEDGER).read_bytes())
            self.keys = {path: str(key) for path, key in noted.items() if is_inside(path)}
        # An archived folder may have been stripped of its work files.
        with suppress(AuditError):
            manifest = read_manifest(results)
            self.keys = dict.fromkeys([MANIFEST, *manifest.hashes], "") | self.keys
            self.keys |= {path: output.fingerprint for path, output in manifest.outputs.items()}

    def in_the_way(self, published: Collection[str], inputs: Iterable[str]) -> list[Fault]:
        """The user's files that a run would overwrite or remove."""
        ours = {(self.results / path).resolve() for path in [*published, *self.keys]}
        faults = [
            Fault(
                "this input is also one of the study's results, which a run replaces",
                "Copy it out of the results folder, and name the copy.",
                file,
            )
            for file in inputs
            if Path(file).resolve() in ours
        ]
        return faults or [
            Fault(
                "a result belongs here, but the workflow has no record of writing this file",
                "Move it or delete it, or choose another folder for 'results'.",
                str(self.results / path),
            )
            for path in published
            if path not in self.keys and (self.results / path).exists()
        ]

    def sweep(self, current: Collection[str], published: Collection[str]) -> list[str]:
        """Remove what has none of the `current` keys. Gives the edited files that are spared."""
        spared = []
        for path in [path for path, key in self.keys.items() if key not in current]:
            if path not in published and self._was_edited(path):
                spared.append(path)
            else:
                self.remove(path)
            self.remove(receipt(Path(), path).as_posix())
            del self.keys[path]
        return spared

    def note(self, keys: Mapping[str, str]) -> None:
        """Record files before they are written, so that a killed run leaves none unrecorded."""
        self.keys |= keys
        write(self.results / LEDGER, json.dumps(self.keys, indent=0))

    def clear_unfinished(self) -> None:
        """Remove the scratch files that a killed job left."""
        paths = {LEDGER, *self.keys, *(receipt(Path(), path).as_posix() for path in self.keys)}
        for folder in {PurePosixPath(path).parent for path in paths}:
            for scratch, name in unfinished(self.results / folder):
                if str(folder / name) in paths:
                    scratch.unlink(missing_ok=True)

    def remove(self, path: str) -> None:
        """The file, and any folder that it leaves empty."""
        if (self.results / path).is_file():
            (self.results / path).unlink()
            with suppress(OSError):
                for folder in Path(path).parents[:-1]:
                    (self.results / folder).rmdir()

    def _was_edited(self, path: str) -> bool:
        file = self.results / path
        return (
            file.is_file()
            and receipt(self.results, path).exists()
            and sha256(file) != sha256_as_written(self.results, path)
        )
