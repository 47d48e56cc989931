"""Check a results folder against its manifest, and against a fresh run."""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path

from salmonpva.audit.manifest import CONFIG, AuditError, Manifest, read_manifest
from salmonpva.audit.receipts import sha256

_NOTES = "tables/notes.csv"


def altered_files(results: Path, manifest: Manifest) -> dict[str, str]:
    """Each file that is not as the manifest lists it: 'missing' or 'changed'."""
    return {
        path: "changed" if file.is_file() else "missing"
        for path, expected in manifest.hashes.items()
        if not (file := results / path).is_file() or sha256(file) != expected
    }


def unlisted_files(results: Path, manifest: Manifest) -> list[str]:
    found = {
        file.relative_to(results).as_posix()
        for folder in ("tables", "reports", "audit/inputs")
        for file in (results / folder).rglob("*")
        if file.is_file() and not file.name.startswith(".")
    }
    return sorted(found - manifest.hashes.keys())


@contextmanager
def rerun(results: Path, manifest: Manifest, cores: str) -> Iterator[Path]:
    """Yield new results, made in a scratch folder from nothing but the copies of the inputs."""
    with tempfile.TemporaryDirectory(prefix="salmonpva-") as scratch:
        for path in [CONFIG, *(source.copy for source in manifest.inputs)]:
            Path(scratch, path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(results / path, Path(scratch, path))
        study = Path(scratch, CONFIG).parent
        words = ["tables", "--cores", cores, "--profile", "none", "--config", "results=results"]
        done = subprocess.run(
            [sys.executable, "-m", "salmonpva", "run", *words],
            cwd=study,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        if done.returncode:
            raise AuditError(f"{done.stdout}\nThe study could not be run again from its copies.")
        yield study / "results"


def unreproduced(results: Path, manifest: Manifest, fresh: Path) -> list[str]:
    """How the tables of the fresh run differ from those in the folder."""
    again = read_manifest(fresh)
    problems = []
    if {source.sha256 for source in again.inputs} != {source.sha256 for source in manifest.inputs}:
        problems.append(f"{CONFIG} does not name the inputs that the manifest lists")
    for path in sorted(p for p in {*manifest.outputs, *again.outputs} if p.startswith("tables/")):
        if path not in again.outputs:
            problems.append(f"{path} is not made by the new run")
        elif not (results / path).is_file():
            problems.append(f"{path} is made only by the new run")
        elif sha256(results / path) != again.outputs[path].sha256:
            old, new = _rows(results / path), _rows(fresh / path)
            if path == _NOTES:
                old, new = sorted(_citing(old, {})), sorted(_citing(new, _originals(manifest)))
                if old == new:
                    continue
            rows = [n for n, (a, b) in enumerate(zip_longest(old, new), 1) if a != b]
            where = f" in {len(rows):,} of {len(new):,} rows" if rows else " in its layout"
            problems.append(f"{path} differs from the new run's{where}")
    return problems


def _rows(file: Path) -> list[list[str]]:
    with file.open(encoding="utf-8", errors="replace", newline="") as stream:
        return list(csv.reader(stream))


def _originals(manifest: Manifest) -> dict[str, str]:
    return {source.copy.removeprefix("audit/"): source.file for source in manifest.inputs}


def _citing(rows: list[list[str]], names: dict[str, str]) -> list[list[str]]:
    """Notes cite their files, which the new run knows under the names of the copies."""
    name = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)")
    return [[name.sub(lambda m: names[m[0]], cell).lstrip("'") for cell in row] for row in rows]
