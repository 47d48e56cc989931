"""Copies of the very bytes that a study read, and a config that runs on those copies."""

import hashlib
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from salmonpva.base.faults import InputError, refuse
from salmonpva.data.read.sheets import read_bytes
from salmonpva.study.audit.manifest import CONFIG, Input, Provenance, Trail
from salmonpva.study.audit.settings import config_text, named_paths, resolved, stated
from salmonpva.study.plan import Study, plan_study
from salmonpva.study.settings import StudyConfig
from salmonpva.study.templates import KEPT, template_files

_HEADING = "# The study, on the copies of its inputs. Copy it and inputs/, then: salmonpva run\n"


def plan_and_keep(config: StudyConfig) -> tuple[Study, dict[str, bytes]]:
    """The study, and the content of each file that it read."""
    before = {}
    for _, file in named_paths(config):
        with suppress(InputError):  # planning reports it, along with every other error
            before[file] = read_bytes(file)
    study = plan_study(config)
    contents = {file: read_bytes(file) for file in study.inputs}
    for file, content in contents.items():
        if before.get(file, content) != content:
            raise refuse("it changed while it was being read", "Run the study again.", file)
    return study, before | contents


def trail_of(config: StudyConfig, contents: dict[str, bytes], software: dict[str, str]) -> Trail:
    named = list(named_paths(config))
    moved = _copy_names(file for _, file in named if file in contents)
    copies = {
        copy: (file, [key for key, path in named if path == file]) for file, copy in moved.items()
    }
    if templates := config.report.templates:
        found = template_files(templates)
        files_now = {*found.templates.values(), *found.assets.values()}
        if files_now | moved.keys() != contents.keys():
            raise refuse("it changed while it was being read", "Run the study again.", templates)
        own = {re.sub("[{}]", "_", name): file for name, file in found.templates.items()}
        for name, file in (own | found.assets).items():
            copies[f"{KEPT}/{name}"] = (file, ["report.templates"])
        moved[templates] = KEPT
    order = {file: place for place, file in enumerate(contents)}
    inputs = [
        Input(file, f"audit/{copy}", hashlib.sha256(contents[file]).hexdigest(), keys)
        for copy, (file, keys) in sorted(copies.items(), key=lambda item: order[item[1][0]])
    ]
    files = {source.copy: contents[source.file] for source in inputs}
    return Trail(
        Provenance(config.seed, software, resolved(config), stated(config), inputs),
        files | {CONFIG: (_HEADING + config_text(config, moved)).encode()},
    )


def _copy_names(files: Iterable[str]) -> dict[str, str]:
    """Name the copies so that any file system accepts them, even one that ignores case."""
    names, taken = {}, {KEPT}
    for file in dict.fromkeys(files):
        plain = re.sub(r"^\.|[^A-Za-z0-9._-]", "_", Path(file).name[-100:])
        choices = (f"inputs/{n}-{plain}" if n > 1 else f"inputs/{plain}" for n in count(1))
        names[file] = next(name for name in choices if name.lower() not in taken)
        taken.add(names[file].lower())
    return names
