"""Where the workflow's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# An installed wheel carries them inside the package; a checkout has them at its root.
HOME = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
# `salmonpva run` names its config files in this variable, as a JSON list. Snakemake would read a
# `--configfile` itself, by other rules, and run any template code in it.
CONFIGS = "SALMONPVA_CONFIGS"
