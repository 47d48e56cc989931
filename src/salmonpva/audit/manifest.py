"""`audit/manifest.json`: its form, and how it is written and read."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath
from typing import Any

from salmonpva.audit.receipts import sha256_as_written
from salmonpva.base.store import write

FORMAT = 1
MANIFEST, CONFIG = "audit/manifest.json", "audit/config.yaml"


class AuditError(Exception):
    """The audit trail cannot be used. The message says why, and what to do."""


@dataclass(frozen=True)
class Input:
    file: str  # as the config names it
    copy: str  # from the results folder
    sha256: str
    named_by: list[str]  # the settings


@dataclass(frozen=True)
class Output:
    sha256: str
    fingerprint: str  # of the data, settings and code that made it


@dataclass(frozen=True)
class Provenance:
    """What is known before any job runs."""

    seed: int
    software: dict[str, str]
    settings: dict[str, Any]  # with the defaults
    stated: dict[str, Any]  # without them
    inputs: list[Input]


@dataclass(frozen=True)
class Trail:
    provenance: Provenance
    files: dict[str, bytes]  # the copies of the inputs and the config, by path in the results


@dataclass(frozen=True)
class Manifest(Provenance):
    finished: str
    outputs: dict[str, Output]

    @property
    def hashes(self) -> dict[str, str]:
        copies = {source.copy: source.sha256 for source in self.inputs}
        return copies | {path: output.sha256 for path, output in self.outputs.items()}


def is_inside(path: str) -> bool:
    """Results get passed around, so a path that a folder records must stay within it."""
    parts = PurePosixPath(path).parts
    return bool(parts) and parts[0][0] != "/" and ".." not in parts and "\0" not in path


def write_manifest(results: Path, provenance: Provenance, fingerprints: Mapping[str, str]) -> None:
    """A file in `fingerprints` that was not asked for, and so is absent, is not listed."""
    listed_apart = {MANIFEST, *(source.copy for source in provenance.inputs)}
    manifest = Manifest(
        **vars(provenance),
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
        outputs={
            path: Output(sha256_as_written(results, path), fingerprint)
            for path, fingerprint in sorted(fingerprints.items())
            if path not in listed_apart and (results / path).exists()
        },
    )
    text = json.dumps({"format": FORMAT} | asdict(manifest), indent=2, ensure_ascii=False)
    write(results / MANIFEST, text + "\n")


def read_manifest(results: Path) -> Manifest:
    from pydantic import TypeAdapter  # jobs only write, and start sooner without it

    file = results / MANIFEST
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
    if CONFIG not in manifest.outputs or not all(map(is_inside, manifest.hashes)):
        raise damaged
    return manifest
