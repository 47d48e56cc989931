"""Subgroups, and the rules that a group must meet."""

import itertools

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.groups import flat, together
from support.studies import faults, write_tables

from salmonpva import api
from salmonpva.base.tables import ResultTables
from salmonpva.study.groups.group import Group, RecoveryRule
from salmonpva.study.groups.recovery import Standing, tabulate_recovery
from salmonpva.study.groups.tables import RECOVERY_TABLE
from salmonpva.study.report.group.document import group_report

SAFE, DOOMED = {"sigma": 0.1}, {"b": 10, "sigma": 0.1}
HALF = {"share": 0.5, "at_least": 2, "each": "subgroup", "risk": 0.05}
PARAMETERS = {"A": SAFE, "B": SAFE, "C": DOOMED, "D": SAFE, "E": DOOMED, "F": SAFE}
ABOUT = {"subgroup": ["North", "north", "North", "South", "South", "Gorge"]}


def judged(folder, rules, **config):
    config |= {"recovery": rules}
    return together(flat(folder, PARAMETERS, about=ABOUT, config=config, replicates=100))


def test_half_of_each_subgroup_and_at_least_two(tmp_path):
    found = judged(tmp_path, HALF)["recovery"].set_index("subgroup")
    assert found[["populations", "needed", "meeting", "result", "in_the_way"]].T.to_dict(
        "list"
    ) == {
        "Gorge": [1, 1, 1, "met", ""],
        "North": [3, 2, 2, "met", ""],
        "South": [2, 2, 1, "not met", "E"],
    }
    assert set(found.group_result) == {"not met"}


@pytest.mark.slow
def test_every_rule_must_be_met(tmp_path):
    assert set(judged(tmp_path, [{"at_least": 4}])["recovery"].group_result) == {"met"}
    found = judged(tmp_path, [{"at_least": 4}, {"share": 0.7}])["recovery"]
    assert list(found.result) == ["met", "not met"]
    assert list(found.in_the_way) == ["", "C; E"]
    assert set(found.group_result) == {"not met"}


def test_a_population_with_no_risk_is_unknown_and_still_counts(tmp_path):
    found = judged(tmp_path, {"at_least": 4}, select={"populations": list("BCDEF")})
    [row] = found["recovery"].itertuples()
    assert (row.populations, row.meeting, row.unknown, row.result) == (6, 3, 1, "unknown")
    assert found["group_populations"].set_index("population").note["A"] == "it is not selected"
    assert set(found["group_risk"].populations) == {5}
    assert set(found["group_risk"].unknown) == {1}


def test_the_figure_of_risks_marks_a_population_that_has_none(tmp_path):
    config = {"select": {"populations": list("BCDEF")}}
    study = api.load_study(flat(tmp_path, PARAMETERS, config=config, replicates=100))
    html = group_report(study._group("Coast"), study._plan.front, "").html()
    assert html.count(">unknown</text>") == 1


def test_a_horizon_that_was_not_projected_is_unknown(tmp_path):
    found = judged(tmp_path, {"at_least": 1, "horizon": 200})
    assert set(found["recovery_populations"].result) == {"unknown"}


@given(
    st.lists(st.sampled_from(["met", "not met", "unknown"]), min_size=1, max_size=6),
    st.integers(1, 10),
)
def test_a_result_is_known_only_if_the_unknown_could_not_change_it(standings, tenths):
    names, tables = [f"P{n}" for n in range(len(standings))], ResultTables()
    each = {name: [Standing(own)] for name, own in zip(names, standings, strict=True)}
    rule = RecoveryRule(0.05, tenths / 10, None, "group", 100)
    tabulate_recovery(Group("G", dict.fromkeys(names, ""), {}), [rule], each, tables)
    options = [[own == "met"] if own != "unknown" else [False, True] for own in standings]
    possible = {10 * sum(met) >= tenths * len(met) for met in itertools.product(*options)}
    right = "unknown" if len(possible) > 1 else "met" if True in possible else "not met"
    assert tables.row(RECOVERY_TABLE)["result"] == right


@pytest.mark.parametrize(
    ("rule", "said"),
    [({"risk": 0.05}, "needs a 'share'"), ({"share": 50}, "share"), (HALF, "subgroup")],
)
def test_a_rule_that_cannot_be_judged_is_refused(tmp_path, rule, said):
    assert said in faults(flat(tmp_path, PARAMETERS, config={"recovery": rule}))


def test_noaas_major_population_groups_are_subgroups(tmp_path):
    rows = {"ESU": "Coast", "MAJOR_POPULATION_GROUP": ["Gorge", "Cascade"], "SPECIES": "Chinook"}
    rows |= {"COMMON_POPULATION_NAME": ["Alder", "Birch"], "RUN_TIMING": "Fall-run"}
    rows |= {"BROOD_YEAR": 2000, "NUMBER_OF_SPAWNERS": 100, "FRACWILD": 1}
    config = {"data": write_tables(tmp_path, noaa=pd.DataFrame(rows)), "analyses": {}}
    found = together(config)["group_populations"].sort_values("population")
    assert list(found.subgroup) == ["Gorge", "Cascade"]
    assert found.probability.isna().all()
