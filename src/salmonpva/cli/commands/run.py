"""Run a study in this folder. Options after the config go to Snakemake."""

import argparse
import os
import sys

from salmonpva.config.load import load_config
from salmonpva.pipeline.home import HOME, default_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="[CONFIG] [snakemake options]")


def execute(options: argparse.Namespace) -> int:
    words: list[str] = options.words
    named = bool(words) and words[0].lower().endswith((".yaml", ".yml", ".json"))
    config, rest = (words[0], words[1:]) if named else (str(default_config()), words)
    command = [sys.executable, "-m", "snakemake", *rest, "--snakefile", str(HOME / "Snakefile")]
    if not any(word.startswith("--configfile") for word in rest):
        load_config([config])  # Snakemake would answer a missing or broken file with a traceback
        command += ["--configfile", config]
    if not any(word.startswith(("-c", "--cores", "-j", "--jobs")) for word in rest):
        command += ["--cores", "all"]
    os.execv(sys.executable, command)
