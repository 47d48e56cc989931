"""Run a study in this folder. Options after the config go to Snakemake."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from salmonpva.base.faults import refuse
from salmonpva.base.names import suggest
from salmonpva.config.load import read_yaml
from salmonpva.pipeline.home import HOME, default_config
from salmonpva.pipeline.job import disk_advice

_SETS_CORES = ("-c", "--cores", "-j", "--jobs", "--profile")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="[CONFIG] [snakemake options]")


def execute(options: argparse.Namespace) -> int:
    words: list[str] = options.words
    named = bool(words) and words[0].lower().endswith((".yaml", ".yml", ".json"))
    parser = argparse.ArgumentParser("salmonpva run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, default=[])
    parser.add_argument("--workflow-profile")
    given, rest = parser.parse_known_args(words[named:])
    configs = [*map(Path, words[:named]), *given.configfile] or [default_config()]
    for config in configs:
        read_yaml(config)  # Snakemake would answer a missing or broken file with a traceback
    ours = ["--configfile", *map(str, configs), "--snakefile", str(HOME / "Snakefile")]
    if given.workflow_profile:
        ours = ["--workflow-profile", _profile(given.workflow_profile), *ours]
    if given.workflow_profile in (None, "none", "default") and not any(
        word.startswith(_SETS_CORES) for word in rest
    ):
        ours = ["--cores", "all", *ours]
    if not any(word.startswith(("-d", "--directory")) for word in rest):
        _require_room()
    os.execv(sys.executable, [sys.executable, "-P", "-m", "snakemake", *ours, *rest])


def _profile(name: str) -> str:
    """Snakemake would take any folder of this name, and pass over a mistyped one in silence."""
    if name == "none":
        return name
    for path in (Path(name), Path("profiles", name), HOME / "profiles" / name):
        if path.is_file() or any(any(path.glob(f"{s}*.yaml")) for s in ("profile", "config")):
            return str(path)
    known = {each.name for top in (Path(), HOME) for each in top.glob("profiles/*/")}
    raise refuse(f"there is no workflow profile '{name}'", suggest(name, known))


def _require_room() -> None:
    """Snakemake writes here before it reads the study, and meets a full disk with a traceback."""
    try:
        with tempfile.TemporaryFile(dir=".") as probe:
            probe.write(bytes(1 << 15))
    except OSError as error:
        error.filename = None  # the probe's own name would mean nothing
        sys.exit(disk_advice(error, Path.cwd()))
