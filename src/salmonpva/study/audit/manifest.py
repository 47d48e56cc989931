"""`audit/manifest.json`: its form, and how it is written and read."""

import json
import os
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from salmonpva.base.files import is_held, is_inside, write
from salmonpva.study.audit.receipts import Output

FORMAT = 1
MANIFEST, CONFIG = "audit/manifest.json", "audit/config.yaml"
COPIES = "audit/inputs/"


class AuditError(Exception):
    """The audit trail cannot be used. The message says why, and what to do."""


@dataclass(frozen=True)
class Input:
    file: str  # as the config names it
    copy: str  # the copy's path, relative to the results folder
    sha256: str
    named_by: list[str]  # the settings that name this file


@dataclass(frozen=True)
class Provenance:
    """What is known before any job runs."""

    seed: int
    software: dict[str, str]
    settings: dict[str, Any]  # with the defaults filled in
    stated: dict[str, Any]  # only what the user wrote
    inputs: list[Input]


@dataclass(frozen=True)
class Trail:
    provenance: Provenance
    files: dict[str, bytes]  # the copies of the inputs and the config, by path in the results


@dataclass(frozen=True, kw_only=True)
class Manifest(Provenance):
    finished: str
    outputs: dict[str, Output]
    outdated: dict[str, Output] = field(default_factory=dict)  # what earlier runs had left

    @property
    def hashes(self) -> dict[str, str]:
        copies = {source.copy: source.sha256 for source in self.inputs}
        return copies | {path: output.sha256 for path, output in self.outputs.items()}


def write_manifest(
    results: Path, provenance: Provenance, outputs: dict[str, Output], outdated: dict[str, Output]
) -> None:
    finished = datetime.now(UTC).isoformat(timespec="seconds")
    manifest = Manifest(**vars(provenance), finished=finished, outputs=outputs, outdated=outdated)
    text = json.dumps({"format": FORMAT} | asdict(manifest), indent=2, ensure_ascii=False)
    write(results / MANIFEST, text + "\n")


def read_manifest(results: Path) -> Manifest:
    from pydantic import TypeAdapter  # jobs only write, and start sooner without it

    file = results / MANIFEST
    if os.path.lexists(file) and not is_held(results, MANIFEST):
        raise AuditError(f"{file} is a link, or not an ordinary file, so it is not read.")
    if not file.is_file():
        raise AuditError(
            f"{file} does not exist. Name a study's results folder; if its last run stopped"
            " early, run it again first."
        )
    damaged = AuditError(f"{file} is damaged. Restore it, or delete it and run the study again.")
    try:
        given = json.loads(file.read_bytes())
        if isinstance(given["format"], int) and given["format"] > FORMAT:
            raise AuditError(f"{file} is from a later version of salmonpva. Upgrade to read it.")
        manifest = TypeAdapter(Manifest).validate_python(given)
    except (ValueError, KeyError, TypeError, RecursionError):
        raise damaged from None
    if CONFIG not in manifest.outputs or not all(
        map(is_inside, [*manifest.hashes, *manifest.outdated])
    ):
        raise damaged
    for source in manifest.inputs:
        if not source.copy.startswith(COPIES):
            raise AuditError(
                f"{file} is damaged: it lists {source.copy!r} as an input, but the workflow keeps"
                f" those in {COPIES}. Do not trust this folder."
            )
    return manifest
