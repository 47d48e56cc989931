"""Small studies to test on, and ways to run them."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from salmonpva import api

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
QUICK = {"draws": 100, "replicates": 10}


def shared_file(path):
    """Other people's data are not in the repository."""
    if not (SHARED / path).exists():
        pytest.skip(f"../shared/{path} is absent")
    return SHARED / path


def example(name):
    """An example's config, with paths that work from any folder."""
    text = (ROOT / "config" / f"{name}.yaml").read_text(encoding="utf-8")
    return yaml.safe_load(text.replace("resources/", f"{ROOT}/resources/"))


def expected(name):
    return pd.read_csv(ROOT / "tests" / "expected" / f"{name}.csv")


def write_tables(folder, **tables):
    """Save frames, text or bytes as CSV files, and give the config's `data`."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        content = table.to_csv(index=False) if isinstance(table, pd.DataFrame) else table
        (folder / f"{name}.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
    return {name: str(folder / f"{name}.csv") for name in tables}


def river(name="Alder", years=30, seed=0, a=3.0, b=0.001, sigma=0.4, effect=None):
    """Tables for a Ricker population that returns at ages 3 and 4 and loses 20% to harvest."""
    random = np.random.default_rng(seed)
    spawners, run = np.zeros(years), np.zeros((years + 5, 2))
    run[:3, 0], run[:4, 1] = 400, 600
    for t in range(years):
        spawners[t] = 0.8 * run[t].sum()
        process_error = sigma * random.standard_normal() + (0 if effect is None else effect[t])
        recruits = a * spawners[t] * np.exp(process_error - b * spawners[t])
        run[t + 3, 0], run[t + 4, 1] = 0.4 * recruits, 0.6 * recruits
    labels = {"population": name, "year": 1990 + np.arange(years)}
    shares = (run / run.sum(axis=1, keepdims=True).clip(1e-9))[:years].round(4)
    return {
        "escapement": pd.DataFrame(labels | {"natural": spawners.round(), "hatchery": 0.0}),
        "ages": pd.DataFrame(labels | {"age_3": shares[:, 0], "age_4": shares[:, 1]}),
        "harvest": pd.DataFrame(labels | {"rate": 0.2}),
    }


def rivers(*names, **settings):
    each = [river(name, seed=seed, **settings) for seed, name in enumerate(names)]
    return {table: pd.concat([one[table] for one in each], ignore_index=True) for table in each[0]}


def results(config, stage=api.project):
    """Every population's tables, without Snakemake."""
    study = api.load_study(config)
    each = [stage(study, population) for population in study.populations]
    names = dict.fromkeys(name for tables in each for name in tables)
    return {n: pd.concat([t[n] for t in each if n in t], ignore_index=True) for n in names}


def faults(config):
    with pytest.raises(api.InputError) as error:
        api.load_study(config)
    return str(error.value)


def save_config(folder, config):
    folder.mkdir(parents=True, exist_ok=True)
    text = yaml.safe_dump(config, sort_keys=False, allow_unicode=True)
    (folder / "config.yaml").write_text(text, encoding="utf-8")
    return folder / "config.yaml"


def command(folder, *words, ok=True, env=None):
    """Run `salmonpva` or `snakemake` as a user would, and give all that it printed."""
    done = subprocess.run(
        [sys.executable, "-m", *map(str, words)],
        cwd=folder,
        env=os.environ | (env or {}),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=400,
    )
    assert (done.returncode == 0) == ok, done.stdout
    return done.stdout


def table_bytes(results_folder):
    tables = results_folder / "tables"
    return {str(path.relative_to(tables)): path.read_bytes() for path in tables.rglob("*.csv")}
