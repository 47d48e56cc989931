"""A commented config that reads the user's own files."""

import textwrap
from pathlib import Path

import yaml

from salmonpva.data.survey import Reading, survey

_TOP = """\
# Written from your files. Check what each column was taken for, and settle any line marked DECIDE.
title: My study
results: results
data:
"""


def config_for(copies: dict[Path, Path]) -> tuple[str, int]:
    """Return a config and its number of doubts. `copies` maps paths in the study to originals."""
    lines, roles, doubts = [], set[str](), 0
    for copy, original in copies.items():
        for reading in survey(str(original)):
            rival = reading.role in roles or ("noaa" in {reading.role, *roles} and bool(roles))
            if rival:
                reading.doubts.append(f"Another file already gives data.{reading.role}. Keep one.")
            lines += _entry(copy, reading, active=bool(reading.role) and not rival)
            roles |= {reading.role} - {""}
            doubts += len(reading.doubts)
    return _TOP.replace("data:", "data:" if roles else "data: {}") + "\n".join(lines) + "\n", doubts


def _entry(file: Path, reading: Reading, active: bool) -> list[str]:
    def comment(text: str) -> list[str]:
        text = "".join(c if c.isprintable() else " " for c in text)
        return textwrap.wrap(text, 98, initial_indent="  # ", subsequent_indent="  #   ")

    lines = ["", *comment(f"{file.name} {reading.keys.get('sheet', '')}")]
    for heading, meaning in reading.taken.items():
        lines += comment(f"- {heading}: {meaning}")
    for doubt in reading.doubts:
        lines += comment(f"DECIDE: {doubt}")
    if reading.role:
        entry = {reading.role: {"file": file.as_posix()} | reading.keys}
        text = yaml.safe_dump(entry, sort_keys=False, allow_unicode=True, width=1000)
        lines += [("  " if active else "  # ") + line for line in text.splitlines()]
    return lines
