"""Check a results folder against its manifest, and run its study again."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from salmonpva.base.files import files_under, is_held, sha256, write
from salmonpva.study.audit.compare import INDEX, originals
from salmonpva.study.audit.manifest import CONFIG, MANIFEST, AuditError, Manifest
from salmonpva.study.audit.receipts import read_receipts
from salmonpva.study.audit.settings import config_text, named_paths
from salmonpva.study.settings import StudyConfig, load_config

OTHER_RUN, UNLISTED = "From another run", "Not from this run"
# What file browsers and spreadsheets leave beside the files that they show.
_LITTER = re.compile(r"\..*|~\$.*|Thumbs\.db|desktop\.ini", re.DOTALL)
# A file that a reader would take for a result, or an auditor for part of the trail.
_RESULT = re.compile(r"index\.html|audit/.+|(tables|reports)/.+\.(csv|html?|pdf)", re.I | re.DOTALL)


def faulty_files(results: Path, manifest: Manifest) -> dict[str, str]:
    """Each file that is not as the manifest lists it, and each unlisted result, with its state."""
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
    unlisted = filter(_RESULT.fullmatch, unlisted_files(results, manifest))
    return faults | {path: UNLISTED for path in unlisted if path not in faults}


def unlisted_files(results: Path, manifest: Manifest) -> list[str]:
    found = {
        path
        for folder in (INDEX, "tables", "reports", "audit")
        for path in files_under(results, folder)
        if not _LITTER.fullmatch(Path(path).name)
    }
    return sorted(found - manifest.hashes.keys() - {MANIFEST})


@contextmanager
def rerun(
    results: Path, manifest: Manifest, config: StudyConfig, cores: str, pages: bool
) -> Iterator[Path]:
    """Yield new results, made in a scratch folder from nothing but the copies of the inputs.

    Python and Snakemake both obey files at the top of the folder that they start in. So the copies
    go under `inputs/`, and the only file at the top is a config that we have checked and rewritten.
    """
    with tempfile.TemporaryDirectory(prefix="salmonpva-") as scratch:
        for copy, name in ((s.copy, s.copy.removeprefix("audit/")) for s in manifest.inputs):
            write(Path(scratch, name), (results / copy).read_bytes())
        write(Path(scratch, "config.yaml"), config_text(config, {}))
        words = ["all" if pages else "tables", "--cores", cores, "--profile", "none"]
        done = subprocess.run(
            [sys.executable, "-P", "-m", "salmonpva", "run", "config.yaml", *words],
            cwd=scratch,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
            errors="replace",
        )
        if done.returncode:
            raise AuditError(f"{done.stdout}\nThe study could not be run again from its copies.")
        yield Path(scratch, "results")


def confined_config(results: Path, manifest: Manifest) -> StudyConfig:
    """Load the audit folder's config. Raise AuditError if it names any file but the copies."""
    config, copies = load_config([results / CONFIG]), originals(manifest)
    for key, path in named_paths(config):
        is_folder = key == "report.templates" and any(c.startswith(f"{path}/") for c in copies)
        if path not in copies and not is_folder:
            raise AuditError(
                f"Nothing was recomputed, because '{key}' in {CONFIG} names {path!r}, which is not"
                " one of the copies of the inputs. Do not trust this folder."
            )
    return config
