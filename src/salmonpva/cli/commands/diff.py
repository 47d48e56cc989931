"""Say which data, settings and software differ between two results, and which risks moved."""

import argparse
from pathlib import Path

from salmonpva.study.audit.diff import changed_data, changed_settings, changed_software, moved_risks
from salmonpva.study.audit.manifest import read_manifest

_MOST_LINES = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", type=Path, metavar="OLD")
    parser.add_argument("new", type=Path, metavar="NEW")
    parser.add_argument(
        "--all", action="store_true", help=f"list more than {_MOST_LINES} lines of each kind"
    )


def execute(options: argparse.Namespace) -> int:
    folders = options.old, options.new
    manifests = read_manifest(options.old), read_manifest(options.new)
    sections = {
        "Data": changed_data(folders, manifests),
        "Settings": changed_settings(*manifests),
        "Software": changed_software(*manifests),
        "Risks": moved_risks(folders, manifests),
    }
    for title, lines in sections.items():
        if len(lines) > _MOST_LINES and not options.all:
            lines[_MOST_LINES:] = [f"… and {len(lines) - _MOST_LINES:,} more; --all lists them."]
        print("\n  ".join([title, *(lines or ["No change."])]))
    return 0
