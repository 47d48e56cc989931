"""Check that a results folder is as the workflow left it, and that it can be reproduced."""

import argparse
from pathlib import Path

from salmonpva import __version__
from salmonpva.base.files import sha256
from salmonpva.base.names import counted
from salmonpva.study.audit.compare import compare, is_report
from salmonpva.study.audit.diff import changed_software
from salmonpva.study.audit.manifest import CONFIG, MANIFEST, Manifest, read_manifest
from salmonpva.study.audit.verify import (
    OTHER_RUN,
    UNLISTED,
    confined_config,
    faulty_files,
    rerun,
    unlisted_files,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, metavar="RESULTS")
    parser.add_argument(
        "--rerun",
        action="store_true",
        help="run the study again from the copies of the inputs, and compare the results",
    )
    parser.add_argument(
        "--trust-templates",
        action="store_true",
        help="for --rerun; draw the reports even if the study has its own templates",
    )
    parser.add_argument("--cores", default="all", metavar="N", help="for --rerun; all by default")


def execute(options: argparse.Namespace) -> int:
    results: Path = options.results
    manifest = read_manifest(results)
    altered = faulty_files(results, manifest)
    _say(*(f"{state}: {path}" for path, state in altered.items()))
    others = [path for path in unlisted_files(results, manifest) if path not in altered]
    _say(*(f"Not a result, and not checked: {path}" for path in others))
    _say(*_verdict(results, manifest, altered))
    if not options.rerun:
        return int(bool(altered))
    copies = {source.copy for source in manifest.inputs}
    if any(path == CONFIG or path in copies for path in altered):
        _say("Nothing was recomputed, because the copies of the inputs are not intact.")
        return 1
    return int(not _reproduces(results, manifest, options) or bool(altered))


def _say(*lines: str) -> None:
    """Print lines with control characters escaped, since they quote an untrusted folder."""
    for line in lines:
        print("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line), flush=True)


def _verdict(results: Path, manifest: Manifest, altered: dict[str, str]) -> list[str]:
    files, unlisted = counted(len(manifest.hashes), "file"), [*altered.values()].count(UNLISTED)
    if not altered:
        return [
            f"All {files} are as they were written by the run that ended {manifest.finished}.",
            f"The manifest's own SHA-256 is {sha256(results / MANIFEST)}.",
        ]
    lines = []
    if OTHER_RUN in altered.values():
        lines.append(
            "This folder is part old and part new: a run made only some of the results, or stopped"
            " early. Run the whole study to fix it."
        )
    elif changed := len(altered) - unlisted:
        lines.append(f"{changed:,} of {files} cannot be trusted. To remake one, delete it and run.")
    if unlisted:
        lines.append(
            f"The manifest does not list {counted(unlisted, 'file')} that a reader would take for a"
            " result. Keep files of your own in another folder."
        )
    return lines


def _reproduces(results: Path, manifest: Manifest, options: argparse.Namespace) -> bool:
    config, no_pages = confined_config(results, manifest), ""
    if not any(map(is_report, manifest.outputs)):
        no_pages = "the manifest lists none."
    elif config.report.templates and not options.trust_templates:
        no_pages = (
            "the study has its own templates, which are programs. If you trust the study's author,"
            " add --trust-templates."
        )
    made = "tables" if no_pages else "tables and reports"
    _say(f"Recomputing the {made} from the copies of the inputs…")
    with rerun(results, manifest, config, options.cores, pages=not no_pages) as fresh:
        found = compare(results, manifest, fresh)
        software = changed_software(manifest, read_manifest(fresh))
    _say(*(f"The software has changed since: {line}" for line in software))
    _say(*found.settings or ["The new run has the same settings and seed."])
    _say(*found.tables or ["The new run gives the same tables."])
    if no_pages:
        _say(f"No report was compared, because {no_pages}")
    else:
        same = f"The new run gives the same reports, in {counted(found.same_reports, 'file')}."
        _say(*found.reports or [same], *found.not_compared)
    if found.differs and (made_by := manifest.software.get("salmonpva")) != __version__:
        _say(
            f"The version differs: salmonpva {made_by} made these results, and this is"
            f" {__version__}. Figures are corrected between versions, as docs/upgrading.md lists,"
            f" which may explain these differences. To find out, verify with {made_by}."
        )
    return not found.differs
