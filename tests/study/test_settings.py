import pytest
from support.studies import QUICK, faults, results, river, write_tables

from salmonpva.study.settings import load_config

MATRIX = {
    "seeding": [0.6, 0.3],
    "survival_shares": [0.5, 0.5],
    "rates": [[0.3, 0.4], [0.2, 0.3], [0.1, 0.1]],
}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"replicats": 5}, "unknown key 'analyses.x.replicats'. Did you mean 'replicates'?"),
        ({"scenarios": {"s": {"harvst": 0}}}, "Did you mean 'harvest'?"),
        ({"scenarios": {"s": {"draws": 5}}}, "unknown key 'analyses.x.scenarios.s.draws'"),
        ({"method": "capn"}, "It needs a 'method'"),
        ({"curves": ["skii"]}, "Did you mean 'ski'?"),
        ({"harvest": 1}, "'analyses.x.harvest' is 1. It should be less than 1"),
        ({"harvest": True}, "Give a rate"),
        (
            {"harvest": MATRIX | {"rates": [[0.3, 0.4], [0.2], [0.1, 0.1]]}},
            "row 2 of 'rates' has 1 rates",
        ),
        ({"harvest": MATRIX | {"rates": [[0.3, 0.4]]}}, "'rates' needs 3 rows"),
        ({"harvest": MATRIX | {"seeding": [0.3, 0.6]}}, "in falling order"),
        ({"harvest": MATRIX | {"survival_shares": [0.5, 0.4]}}, "they sum to 0.9"),
        ({"harvest": MATRIX | {"index_corelation": 0.5}}, "Did you mean 'index_correlation'?"),
        ({"ages": {3: 0.5, 4: 0.2}}, "sum to 0.7"),
        ({"covariate_shift": -5}, "need a 'covariate'"),
        (
            {"criteria": {"c": {"threshold": 5, "rule": "at_year", "year": 150}}},
            "year 150 of only 100",
        ),
        (
            {"targets": {"t": {"vary": "survival", "criterion": "ctr", "risk": 0.1}}},
            "Did you mean 'crt'?",
        ),
        ({"replicates": 10**6}, "over the limit"),
        ({"years": 10**6}, "less than or equal to 1000"),
        ({"survival": float("nan")}, "finite number"),
    ],
)
def test_a_bad_setting_is_named_with_its_mend(settings, message):
    assert message in faults({"analyses": {"x": {"method": "capm"} | settings}})


def test_a_headline_must_exist():
    assert "Did you mean 'capm'?" in faults({"headline": {"analysis": "cpam"}})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nseed: 2\n", "row 2: the key 'seed' is given twice"),
        ("data: [\n", "Fix the YAML"),
        ("", "holds no keys"),
        ("a: &a [*a]\n", "expands to over"),
    ],
)
def test_a_broken_file_is_refused(tmp_path, text, message):
    (tmp_path / "config.yaml").write_text(text)
    assert message in faults(tmp_path / "config.yaml")


def test_names_stay_as_they_are_written(tmp_path):
    (tmp_path / "config.yaml").write_text("select: {populations: [007, no, 1.10, 2020-01-01]}")
    assert load_config([tmp_path / "config.yaml"]).select.populations == [
        "007",
        "no",
        "1.10",
        "2020-01-01",
    ]


def test_a_threshold_comes_from_the_analysis_then_the_table_then_the_default(tmp_path):
    data = write_tables(tmp_path, **river(), populations="population,qet\nAlder,70\n")
    ricker = {"method": "bayesian_ricker", **QUICK}
    analyses = {
        "own": ricker | {"qet": 30},
        "table": ricker,
        "default": {"method": "capm", **QUICK},
    }
    risk = results({"data": data, "analyses": analyses})["risk"]
    assert risk.groupby("analysis").threshold.first().to_dict() == {
        "own": 30,
        "table": 70,
        "default": 100,
    }


@pytest.mark.slow
def test_the_default_analyses_share_one_definition_of_extinction(tmp_path):
    tables = results({"data": write_tables(tmp_path, **river())})
    assert {"bayesian_ricker", "capm", "count_based"} <= set(tables["risk"].analysis)
    assert tables["risk"][["threshold", "rule", "window"]].drop_duplicates().values.tolist() == [
        [50, "consecutive", 4]
    ]
    failing = tables["settings"].query("setting == 'Broods fail below'")
    assert failing.value.tolist() == ["never", "50 spawners", "50 spawners"]
