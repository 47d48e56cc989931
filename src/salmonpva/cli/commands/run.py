"""Run a study in this folder. Options after the config go to Snakemake."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from salmonpva.base.config_files import default_config, read_yaml
from salmonpva.base.faults import refuse
from salmonpva.base.files import disk_advice
from salmonpva.base.names import suggest
from salmonpva.workflow.home import CONFIGS, HOME

_SETS_CORES = ("-c", "--cores", "-j", "--jobs", "--profile")
_RESULT_SUFFIXES = (".html", ".pdf", ".csv")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="[CONFIG] [snakemake options]")


def execute(options: argparse.Namespace) -> int:
    words: list[str] = options.words
    named = bool(words) and words[0].lower().endswith((".yaml", ".yml", ".json"))
    parser = argparse.ArgumentParser("salmonpva run", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", type=Path, default=[])
    parser.add_argument("--workflow-profile")
    parser.add_argument("--directory", "-d", type=Path)
    given, rest = parser.parse_known_args(words[named:])
    folder = given.directory or Path()
    configs = [_found(path, folder) for path in [*map(Path, words[:named]), *given.configfile]]
    if not configs and not default_config(folder).exists():
        configs = [default_config()] if default_config().exists() else []
    for config in configs or [default_config(folder)]:
        read_yaml(config)
    os.environ.pop(CONFIGS, None)
    if configs:
        os.environ[CONFIGS] = json.dumps(
            [str(c.absolute() if given.directory else c) for c in configs]
        )

    if rest and rest[0].endswith(_RESULT_SUFFIXES):
        # Asked for one file, Snakemake would otherwise need its own records to notice a change.
        rest = ["inputs", *rest]
    profile = given.workflow_profile
    if profile or _in_an_audit_folder():
        rest = ["--workflow-profile", _profile(profile or "default"), *rest]
    if profile in (None, "none", "default") and not any(w.startswith(_SETS_CORES) for w in rest):
        rest = ["--cores", "all", *rest]
    if given.directory:
        rest = ["--directory", str(folder), *rest]
    _require_room(folder)
    ours = [sys.executable, "-P", "-m", "snakemake", "--snakefile", str(HOME / "Snakefile")]
    if os.name == "nt":  # there, exec returns to the prompt while the run goes on
        sys.exit(subprocess.call([*ours, *rest]))
    os.execv(sys.executable, [*ours, *rest])


def _found(config: Path, folder: Path) -> Path:
    """Look for the config in the current folder, as Snakemake does, and then in `--directory`."""
    return folder / config if not config.exists() and (folder / config).exists() else config


def _in_an_audit_folder() -> bool:
    """Whether this is an audit folder or a copy of one, whose profiles cannot be trusted."""
    try:
        return "outputs" in json.loads(Path("manifest.json").read_bytes())
    except (OSError, ValueError, TypeError):
        return False


def _profile(name: str) -> str:
    """Find a profile. Snakemake would take any folder of this name, and silently ignore a typo."""
    if name == "none":
        return name
    own = [Path(name), Path("profiles", name)]
    if _in_an_audit_folder() and Path(name).name == name:
        own = []
    for path in (*own, HOME / "profiles" / name):
        if path.is_file() or any(any(path.glob(f"{s}*.yaml")) for s in ("profile", "config")):
            return str(path)
    known = {each.name for top in (Path(), HOME) for each in top.glob("profiles/*/")}
    raise refuse(f"there is no workflow profile '{name}'", suggest(name, known))


def _require_room(folder: Path) -> None:
    """Exit with advice if the disk is full, before Snakemake fails with a traceback."""
    try:
        with tempfile.TemporaryFile(dir=folder if folder.is_dir() else ".") as probe:
            probe.write(bytes(1 << 15))
    except OSError as error:
        error.filename = None  # the probe's own name would mean nothing
        sys.exit(disk_advice(error, folder.absolute()))
