"""What every script shares: its log, and the saving of its work file."""

import re
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from salmonpva.base import store


@contextmanager
def logged(snakemake: Any) -> Iterator[None]:
    started = time.perf_counter()
    try:
        with (
            Path(snakemake.log[0]).open("w", encoding="utf-8") as log,
            redirect_stdout(log),
            redirect_stderr(log),
        ):
            try:
                yield
            except Exception:
                traceback.print_exc()
                raise
            print(f"{snakemake.rule} took {time.perf_counter() - started:.2f} s")
    except OSError as error:
        sys.exit(
            f"Could not read or write {error.filename or snakemake.output[0]}: {error.strerror}. "
            "Check the disk's space and permissions, then run the same command again."
        )


def save_work(value: object, path: str) -> None:
    """Save a work file, in place of the same stage's files under other keys.

    Were an old one left, going back to old inputs would find it and keep the newer report.
    """
    target = Path(path)
    stage, key = target.name.split(".")[:2]
    outdated = re.compile(rf"{stage}\.(?!{key})[0-9a-f]{{{len(key)}}}(\.\d+-of-\d+)?\.pkl")
    for sibling in target.parent.iterdir():
        if outdated.fullmatch(sibling.name):
            sibling.unlink(missing_ok=True)
    store.save(value, target)
