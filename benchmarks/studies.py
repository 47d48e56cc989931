"""Whole studies to time, and what their logs say."""

import sys
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import pandas as pd
import yaml
from turns import Contestant

GROUP_RULES = ("simulate_group", "summarise_group", "group_report")


def study(scratch: str, config: dict[str, Any], cores: int, turn: float) -> Contestant:
    folder = Path(mkdtemp(dir=scratch))
    text = yaml.safe_dump(config | {"results": "results"}, sort_keys=False)
    (folder / "config.yaml").write_text(text)
    command = [sys.executable, "-m", "salmonpva", "run", "--cores", str(cores)]
    return Contestant(command, folder, cores, turn)


def _jobs(run: Contestant, rules: tuple[str, ...]) -> pd.DataFrame:
    """As Snakemake measured them."""
    logs = [log for rule in rules or "*" for log in run.folder.glob(f"results/logs/{rule}/*.tsv")]
    return pd.concat(pd.read_csv(log, sep="\t") for log in logs)


def peak_mb(run: Contestant, *rules: str) -> float:
    """Of the largest job of these rules, or of any."""
    return _jobs(run, rules).max_rss.max()


def job_seconds(run: Contestant, *rules: str) -> float:
    """By the clock, so it is right only for a run that took no turns."""
    return _jobs(run, rules).s.sum()
