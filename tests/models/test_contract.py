"""What every method that projects must do. A new method is tested as soon as it is listed."""

import importlib
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from support.cases import last_risks, warnings
from support.methods import PROJECTED, study_of
from support.reports import first_page
from support.studies import results, river

from salmonpva import api
from salmonpva.base import store
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.engine.tables import RISK_TABLE
from salmonpva.study.gather import write_tables
from salmonpva.study.report.population import population_report
from salmonpva.study.summary import summarise_population

pytestmark = pytest.mark.parametrize("method", PROJECTED)


def test_the_tables_are_the_same_bytes_for_any_number_of_chunks(tmp_path, method):
    study = api.load_study(study_of(tmp_path, method, replicates=100, years=30))
    fitted, shared = study._fitted("Alder")

    def written(count):
        chunks = [simulate_chunk(fitted, chunk, count) for chunk in reversed(range(count))]
        summary = summarise_population(fitted, chunks, shared, [], study._plan.front.headline)
        folder = tmp_path / str(count)
        write_tables(study._plan.record, [], [summary], folder)
        return {file.name: file.read_bytes() for file in folder.rglob("*.csv")}

    whole = written(1)
    assert whole["risk.csv"].count(b"\n") > 1
    assert whole == written(2) == written(3)


@pytest.mark.slow
def test_a_shift_of_years_changes_nothing(tmp_path, method):
    def shifted(by):
        tables = {n: t.assign(year=t.year + by) for n, t in river(a=1.6, sigma=0.7).items()}
        found = results(study_of(tmp_path, method, tables))
        return found["risk"], found["projections"].assign(year=lambda t: t.year - by)

    for first, second in zip(shifted(0), shifted(-37), strict=True):
        pd.testing.assert_frame_equal(first, second)


@pytest.mark.parametrize("rule", ["consecutive", "average"])
def test_risk_does_not_fall_as_the_threshold_or_the_horizon_rises(tmp_path, method, rule):
    levels = [10, 50, 150, 400, 1000, 5000]
    criteria = {f"c{n}": {"threshold": n, "rule": rule, "window": 4} for n in levels}
    risk = results(study_of(tmp_path, method, criteria=criteria))["risk"]
    for _, own in risk.groupby("curve"):
        grid = own.pivot(index="threshold", columns="horizon", values="probability").to_numpy()
        assert (np.diff(grid, axis=0) >= 0).all()
        assert (np.diff(grid, axis=1) >= 0).all()
        assert grid[-1, -1] > grid[0, 0]


def test_a_failed_fit_leaves_a_note_and_the_other_analyses(tmp_path, monkeypatch, method):
    config = study_of(tmp_path, method)
    config["analyses"]["other"] = config["analyses"]["x"]
    study = api.load_study(config)
    part = study._plan.assessments["Alder"].analyses[0].model.fit
    estimator = importlib.import_module(f"salmonpva.{part.module}")
    fit = estimator.fit

    def failing(history, analysis, shared, tables):
        runs = fit(history, analysis, shared, tables)
        if analysis.name == "x":
            np.linalg.inv(np.zeros((2, 2)))
        return runs

    monkeypatch.setattr(estimator, "fit", failing)
    summary = study._summary("Alder")
    assert {row["analysis"] for row in summary.tables.rows(RISK_TABLE)} == {"other"}
    page = population_report(summary, study._plan.front, "").html()
    assert "its fit failed (Singular matrix)" in first_page(page)


def test_a_projection_imports_no_library_for_fitting_or_drawing(tmp_path, method):
    fitted, _ = api.load_study(study_of(tmp_path, method))._fitted("Alder")
    store.save(tmp_path / "fits.npz", [("Alder", fitted)])
    code = """
import sys, salmonpva.workflow.job
from salmonpva.base import store
from salmonpva.engine.paths.chunks import simulate_chunk
simulate_chunk(store.WorkFiles(["fits.npz"])["Alder"], 0, 1)
print(*sys.modules)
"""
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert not {"scipy", "statsmodels", "pydantic", "matplotlib", "yaml"} & set(said.split())


def risk_and_warnings(folder, method, tables):
    found = results(study_of(folder, method, tables, draws=300, start="recent", years=50))
    return last_risks(found).iloc[0], warnings(found)


def error(first, second):
    return 3 * np.hypot(first.mc_se, second.mc_se) + 0.002


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "back"), [(1, 1), (2, 2), (3, 4)])
def test_awkward_changes_to_a_record_never_lower_its_risk_in_silence(tmp_path, method, seed, back):
    def changed(count=None, cut=None):
        tables = river(years=40, seed=seed, a=1.8, sigma=0.6)
        if count:
            tables["escapement"].loc[40 - count[0], "natural"] = count[1]
        if cut:
            tables[cut] = tables[cut][:-8]
        return risk_and_warnings(tmp_path, method, tables)

    whole, said = changed()
    zero, of_zero = changed(count=(back, 0))
    assert zero.probability >= whole.probability - error(whole, zero) or "understated" in of_zero
    blank, _ = changed(count=(15 + back, np.nan))
    assert blank.probability == pytest.approx(whole.probability, abs=0.1 + error(whole, blank))
    short, of_short = changed(cut=("harvest", "ages")[back % 2])
    assert short.probability >= whole.probability - error(whole, short) or of_short != said


def test_an_empty_line_gets_no_fish_and_its_years_do_not_count(tmp_path, method):
    counts = river(years=60)["escapement"].query("year % 2 == 1")
    ages = counts[["population", "year"]].assign(age_2=1)
    criteria = {
        rule: {"threshold": 5, "rule": rule, "window": window, "year": 3}
        for rule, window in (("consecutive", 1), ("average", 1))
    } | {"at_year": {"threshold": 5, "rule": "at_year", "year": 3}}
    tables = {"escapement": counts, "ages": ages}
    found = results(study_of(tmp_path, method, tables, criteria=criteria, years=10))
    fan = found["projections"]
    assert not fan.query("year % 2 == 0").q95.any()
    assert fan.query("year % 2 == 1").q50.all()
    assert found["risk"].probability.max() < 0.05
