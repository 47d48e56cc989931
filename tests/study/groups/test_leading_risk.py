"""The chances that lead a group's page, with each population under its own leading analysis."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.groups import flat, neighbours, together
from support.reports import text_of
from support.studies import QUICK, write_tables

from salmonpva import api
from salmonpva.engine.tables import (
    GROUP_LEADING_RISK_TABLE,
    GROUP_LEADING_SPAWNERS_TABLE,
    GROUP_RISK_TABLE,
)
from salmonpva.study.groups.leading_risk import bounds
from salmonpva.study.groups.tables import GROUP_POPULATIONS_TABLE
from salmonpva.study.report.group.document import group_report

LOW = {"criteria": {"low": {"threshold": 400, "rule": "consecutive", "window": 2}}, "years": 25}


def mixed(folder, second, **settings):
    """P0 has no ages, so the second analysis leads it and the Ricker fit leads the others."""
    tables = neighbours(3, 0.5, years=30)
    tables["ages"] = tables["ages"].query("population != 'P0'")
    analyses = {
        "x": {"method": "bayesian_ricker", **LOW, **QUICK},
        "y": {"method": second, **LOW, **QUICK, **settings},
    }
    study = api.load_study({"data": write_tables(folder, **tables), "analyses": analyses})
    summary = study._group("Coast")
    own = summary.tables[GROUP_POPULATIONS_TABLE]
    assert own.analysis.tolist() == ["y", "x", "x"]
    text = text_of(group_report(summary, study._plan.front, "").html())
    return summary.tables, own.probability.to_numpy(), text


def test_populations_that_different_methods_lead_keep_their_risks_and_fail_together(tmp_path):
    tables, own, text = mixed(tmp_path, "empirical")
    joint = tables.select(GROUP_LEADING_RISK_TABLE, horizon=25).probability.to_numpy()
    assert joint.sum() == pytest.approx(own.sum(), abs=0.04)
    assert own.max() < joint[0] < 1 - (1 - own).prod()
    assert f"at least one of the 3 is lost is about {joint[0]:.0%}" in text
    assert "from each population's own leading analysis" in text
    assert {row["analysis"] for row in tables.rows(GROUP_RISK_TABLE)} == {"x", "y"}


def test_each_population_keeps_its_own_criterion_and_horizon(tmp_path):
    certain = {"few": {"threshold": 1e9, "rule": "at_year", "year": 7}}
    tables, own, text = mixed(tmp_path, "empirical", criteria=certain, years=10)
    rows = tables.rows(GROUP_LEADING_RISK_TABLE)
    assert [row["horizon"] for row in rows] == [None] * 3
    # P0 always fails, so the rest is the Ricker fit's own joint run.
    others = tables.select(GROUP_RISK_TABLE, analysis="x", horizon=25).probability
    assert own[0] == 1
    assert [row["probability"] for row in rows] == pytest.approx([1, *others], abs=0.005)
    assert len(tables.rows(GROUP_LEADING_SPAWNERS_TABLE)) == 10
    assert "Over each population's own horizon" in text


def test_a_method_with_no_joint_simulation_gives_bounds(tmp_path):
    tables, own, text = mixed(tmp_path, "count_based")
    one = tables.row(GROUP_LEADING_RISK_TABLE, horizon=25, at_least=1)
    others = tables.row(GROUP_RISK_TABLE, horizon=25, at_least=1)["probability"]
    assert (one["populations"], one["simulated"], one.get("probability")) == (3, 2, None)
    assert one["lower"] == pytest.approx(max(own[0], others))
    assert one["upper"] == pytest.approx(min(own[0] + others, 1))
    assert "cannot be simulated with their neighbours" in text


def test_the_headlines_scenario_and_criterion_are_those_of_the_leading_run(tmp_path):
    criteria = {
        n: {"threshold": t, "rule": "at_year", "year": 5} for n, t in (("a", 9), ("b", 500))
    }
    config = flat(
        tmp_path,
        {"A": {}, "B": {}},
        config={"headline": {"scenario": "fished", "criterion": "b"}},
        criteria=criteria,
        years=5,
        correlation=0,
        scenarios={"closed": {"harvest": 0}, "fished": {"harvest": 0.5}},
    )
    found = together(config)["group_leading_risk"]
    assert list(found.probability) == pytest.approx([0.75, 0.25], abs=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_simulation_error_never_puts_the_group_below_one_of_its_populations(tmp_path, seed):
    low = {"low": {"threshold": 700, "rule": "at_year", "year": 5}}
    each = {"Huge": {"b": 1e8}, "Small": {}}
    found = together(flat(tmp_path, each, config={"seed": seed}, criteria=low, years=5))
    one, both = found["group_leading_risk"].probability
    assert one >= found["group_populations"].probability.max() > 0.2
    assert both == 0


@given(st.lists(st.integers(0, 5), min_size=16, max_size=16).filter(any), st.integers(0, 4))
def test_the_bounds_hold_for_any_dependence(weights, simulated):
    fails = np.array(list(itertools.product((0, 1), repeat=4)))
    chances = np.array(weights) / sum(weights)

    def at_least(some):
        return np.array([chances[some.sum(axis=1) > n].sum() for n in range(some.shape[1])])

    lower, upper = bounds(at_least(fails[:, :simulated]), chances @ fails[:, simulated:])
    assert (lower - 1e-9 <= at_least(fails)).all()
    assert (at_least(fails) <= upper + 1e-9).all()
    assert lower[0] >= (chances @ fails).max() - 1e-9
