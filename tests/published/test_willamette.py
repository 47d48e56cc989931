"""The Willamette study at its default sizes, against Falcy (2018) and an independent program."""

import pytest
from support.studies import example, expected, results

pytestmark = pytest.mark.xdist_group("willamette")


@pytest.fixture(scope="module")
def tables():
    config = example("config")
    config["analyses"] = {name: config["analyses"][name] for name in ("model_1", "model_2", "capm")}
    for analysis in config["analyses"].values():
        for slow in ("targets", "hindcast"):
            analysis.pop(slow, None)
    return results(config)


def beside(ours, name, keys):
    theirs = expected(name)
    both = theirs.merge(ours, on=keys, suffixes=("_expected", ""))
    assert len(both) == len(theirs)
    return both


def test_broods_agree(tables):
    ours = tables["broods"].query("analysis == 'model_1' and used")
    both = beside(ours, "willamette_broods", ["population", "rrs", "brood_year"])
    assert len(both) == len(ours)
    for column in ("spawners", "recruits"):
        assert both[column].to_numpy() == pytest.approx(both[f"{column}_expected"], rel=0.001)


def test_productivity_agrees_with_the_published_table(tables):
    ours = tables["productivity"].query("analysis == 'model_1'")
    for row in beside(ours, "willamette_productivity", ["population", "rrs"]).itertuples():
        within = 0.06 if row.population == "McKenzie" else 0.03
        assert row.median_rs == pytest.approx(row.median_rs_expected, abs=within)
        assert row.sd_rs == pytest.approx(row.sd_rs_expected, abs=within)


@pytest.mark.parametrize(
    ("column", "within"),
    [("percent_change", 0.3), ("lower", 0.7), ("upper", 0.7), ("p_decline", 0.03)],
)
def test_trends_agree_with_the_published_table(tables, column, within):
    both = beside(tables["trends"], "willamette_trends", ["population"])
    assert both[column].to_numpy() == pytest.approx(both[f"{column}_expected"], abs=within)


def test_posterior_medians_agree(tables):
    both = beside(
        tables["fits"], "willamette_fits", ["analysis", "population", "rrs", "curve", "parameter"]
    )
    assert both["median"].to_numpy() == pytest.approx(both["median_expected"], rel=0.04)


def test_waic_agrees(tables):
    waic = (
        tables["models"]
        .query("criterion == 'waic' and rrs == 1")
        .groupby("analysis")["value"]
        .sum()
    )
    assert waic.to_dict() == pytest.approx({"model_1": 480.7, "model_2": 475.4}, abs=1)


def test_risk_agrees(tables):
    ours = tables["risk"].query("horizon == 100")
    both = beside(ours, "willamette_risk", ["analysis", "population", "rrs", "curve", "scenario"])
    assert ((both.probability - both.checked).abs() <= 0.015 + 3 * both.mc_se).all()


def test_a_prior_flat_on_log_productivity_raises_mckenzies_risk(tables):
    rows = tables["risk"].query(
        "population == 'McKenzie' and analysis == 'model_1' and rrs == 1 and horizon == 100"
    )
    assert (rows.probability_log_prior - rows.probability).tolist() == pytest.approx(
        [0.16] * 2, abs=0.04
    )


def test_mckenzie_alone_is_warned_of_missing_density_dependence(tables):
    warned = tables["notes"][tables["notes"].message.str.contains("seldom replace")]
    assert set(warned.population) == {"McKenzie"}
