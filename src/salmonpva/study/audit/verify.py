"""Check a results folder against its manifest, and against a fresh run."""

import csv
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path

from salmonpva.base.files import files_under, is_held, sha256, write
from salmonpva.study.audit.manifest import CONFIG, MANIFEST, AuditError, Manifest, read_manifest
from salmonpva.study.audit.receipts import read_receipts
from salmonpva.study.audit.settings import config_text, named_paths
from salmonpva.study.settings import load_config

OTHER_RUN = "From another run"
_NOTES = "tables/notes.csv"


def faulty_files(results: Path, manifest: Manifest) -> dict[str, str]:
    """Each file that is not as the manifest lists it, with what is wrong."""
    receipts, faults = read_receipts(results), {}
    for path in dict.fromkeys([*manifest.hashes, *manifest.outdated, *receipts]):
        expected = manifest.hashes.get(path)
        found = sha256(results / path) if is_held(results, path) else None
        if found == expected:
            continue
        if found is None:
            faults[path] = "Not an ordinary file" if os.path.lexists(results / path) else "Missing"
        elif any(
            path in own and own[path].sha256 == found for own in (manifest.outdated, receipts)
        ):
            faults[path] = OTHER_RUN
        elif expected:
            faults[path] = "Changed"
    return faults


def unlisted_files(results: Path, manifest: Manifest) -> list[str]:
    found = {
        path
        for folder in ("tables", "reports", "audit")
        for path in files_under(results, folder)
        if not Path(path).name.startswith(".")
    }
    return sorted(found - manifest.hashes.keys() - {MANIFEST})


@contextmanager
def rerun(results: Path, manifest: Manifest, cores: str) -> Iterator[Path]:
    """Yield new results, made in a scratch folder from nothing but the copies of the inputs.

    Python and Snakemake both obey files at the top of the folder that they start in. So the copies
    go under `inputs/`, and the only file at the top is a config that we have checked and rewritten.
    """
    config = _confined_config(results, manifest)
    with tempfile.TemporaryDirectory(prefix="salmonpva-") as scratch:
        for copy, name in ((s.copy, s.copy.removeprefix("audit/")) for s in manifest.inputs):
            write(Path(scratch, name), (results / copy).read_bytes())
        write(Path(scratch, "config.yaml"), config)
        words = ["tables", "--cores", cores, "--profile", "none"]
        done = subprocess.run(
            [sys.executable, "-P", "-m", "salmonpva", "run", "config.yaml", *words],
            cwd=scratch,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        if done.returncode:
            raise AuditError(f"{done.stdout}\nThe study could not be run again from its copies.")
        yield Path(scratch, "results")


def _confined_config(results: Path, manifest: Manifest) -> str:
    config, copies = load_config([results / CONFIG]), _originals(manifest)
    for key, path in named_paths(config):
        is_folder = key == "report.templates" and any(c.startswith(f"{path}/") for c in copies)
        if path not in copies and not is_folder:
            raise AuditError(
                f"Nothing was recomputed, because '{key}' in {CONFIG} names {path!r}, which is not"
                " one of the copies of the inputs. Do not trust this folder."
            )
    return config_text(config, {})


def unreproduced(results: Path, manifest: Manifest, fresh: Path) -> list[str]:
    """How the tables of the fresh run differ from those in the folder."""
    again = read_manifest(fresh)
    problems = []
    if {source.sha256 for source in again.inputs} != {source.sha256 for source in manifest.inputs}:
        problems.append(f"{CONFIG} does not name the inputs that the manifest lists")
    for path in sorted(p for p in {*manifest.outputs, *again.outputs} if p.startswith("tables/")):
        if path not in again.outputs:
            problems.append(f"{path} is not made by the new run")
        elif not is_held(results, path):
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
