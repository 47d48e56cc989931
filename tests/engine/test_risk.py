import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.studies import QUICK, results, river, rivers, write_tables

AT_RISK = {"a": 1.6, "sigma": 0.7}
RICKER = {"method": "bayesian_ricker", "qet": 100}


def last_risk(config):
    return results(config)["risk"].query("horizon == horizon.max()").reset_index(drop=True)


def agree(first, second):
    return abs(first.probability - second.probability) <= 3 * np.hypot(first.mc_se, second.mc_se)


@pytest.fixture
def data(tmp_path):
    return write_tables(tmp_path, **river(**AT_RISK))


def test_only_a_criterion_that_means_extinction_has_a_category(tmp_path):
    yearly = {"rule": "consecutive", "window": 1}
    criteria = {
        "gone": {"threshold": 50, **yearly},
        "named": {"threshold": "qet", **yearly},
        "marked": {"threshold": 400, "extinction": False, **yearly},
        "goal": {"threshold": 1000, **yearly},
        "insisted": {"threshold": 1000, "extinction": True, **yearly},
        "one_year": {"threshold": 50, "rule": "at_year", "year": 100},
    }
    walk = {"method": "count_based", "growth": {"mean": 0, "sd": 0.3}, "start": 2000}
    data = write_tables(tmp_path, populations="population,recovery_goal,qet\nP,1000,1000\n")
    risk = last_risk({"data": data, "analyses": {"x": walk | {"criteria": criteria}}})
    assert set(risk.criterion[risk.category.notna()]) == {"gone", "named", "insisted"}


def test_levers_of_several_criteria_are_those_of_each_alone(data):
    criteria = {
        "soon": {"threshold": 300, "rule": "average", "window": 3, "year": 20},
        "ever": {"threshold": 100, "rule": "consecutive", "window": 4},
    }

    def levers(*names):
        chosen = {"criteria": {name: criteria[name] for name in names}}
        found = results({"data": data, "analyses": {"x": RICKER | QUICK | chosen}})["levers"]
        return found.set_index(["criterion", "change"]).probability.to_dict()

    assert levers("soon", "ever") == levers("soon") | levers("ever")
    assert len(set(levers("soon", "ever").values())) > 4


def test_a_random_walk_agrees_with_its_closed_form(tmp_path):
    criteria = {"low": {"threshold": 500, "rule": "at_year", "year": 20}}
    analysis = {
        "method": "count_based",
        "growth": {"mean": -0.03, "sd": 0.3},
        "start": 2000,
        "criteria": criteria,
    }
    tables = results(
        {"data": write_tables(tmp_path, populations="population\nP\n"), "analyses": {"x": analysis}}
    )
    logs, row = stats.norm(np.log(2000) - 0.03 * 20, 0.3 * 20**0.5), tables["risk"].iloc[0]
    assert row.probability == pytest.approx(logs.cdf(np.log(500)), abs=3 * row.mc_se)
    assert row.mc_se == pytest.approx(np.sqrt(row.probability * (1 - row.probability) / 100_000))
    fan = tables["projections"].query("year == 20")[["q05", "q50", "q95"]].iloc[0]
    assert fan.tolist() == pytest.approx(np.exp(logs.ppf([0.05, 0.5, 0.95])), rel=0.06)


@pytest.mark.parametrize("method", ["bayesian_ricker", "capm"])
@pytest.mark.slow
def test_the_stated_simulation_error_is_the_spread_between_seeds(data, method):
    analysis = {"method": method, "draws": 60, "replicates": 40, "years": 50, "qet": 100}
    rows = pd.DataFrame(
        last_risk({"data": data, "seed": seed, "analyses": {"x": analysis}}).iloc[-1]
        for seed in range(25)
    )
    assert 0.6 < rows.probability.std() / rows.mc_se.mean() < 1.4


def test_scenarios_share_their_luck_and_do_not_disturb_each_other(data):
    def risks(**scenarios):
        config = {"data": data, "analyses": {"x": RICKER | QUICK | {"scenarios": scenarios}}}
        return last_risk(config).set_index("scenario").probability

    matrix = {"seeding": [0.5], "survival_shares": [0.5, 0.5], "rates": [[0.3, 0.4], [0.1, 0.2]]}
    changes = {
        "a": {},
        "b": {"ages": {5: 1}, "rho": 0.5},
        "c": {"harvest": matrix, "harvest_cv": 0.3},
        "d": {"harvest": matrix, "harvest_cv": 0.3, "survival": 0.8},
        "e": {"bias_correction": True},
        "f": {"survival": 1.0001},
    }
    together = risks(**changes)
    assert together.to_dict() == {
        name: risks(**{name: change})[name] for name, change in changes.items()
    }
    assert together["f"] == pytest.approx(together["a"], abs=0.0021)
    assert together.nunique() >= 5


