import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.cases import case, warnings
from support.methods import PROJECTED, study_of
from support.reports import reports, text_of
from support.studies import QUICK, faults, results, river, shared_file, write_tables

from salmonpva import api
from salmonpva.status.rapid import node_of


def counts(folder, fish, frameworks=("noaa",), **about):
    escapement = pd.DataFrame({"population": "P", "year": 1981 + np.arange(len(fish))})
    populations = pd.DataFrame([{"population": "P", "generation": 4} | about])
    data = write_tables(folder, escapement=escapement.assign(natural=fish), populations=populations)
    return {"data": data, "analyses": {}, "report": {"frameworks": list(frameworks)}}


def status(config):
    return results(config, api.fit)["rapid_status"].set_index("year")


def beside_published(tmp_path, folder, series="SpnForTrend_Wild"):
    spawners, specs, published = (
        pd.read_csv(shared_file(f"data/{folder}/{name}.csv"))
        for name in ("spawners", "specs", "published_status")
    )
    about = {
        "population": specs.CU_ID,
        "generation": specs.Avg_Gen,
        "lower_benchmark": specs.RelAbd_LBM,
        "upper_benchmark": specs.RelAbd_UBM,
        "index": specs.DataQualkIdx == "Rel_Idx",
    }
    about |= dict(specs.filter(["TrendSmooth", "AvgSmooth", "TrendExtraYears", "Cyclic"]))
    escapement = spawners[["CU_ID", "Year", series]]
    escapement.columns = ["population", "year", "natural"]
    data = write_tables(tmp_path, escapement=escapement, populations=pd.DataFrame(about))
    ours = results({"data": data, "analyses": {}}, api.fit)["rapid_status"]
    both = published.merge(ours, "left", left_on=["CU_ID", "Year"], right_on=["population", "year"])
    assert both[both.RapidStatus == "DD"].node.isna().all()
    return both[both.RapidStatus != "DD"]


def test_every_published_node_agrees(tmp_path):
    both = beside_published(tmp_path, "wsp")
    assert len(both) == 73
    assert [f"Node{node:.0f}" for node in both.node] == both.BinLabel.tolist()
    assert both.status.tolist() == both.RapidStatus.str.lower().tolist()
    assert both.confidence.tolist() == both.ConfidenceRating.str.lower().tolist()
    np.testing.assert_allclose(both.long_term_trend.astype(float), both.LongTrend)
    assert both.percent_change.isna().equals(both.PercChange.isna())
    np.testing.assert_allclose(both.generational_mean, both.GenAvgSpnForAbd, rtol=1e-6)


def test_the_smoothed_units_match_their_published_metrics_and_nodes(tmp_path):
    both = beside_published(tmp_path, "wsp_smoothed")
    assert len(both) == 53
    assert [f"Node{node:.0f}" for node in both.node] == both.BinLabel.tolist()
    # The published change is the median of a Markov chain, so it has simulation error.
    np.testing.assert_allclose(100 + both.percent_change, 100 + both.PercChange, rtol=0.05)
    coho, sockeye = (both[unit == both.CU_ID] for unit in ("Case6", "Case4"))
    np.testing.assert_allclose(coho.long_term_trend.astype(float), coho.LongTrend)
    # Twelve of the sockeye's 42 to 71 running means are drawn afresh each year, each with a
    # standard deviation of 1 in its logarithm.
    error = np.log(sockeye.long_term_trend / sockeye.LongTrend) * (sockeye.Year - 1952) / 12**0.5
    assert error.abs().max() < 3 and abs(error.mean()) < 3 / len(error) ** 0.5
    both = beside_published(tmp_path, "wsp_smoothed", "SpnForAbd_Wild")
    np.testing.assert_allclose(both.generational_mean, both.GenAvgSpnForAbd, rtol=1e-6)


@pytest.mark.parametrize(
    ("mean", "long_term", "change", "ends", "index", "node"),
    [
        (1499, np.nan, 0, (10, 20), False, 3),
        (1500, 100, 0, (1501, 3000), False, 23),
        (9999, 100, 0, (10, 20), False, 22),
        (5000, 78, 0, None, False, 21),
        (5000, 79, -90, None, False, 20),
        (5000, np.nan, 0, None, False, None),
        (10_000, 100, 0, (10_001, 20_000), False, 19),
        (22_000, 100, 0, (10, 20_000), False, 36),
        (21_999, 100, 0, (10, 20_000), False, 37),
        (5, 78, 0, None, True, 17),
        (5, 300, -71, None, True, 33),
        (5, 233, np.nan, None, True, 64),
        (20_000, 232, -70, None, False, 65),
    ],
)
def test_each_node_at_its_edge(mean, long_term, change, ends, index, node):
    assert node_of(mean, long_term, change, ends, index) == node


def test_no_years_status_sees_a_later_count(tmp_path):
    fish = np.random.default_rng(1).lognormal(9, 1, 30).round()
    whole, early = (status(counts(tmp_path, fish[:n], species="Sockeye")) for n in (30, 20))
    pd.testing.assert_frame_equal(whole.loc[:2000], early, check_dtype=False)


