"""Every table of every example, read back strictly and compared with what the API returns."""

import csv

import numpy as np
import pandas as pd
import pytest
from support.methods import PROJECTED
from support.studies import ROOT, example

from salmonpva import api
from salmonpva.study.catalog import SCHEMAS
from salmonpva.study.gather import write_tables

QUICK_EXAMPLES = ("tagging", "starter", "maine")


def small(config):
    """With few paths."""
    for analysis in config.get("analyses", {}).values():
        if analysis["method"] in PROJECTED:
            analysis |= {"draws": 20, "replicates": 2}
    return config


def from_the_api(study):
    each = [api.project(study, name) for name in study.populations]
    each += [api.group(study, name) for name in study.groups]
    each += [api.marks(study, name) for name, fit in study._plan.shared.items() if fit.report]
    return {name: [tables[name] for tables in each if name in tables] for name in SCHEMAS}


def read_strictly(path):
    with path.open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file, strict=True)
    assert {len(row) for row in rows} <= {len(header)}, path.name
    return pd.DataFrame(rows, columns=header, dtype=object)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        pytest.param(path.stem, marks=[] if path.stem in QUICK_EXAMPLES else pytest.mark.slow)
        for path in sorted((ROOT / "config").glob("*.yaml"))
    ],
)
def test_the_files_hold_what_the_api_returns(tmp_path, name):
    config = small(example(name))
    study = api.load_study(config)
    plan = study._plan
    alone = study._shared([name for name, fit in plan.shared.items() if not fit.members])
    summaries, groups = map(study._summary, study.populations), map(study._group, study.groups)
    write_tables(plan.record, alone, summaries, str(tmp_path), groups)
    files = {
        path.relative_to(tmp_path / "tables").as_posix(): read_strictly(path)
        for path in tmp_path.rglob("*.csv")
    }

    compared = 0
    for table, frames in from_the_api(study).items():
        schema = SCHEMAS[table]
        written = files[schema.path]
        assert list(written) == schema.names
        if table == "notes":  # the API repeats the study's own notes for each population
            assert set(written.message) >= {m for frame in frames for m in frame.message}
            continue
        rows = [row for frame in frames for row in frame[schema.names].to_dict("records")]
        assert len(rows) == len(written), table
        rows.sort(key=lambda row: [(0, 0) if pd.isna(row[k]) else (1, row[k]) for k in schema.keys])
        for column in schema.names:
            same_cells(written[column], [row[column] for row in rows], f"{table}.{column}")
        compared += len(rows)
    assert compared


def same_cells(cells, values, label):
    assert [cell == "" for cell in cells] == [pd.isna(v) or v == "" for v in values], label
    pairs = [(cell, value) for cell, value in zip(cells, values, strict=True) if cell]
    words = [pair for pair in pairs if isinstance(pair[1], str | bool)]
    assert all(cell.lstrip("'").lower() == str(value).lower() for cell, value in words), label
    numbers = np.array([pair for pair in pairs if not isinstance(pair[1], str | bool)], float)
    np.testing.assert_allclose(*numbers.reshape(-1, 2).T, rtol=1e-5, err_msg=label)
