"""Read the study for the Snakefile, guard its results folder during a run, and end the run."""

import json
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import BaseFileLock, FileLock, Timeout

from salmonpva.base.config_files import as_written, default_config, merged, read_yaml
from salmonpva.base.faults import InputError
from salmonpva.base.files import disk_advice
from salmonpva.base.names import counted
from salmonpva.base.store import DamagedFile, WorkFiles
from salmonpva.pages.pdf_support import NO_PDF
from salmonpva.study.audit.ledger import LOCK, Ledger
from salmonpva.study.report.closing import closing_summary
from salmonpva.study.settings import checked
from salmonpva.workflow.files import StudyFiles
from salmonpva.workflow.home import CONFIGS

_STANDALONE = "salmonpva_standalone"  # the key of workflow/standalone.yaml
_locks: list[BaseFileLock] = []  # held until the process ends


@contextmanager
def plain_errors() -> Iterator[None]:
    """Exit with a plain message on input and disk errors, in place of a traceback."""
    try:
        yield
    except (InputError, DamagedFile) as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(disk_advice(error, Path.cwd()))


@plain_errors()
def read_study(config: Mapping[str, Any], files: Sequence[Any]) -> StudyFiles:
    """Load the study, or exit on bad input. `files` are the config files that Snakemake read."""
    if _STANDALONE not in config:
        return StudyFiles(checked(as_written(config, files), files))
    files = json.loads(os.environ.get(CONFIGS, "[]")) or [default_config()]
    overrides = {key: value for key, value in config.items() if key != _STANDALONE}
    return StudyFiles(checked(merged(*(read_yaml(Path(f)) for f in files), overrides), files))


def find_python_by_path() -> None:
    """Snakemake starts each script with Python's path unquoted, which fails if it has a space."""
    if re.search(r"[^\w./\\:-]", sys.executable):
        python = Path(sys.executable)
        os.environ["PATH"] = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        sys.executable = python.name


@plain_errors()
def check_folder(study: StudyFiles) -> None:
    """Refuse to write over a file of the user's, or through a link."""
    paths = sorted(study.expected.results)
    if faults := Ledger(study.results).in_the_way(paths, study.plan.inputs):
        raise InputError(faults)


@plain_errors()
def lock_folder(study: StudyFiles) -> None:
    """Lock the results folder with an OS lock, which unlike Snakemake's ends with the process."""
    (study.results / LOCK).parent.mkdir(parents=True, exist_ok=True)
    try:
        _locks.append(FileLock(study.results / LOCK))
        _locks[-1].acquire(blocking=False)
    except Timeout:
        sys.exit(
            f"Another run is writing to {study.results}. Wait for it to end, or stop it, then run"
            " the same command again."
        )
    except NotImplementedError:
        print(f"{study.results} is on a disk without locks, so start no second run there.")


@plain_errors()
def print_closing_lines(study: StudyFiles) -> None:
    """Print the closing summary, but only if the tables are up to date."""
    current = {study.results / p for p in Ledger(study.results).current(study.expected.digests)}
    files, index = study.of(study.plan.assessments, "summaries"), study.results / "index.html"
    if not (current.issuperset(study.tables) and all(file.exists() for file in files)):
        return
    cautions = [NO_PDF] if index in current and "pdf" not in study.formats else []
    if old := [page for page in study.pages if page not in current and page.exists()]:
        cautions.append(
            f"The reports are older than the tables: {counted(len(old), 'file')}, such as"
            f" {old[-1]}, may be out of date. Run the whole study to renew them."
        )
    opening = index if index in current else study.results / "tables"
    print(closing_summary(study.plan, WorkFiles(files).values(), opening, cautions), flush=True)