def test_the_change_over_three_generations_has_its_closed_form(tmp_path):
    found = status(counts(tmp_path, 1e6 * 0.9 ** np.arange(20)))
    assert found.percent_change[2000] == pytest.approx(100 * (0.9**11 - 1))


def test_a_zero_is_half_a_fish_and_a_gap_leaves_its_generation_without_a_status(tmp_path):
    fish = np.full(30, 1500.0)
    fish[[16, 24]] = 0, np.nan
    found = status(counts(tmp_path, fish))
    assert found.node[1996] == 20
    assert found.generational_mean[1997] == pytest.approx((0.5 * 1500**3) ** 0.25)
    assert found.status.loc[2004:2009].tolist() == ["amber", *["data deficient"] * 4, "amber"]


@pytest.mark.parametrize("none", [0, np.nan])
def test_an_empty_pink_line_counts_for_nothing(tmp_path, none):
    tables = results(counts(tmp_path, [50_000, none] * 20 + [50_000], generation=2), api.fit)
    assert (tables["rapid_status"].year % 2 == 1).all()
    assert tables["rapid_status"].node.iloc[-1] == 65
    assert tables["decline"].percent_change.tolist() == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize("years", [32, 33, 34, 35])
def test_a_steady_cycle_shows_no_change_wherever_its_record_ends(tmp_path, years):
    fish = np.resize([2e6, 2e5, 1e4, 2e3], years)
    tables = results(counts(tmp_path, fish, species="Sockeye"), api.fit)
    last = tables["rapid_status"].iloc[-1]
    assert (last.long_term_trend, last.percent_change) == pytest.approx((100, 0), abs=1e-6)
    assert tables["decline"].percent_change.tolist() == pytest.approx([0, 0], abs=1e-6)


def test_the_decline_has_its_known_value_and_scipys_interval():
    config = case("three_generation_decline")
    tables = results(config, api.fit)
    recent, whole = (row for _, row in tables["decline"].iterrows())
    assert (recent.first_year, recent.last_year, round(recent.percent_change)) == (2011, 2023, -60)
    assert [round(recent[f"p_{n}"], 2) for n in (30, 50, 70)] == [0.98, 0.80, 0.14]
    years, fish = tables["runs"].year, tables["runs"].natural
    line = stats.linregress(years, np.log(fish))
    ends = stats.t.interval(0.95, len(years) - 2, line.slope, line.stderr)
    assert [whole.lower, whole.upper] == pytest.approx(
        100 * np.expm1(np.ptp(years) * np.array(ends))
    )
    assert "a generation is 4 years, for want of ages" in " ".join(tables["notes"].message)


@pytest.mark.parametrize("lead", ["first", "second"])
def test_benchmarks_come_from_the_leading_fit(tmp_path, lead):
    methods = {"first": "bayesian_ricker", "second": "dynamic"}
    analyses = {name: {"method": method, **QUICK} for name, method in methods.items()}
    config = {"data": write_tables(tmp_path, **river()), "analyses": analyses}
    tables = results(config | {"headline": {"benchmarks": lead}}, api.fit)
    fit = tables["benchmarks"].set_index(["analysis", "benchmark"])["median"][lead]
    last = tables["rapid_status"].iloc[-1]
    assert (last.lower_benchmark, last.upper_benchmark) == (fit["s_gen"], 0.8 * fit["s_msy"])
    assert (last.benchmark_source, last.generation_source) == (lead, "ages")


@pytest.mark.parametrize("method", PROJECTED)
def test_an_index_gets_a_risk_only_from_a_threshold_in_its_units(tmp_path, method):
    criteria = {"low": {"threshold": "qet", "rule": "consecutive", "window": 4}}
    config = study_of(tmp_path, method, criteria=criteria, draws=20)
    config["data"] |= write_tables(tmp_path, populations="population,index\nAlder,yes\n")
    tables = results(config)
    assert "risk" not in tables and "an index" in warnings(tables)
    write_tables(tmp_path, populations="population,index,qet\nAlder,yes,7\n")
    assert set(results(config)["risk"].threshold) == {7}


def test_a_report_shows_only_the_frameworks_asked_for(tmp_path):
    fish = 3000 * 0.93 ** np.arange(30)

    def page(*frameworks, **about):
        return text_of(reports(counts(tmp_path, fish, frameworks, **about))["P"])

    assert not any(name in page("noaa") for name in ("Wild Salmon", "COSEWIC", "IUCN"))
    said = page("wsp", "cosewic")
    assert "under 1,500 (node 3)" in said and "IUCN" not in said
    assert "for decline (A2), Endangered (COSEWIC);" in said
    assert "for numbers (D), Threatened (COSEWIC)" in said
    said = page("wsp", "iucn", index="yes")
    assert "(node 17)" in said and "for numbers" not in said


def test_faulty_details_are_refused_and_row_numbers_are_no_index(tmp_path):
    said = faults(counts(tmp_path, [5] * 9, generation=0, lower_benchmark=9, upper_benchmark=8))
    assert "'generation' is 0" in said and "is above" in said
    config = counts(tmp_path, [5] * 9)
    escapement = "population,year,natural\nP,2001,5\nQ,2001,6\n"
    write_tables(tmp_path, escapement=escapement, populations="index,population\n1,P\n2,Q\n")
    assert not api.load_study(config)._plan.assessments["P"].population.index
