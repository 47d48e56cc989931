"""`python -m salmonpva.workflow.publish` moves a task's finished files to their places.

It runs once for each report, so it imports nothing but the standard library.
"""

import os
import sys
from pathlib import Path

from salmonpva.base.files import disk_advice, sha256
from salmonpva.study.audit.receipts import Output, publish, read_receipt, receipt_of


def place(results: Path, name: str, task: str, fingerprint: str, outputs: list[str]) -> None:
    paths = [Path(os.path.relpath(output, results)).as_posix() for output in outputs]
    staged = {path: results / task / path for path in paths}
    if all(file.exists() for file in staged.values()):
        publish(results, name, staged, fingerprint)
        return
    if (note := results / f"{task}.failed").exists():
        sys.exit(f"{results / name} could not be made. {note.read_text(encoding='utf-8')}")
    # Snakemake may ask again for what is in place, after a killed run or when it is forced to.
    receipt = read_receipt(results, receipt_of(name))
    for path in paths:
        file = results / path
        if not file.exists() or receipt.get(path) != Output(sha256(file), fingerprint):
            sys.exit(f"{file} has no new version to take its place. Delete it, and run again.")


if __name__ == "__main__":
    folder, publication, source, mark, *files = sys.argv[1:]
    try:
        place(Path(folder), publication, source, mark, files)
    except OSError as error:
        sys.exit(disk_advice(error, files[0]))
