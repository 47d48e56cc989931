"""Check that a results folder is as the workflow left it, and that it can be reproduced."""

import argparse
from pathlib import Path

from salmonpva import __version__
from salmonpva.base.files import sha256
from salmonpva.base.names import counted
from salmonpva.study.audit.diff import changed_software
from salmonpva.study.audit.manifest import CONFIG, MANIFEST, Manifest, read_manifest
from salmonpva.study.audit.verify import (
    OTHER_RUN,
    faulty_files,
    rerun,
    unlisted_files,
    unreproduced,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, metavar="RESULTS")
    parser.add_argument(
        "--rerun", action="store_true", help="recompute the tables from the copies of the inputs"
    )
    parser.add_argument("--cores", default="all", metavar="N", help="for --rerun; all by default")


def execute(options: argparse.Namespace) -> int:
    results: Path = options.results
    manifest = read_manifest(results)
    altered = faulty_files(results, manifest)
    unlisted = dict.fromkeys(unlisted_files(results, manifest), "Not from this run")
    for path, state in (altered | unlisted | altered).items():
        print(f"{state}: {path if path.isprintable() else repr(path)}")
    files = counted(len(manifest.hashes), "file")
    if OTHER_RUN in altered.values():
        print(
            "This folder is part old and part new: a run made only some of the results, or stopped"
            " early. Run the whole study to mend it."
        )
    elif altered:
        print(f"{len(altered):,} of {files} cannot be trusted. To remake one, delete it and run.")
    else:
        print(f"All {files} are as they were written by the run that ended {manifest.finished}.")
        print(f"The manifest's own SHA-256 is {sha256(results / MANIFEST)}.")
    if not options.rerun:
        return int(bool(altered))
    copies = {source.copy for source in manifest.inputs}
    if any(path == CONFIG or path in copies for path in altered):
        print("Nothing was recomputed, because the copies of the inputs are not intact.")
        return 1
    return int(not _reproduces(results, manifest, options.cores) or bool(altered))


def _reproduces(results: Path, manifest: Manifest, cores: str) -> bool:
    print("Recomputing the tables from the copies of the inputs…", flush=True)
    with rerun(results, manifest, cores) as fresh:
        problems = unreproduced(results, manifest, fresh)
        software = changed_software(manifest, read_manifest(fresh))
    for line in software:
        print(f"The software has changed since: {line}")
    if problems and (made_by := manifest.software.get("salmonpva")) != __version__:
        print(
            f"The version differs: salmonpva {made_by} made these results, and this is"
            f" {__version__}. Figures are corrected between versions, as docs/upgrading.md lists,"
            f" so different tables are to be expected. To reproduce them, install {made_by}."
        )
    else:
        print("\n".join(problems) or "The new run gives the same tables.")
    return not problems
