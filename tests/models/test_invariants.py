"""What must hold for every method, whatever its model."""

import numpy as np
import pandas as pd
import pytest
from support.methods import PROJECTED, study_of
from support.studies import results, river, write_tables

from salmonpva import api
from salmonpva.engine.hindcast.forecast import project

CURVE_METHODS = ["dynamic", "bayesian_ricker", "capm", "given"]
FEW = {"draws": 30, "years": 25}


def outcome(config):
    return results(config)["projections"][["q05", "q50", "q95"]].to_numpy(float)


def projector(config):
    """A function from a scenario's changed settings to spawners: years × paths."""
    fitted, _ = api.load_study(config)._fitted("Alder")
    [analysis] = fitted.assessment.analyses

    def spawners(change):
        settings = change(analysis.scenarios[0].settings)
        return project(fitted.assessment, analysis, fitted.ensembles[0], settings, 25, 100)

    return spawners


@pytest.mark.parametrize("method", [*CURVE_METHODS, "life_cycle"])
def test_nothing_returns_when_survival_is_zero(tmp_path, method):
    spawners = projector(study_of(tmp_path, method, **FEW))(lambda settings: settings.scaled(0))
    assert not spawners[6:].any()


@pytest.mark.parametrize("method", [*CURVE_METHODS, "life_cycle"])
def test_the_first_runs_are_conserved_between_the_catch_and_the_spawners(tmp_path, method):
    spawners = projector(study_of(tmp_path, method, **FEW))
    unfished, fished = (spawners(lambda s, h=h: s.varied(harvest=h))[:2] for h in (0, 0.3))
    assert unfished.any()
    np.testing.assert_allclose(fished, 0.7 * unfished, rtol=1e-5)


@pytest.mark.parametrize("method", CURVE_METHODS[:3])
def test_every_fish_of_a_run_belongs_to_one_brood(tmp_path, method):
    tables = river()
    found = results(study_of(tmp_path, method, tables, **FEW), api.reconstruct)
    run, ages = found["runs"].run.to_numpy(), tables["ages"]
    recruits = found["broods"].query("coverage > 0.999").recruits
    assert recruits.sum() == pytest.approx(
        (run * ages.age_3)[3:-1].sum() + (run * ages.age_4)[4:].sum()
    )


@pytest.mark.parametrize("method", PROJECTED)
def test_a_cut_record_never_depends_on_later_rows(tmp_path, method):
    whole = river(years=36, a=1.6, sigma=0.7)
    cut = {name: table.query("year <= 2015") for name, table in whole.items()}
    selected = study_of(tmp_path / "whole", method, whole, **FEW) | {"select": {"last_year": 2015}}
    np.testing.assert_array_equal(
        outcome(selected), outcome(study_of(tmp_path, method, cut, **FEW))
    )


def as_catch(tables):
    tables["harvest"] = (
        tables["harvest"].drop(columns="rate").assign(catch=tables["escapement"].natural / 4)
    )


def by_age(tables):
    tables["harvest"] = pd.concat(tables["harvest"].assign(age=age) for age in (3, 4))


def as_two_fisheries(tables):
    rate = 1 - np.sqrt(0.8)
    tables["harvest"] = pd.concat(tables["harvest"].assign(fishery=f, rate=rate) for f in "AB")


def as_fish_aged_and_a_fraction(tables):
    tables["ages"][["age_3", "age_4"]] *= 10_000
    counts = tables["escapement"].rename(columns={"natural": "spawners"}).drop(columns="hatchery")
    tables["escapement"] = counts.assign(fraction_natural=1)


@pytest.mark.slow
@pytest.mark.parametrize("method", PROJECTED)
def test_two_ways_of_writing_the_same_record_agree(tmp_path, method):
    wanted = outcome(study_of(tmp_path, method, river(), **FEW))
    rewrites = [as_catch, by_age, as_two_fisheries] * (method in CURVE_METHODS)
    for rewrite in [*rewrites, as_fish_aged_and_a_fraction]:
        rewrite(tables := river())
        found = outcome(study_of(tmp_path, method, tables, **FEW))
        np.testing.assert_allclose(found, wanted, rtol=0.02, err_msg=rewrite.__name__)


def test_each_years_run_has_its_own_noise_and_the_dynamic_model_gives_it_some(tmp_path):
    config = study_of(tmp_path, "given", harvest=0, replicates=200, years=5)
    write_tables(tmp_path, parameters="curve,a,b,sigma,return_sd\nhockey_stick,1e6,1000,0,0.4\n")
    low, median, high = np.log(outcome(config)).T
    np.testing.assert_allclose(median, np.log(1000), atol=0.02)
    np.testing.assert_allclose((high - low) / 3.29, 0.4, atol=0.015)

    draws = results(study_of(tmp_path, "dynamic", river(), **FEW), api.fit)["draws"]
    assert (draws.return_sd > 0.5 * draws.sigma).all()