def test_a_populations_results_do_not_depend_on_the_others(tmp_path):
    analyses = {"x": RICKER | QUICK}
    alone = results(
        {"data": write_tables(tmp_path, **rivers("Alder", **AT_RISK)), "analyses": analyses}
    )
    among = results(
        {
            "data": write_tables(tmp_path, **rivers("Alder", "Birch", **AT_RISK)),
            "analyses": analyses,
        }
    )
    for name in ("risk", "projections", "trends", "smoothed"):
        assert alone[name].to_csv() == among[name].query("population == 'Alder'").to_csv()


def test_counts_and_thresholds_times_a_thousand_give_the_same_risk(tmp_path):
    def risk(scale):
        tables = river(**AT_RISK)
        tables["escapement"]["natural"] *= scale
        size = {"qet": 100 * scale, "crt": 150 * scale, "draws": 300, "replicates": 10}
        analyses = {
            method: {"method": method} | size
            for method in ("bayesian_ricker", "capm", "count_based")
        }
        return last_risk({"data": write_tables(tmp_path, **tables), "analyses": analyses})

    small, large = risk(1), risk(1000)
    assert small.probability.between(0.02, 0.98).all()
    assert agree(small, large).all()


@pytest.mark.parametrize(
    ("method", "settings"),
    [
        ("bayesian_ricker", {"start": "recent", "ages": "resample", "failure_below": 100}),
        (
            "bayesian_ricker",
            {"start": "recent", "deviations": "residuals", "ages": "mean", "failure_below": 100},
        ),
        ("capm", {"start": "capacity", "failure_below": 20}),
    ],
)
def test_a_fits_draws_give_the_same_risk_when_given_back(tmp_path, data, method, settings):
    settings = settings | {
        "criteria": {"c": {"threshold": 100, "rule": "consecutive", "window": 4}},
        "replicates": 20,
    }
    fitted = results({"data": data, "analyses": {"x": {"method": method, "draws": 400} | settings}})
    table = write_tables(tmp_path, parameters=fitted["draws"])
    again = last_risk(
        {"data": data, "seed": 2, "analyses": {"x": {"method": "given"} | table | settings}}
    )
    both = fitted["risk"].query("horizon == 100").merge(again, on="curve")
    assert len(both) == len(again)
    # The draws are the same ones, so only the paths differ.
    assert both.probability_x.to_numpy() == pytest.approx(
        both.probability_y, abs=3 * (0.5 / 8000) ** 0.5
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vary", "risk"), [("survival", 0.05), ("capacity", 0.4), ("harvest", 0.3)]
)
def test_a_targets_value_gives_its_risk_under_another_seed(data, vary, risk):
    analysis = RICKER | {"draws": 1000, "replicates": 10}
    tables = results(
        {
            "data": data,
            "analyses": {"x": analysis | {"targets": {"t": {"vary": vary, "risk": risk}}}},
        }
    )
    changed = {"data": data, "analyses": {"x": analysis | {vary: tables["targets"].value[0]}}}
    assert last_risk(changed).probability[0] == pytest.approx(risk, abs=0.002)
    other = last_risk(changed | {"seed": 99}).iloc[0]
    assert other.probability == pytest.approx(risk, abs=3 * 2**0.5 * other.mc_se)
    now = tables["viability"].query("survival == 1 and capacity == 1").probability.item()
    assert now == pytest.approx(tables["risk"].probability.iloc[-1], abs=0.03)


def test_a_target_out_of_reach_is_empty_and_says_why(data):
    targets = {"t": {"vary": "harvest", "risk": 0.01}}
    row = results(
        {"data": data, "analyses": {"x": RICKER | QUICK | {"survival": 0.5, "targets": targets}}}
    )["targets"]
    assert row.value.isna().all()
    assert "No value reaches the target" in row.note[0]
    assert "a harvest rate of 0%" in row.note[0]
