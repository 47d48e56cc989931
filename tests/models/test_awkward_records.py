"""Records as endangered populations have them. The right values were worked out independently."""

import numpy as np
import pytest
from support.cases import case, last_risks, warnings
from support.reports import first_page, reports
from support.studies import QUICK, results, river, rivers, write_tables

from salmonpva.engine.risk.spread import true_risks
from salmonpva.study.settings import DEFAULT_ANALYSES


def fan(tables, scenario="base"):
    return tables["projections"].query("scenario == @scenario").set_index("year").q50


@pytest.mark.parametrize("name", ["dead_with_gap", "dead_no_gap"])
def test_a_decade_of_zeros_is_extinct_under_every_default_analysis(name):
    quick = {n: a | QUICK | {"hindcast": None, "qet": 50} for n, a in DEFAULT_ANALYSES.items()}
    config = case(name) | {"analyses": quick}
    risks = last_risks(results(config)).probability
    assert len(risks) == len(quick)
    assert risks.min() > 0.97
    assert "Already below the threshold" in first_page(reports(config)["P"])


def test_a_harvest_table_that_ends_early_hides_no_collapse():
    stale, full = results(case("stale_harvest")), results(case("stale_full"))
    assert last_risks(stale).probability.item() == pytest.approx(
        last_risks(full).probability.item(), abs=0.02
    )
    assert fan(stale)[2021] == pytest.approx(fan(full)[2021], rel=0.05)
    assert "The rate of harvest is unknown" in warnings(stale)


@pytest.mark.parametrize("name", ["pink_odd_rows_only", "pink_even_zero"])
def test_an_empty_line_has_no_fish_anywhere(name):
    config = case(name)
    config["analyses"]["counts"] = {"method": "count_based", **QUICK}
    tables = results(config)
    assert last_risks(tables).probability["rk"] == pytest.approx(0.66, abs=0.03)
    assert not tables["projections"].query("year % 2 == 0").q95.any()
    for table in ("smoothed", "trend_band"):
        assert set(tables[table].year % 2) == {1}
    assert "unknown" not in warnings(tables)


def test_a_brood_of_no_fish_is_no_safer_than_a_brood_of_one():
    some, one, none = (last_risks(results(case(f"failed_broods_{n}"))) for n in (20, 1, 0))
    assert some.probability.item() < one.probability.item() <= none.probability.item()


def test_a_covariate_keeps_its_memory_unless_told_otherwise():
    config = case("persistent_covariate")
    own = config["analyses"]["bayesian_ricker_cov"]
    white = own | {"covariate": own["covariate"] | {"autocorrelation": 0}}
    risks = last_risks(results(config | {"analyses": {"own": own, "white": white}})).probability
    assert risks["own"] == pytest.approx(0.34, abs=0.04)
    assert risks["white"] < 0.005


def test_like_draws_have_no_range():
    row = last_risks(results(case("identical_draws"))).iloc[0]
    assert row.lower == row.upper == pytest.approx(0.2, abs=0.01)


@pytest.mark.parametrize("paths", [10, 50])
@pytest.mark.parametrize("shape", [(8, 30), (0.3, 1), (40, 40)])
def test_the_range_across_draws_is_that_of_their_true_risks(shape, paths):
    random = np.random.default_rng(1)
    true, levels = random.beta(*shape, 4000), [0.025, 0.5, 0.975]
    values, weights = true_risks(random.binomial(paths, true) / paths, paths)
    found = np.quantile(values, levels, weights=weights, method="inverted_cdf")
    assert found == pytest.approx(np.quantile(true, levels), abs=0.04)


def test_a_change_spares_the_broods_that_have_hatched():
    tables = results(case("habitat_acts_early"))
    for scenario in ("restore", "lose"):
        assert fan(tables, scenario).loc[:2024].tolist() == pytest.approx([1000] * 4, rel=0.001)
        assert abs(fan(tables, scenario)[2025] - 1000) > 400


def test_maturation_comes_from_broods():
    assert fan(results(case("cyclic_ages")))[2021] == pytest.approx(9820, rel=0.002)


def test_a_curve_that_cannot_replace_itself_is_not_the_safer():
    below, above = results(case("no_equilibrium")), results(case("no_equilibrium_a1001"))
    assert last_risks(below).probability.item() > last_risks(above).probability.item()
    assert "cannot replace its spawners" in warnings(below)


def test_a_target_names_both_ends_where_risk_rises_again():
    config = case("target_already")
    targets = results(config)["targets"]
    assert "already" not in " ".join(targets.note)
    for row in targets.itertuples():
        inside, beyond = (row.value + row.limit) / 2, row.limit + (row.limit - row.value) / 2
        scenarios = {"inside": {row.vary: inside}, "beyond": {row.vary: beyond}}
        analysis = config["analyses"]["g"] | {"targets": {}, "scenarios": scenarios}
        risk = results(config | {"analyses": {"g": analysis}})["risk"].query("horizon == 100")
        assert risk.probability.iloc[0] < 0.05 < risk.probability.iloc[1]
    page = first_page(reports(config)["P"])
    assert "Only survival between" in page and "the risk passes the target again" in page


def test_one_given_row_may_have_many_replicates():
    assert last_risks(results(case("given_replicates_refused"))).paths.item() == 2000


def test_a_record_that_ends_long_before_the_others_says_so_in_its_headline(tmp_path):
    counts = rivers("Alder", "Birch")["escapement"].query("population == 'Alder' or year < 2013")
    analyses = {"x": {"method": "count_based", **QUICK}}
    pages = reports({"data": write_tables(tmp_path, escapement=counts), "analyses": analyses})
    assert "from counts that end in 2012" in first_page(pages["Birch"])
    assert "counts that end" not in first_page(pages["Alder"])


def test_an_analysis_that_leaves_zeros_out_does_not_lead(tmp_path):
    tables = river()
    tables["escapement"].loc[12, "natural"] = 0
    both = {method: {"method": method, **QUICK} for method in ("bayesian_ricker", "dynamic")}
    config = {"data": write_tables(tmp_path, **tables), "headline": {"analysis": "bayesian_ricker"}}
    page = first_page(reports(config | {"analyses": both})["Alder"])
    assert "The figure is from the analysis “Drifting productivity”" in page
    del both["dynamic"]
    page = first_page(reports(config | {"analyses": both})["Alder"])
    assert "No risk can be given with confidence" in page
