"""What every script shares: its log, the receipts for its results, and its work file."""

import gc
import os
import re
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from salmonpva.audit.receipts import receipt, write_receipt
from salmonpva.base import store


@contextmanager
def logged(snakemake: Any) -> Iterator[None]:
    started = time.perf_counter()
    # Logs and outputs are in different folders of the results.
    results = Path(os.path.commonpath([snakemake.log[0], snakemake.output[0]]))
    paths = [Path(os.path.relpath(file, results)) for file in snakemake.output]
    published = [path.as_posix() for path in paths if path.parts[0] != "work"]
    try:
        with (
            Path(snakemake.log[0]).open("w", encoding="utf-8") as log,
            redirect_stdout(log),
            redirect_stderr(log),
        ):
            for path in published:
                receipt(results, path).unlink(missing_ok=True)
            try:
                yield
            except Exception:
                traceback.print_exc()
                raise
            for path in published:
                write_receipt(results, path)
            print(f"{snakemake.rule} took {time.perf_counter() - started:.2f} s")
    except OSError as error:
        sys.exit(disk_advice(error, snakemake.output[0]))
    except store.DamagedFile as error:
        sys.exit(f"{error} is damaged. Delete it, then run the same command again.")
    gc.freeze()  # the process is about to end, and need not search its libraries for garbage


def disk_advice(error: OSError, fallback: str | Path) -> str:
    return (
        f"Could not read or write {error.filename or fallback}: {error.strerror}. "
        "Check the disk's space and permissions, then run the same command again."
    )


def save_work(value: object, path: str) -> None:
    """Save a work file, in place of the same stage's files under other keys.

    The ledger has removed them already, unless it was lost or Snakemake's hooks are off. Were one
    left, going back to old inputs would find it and keep the newer report.
    """
    target = Path(path)
    stage, key = target.name.split(".")[:2]
    outdated = re.compile(rf"{stage}\.(?!{key})[0-9a-f]{{{len(key)}}}(\.\d+-of-\d+)?\.pkl")
    for sibling in target.parent.iterdir():
        if outdated.fullmatch(sibling.name):
            sibling.unlink(missing_ok=True)
    store.save(value, target)
