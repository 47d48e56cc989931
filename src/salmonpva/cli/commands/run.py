"""Run a study in this folder. Options after the config go to Snakemake."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from salmonpva.config.load import read_yaml
from salmonpva.pipeline.home import HOME, default_config
from salmonpva.pipeline.job import disk_advice

_SETS_CORES = ("-c", "--cores", "-j", "--jobs", "--profile", "--workflow-profile")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="[CONFIG] [snakemake options]")


def execute(options: argparse.Namespace) -> int:
    words: list[str] = options.words
    named = bool(words) and words[0].lower().endswith((".yaml", ".yml", ".json"))
    parser = argparse.ArgumentParser("salmonpva run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, default=[])
    given, rest = parser.parse_known_args(words[named:])
    configs = [*map(Path, words[:named]), *given.configfile] or [default_config()]
    for config in configs:
        read_yaml(config)  # Snakemake would answer a missing or broken file with a traceback
    ours = ["--configfile", *map(str, configs), "--snakefile", str(HOME / "Snakefile")]
    if not any(word.startswith(_SETS_CORES) for word in rest):
        ours = ["--cores", "all", *ours]
    if not any(word.startswith(("-d", "--directory")) for word in rest):
        _require_room()
    os.execv(sys.executable, [sys.executable, "-P", "-m", "snakemake", *ours, *rest])


def _require_room() -> None:
    """Snakemake writes here before it reads the study, and meets a full disk with a traceback."""
    try:
        with tempfile.TemporaryFile(dir=".") as probe:
            probe.write(bytes(1 << 15))
    except OSError as error:
        error.filename = None  # the probe's own name would mean nothing
        sys.exit(disk_advice(error, Path.cwd()))
