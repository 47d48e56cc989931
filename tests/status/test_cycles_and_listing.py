import numpy as np
import pandas as pd
import pytest
from support.cases import case, warnings
from support.reports import first_page, reports, text_of
from support.studies import faults, results, write_tables

from salmonpva import api

CYCLE = [600_000, 8000, 3000, 5000]
ENDS = {"lower_benchmark": 100_000, "upper_benchmark": 400_000}


def counts(folder, fish, **about):
    escapement = pd.DataFrame({"population": "P", "year": 1981 + np.arange(len(fish))})
    populations = pd.DataFrame([{"population": "P", "generation": 4} | about])
    data = write_tables(folder, escapement=escapement.assign(natural=fish), populations=populations)
    return {"data": data, "analyses": {}, "report": {"frameworks": ["wsp", "cosewic", "iucn"]}}


def fit(folder, fish, **about):
    return results(counts(folder, fish, **about), api.fit)


def criterion(tables, name):
    rows = tables["listing"].query("criterion == @name").set_index("category")
    return rows.loc[["threatened", "endangered", "critically_endangered"]]


@pytest.mark.parametrize("trend", [True, False])
@pytest.mark.parametrize("average", [True, False])
@pytest.mark.parametrize("cyclic", [True, False])
def test_each_smoothing_setting_acts_alone(tmp_path, trend, average, cyclic):
    logs = pd.Series(np.random.default_rng(2).normal(10, 1, 30))
    about = {"trend_smooth": trend, "average_smooth": average, "trend_extra_years": 2}
    last = fit(tmp_path, np.exp(logs), cyclic=cyclic, **about)["rapid_status"].iloc[-1]
    means = logs.rolling(4).mean()
    slope = np.polyfit(range(14), (means if trend else logs)[-14:], 1)[0]
    record = means if average else logs
    assert last.percent_change == pytest.approx(100 * np.expm1(13 * slope))
    assert last.long_term_trend == round(100 * np.exp(record[-4:].mean() - record.mean()))


@pytest.mark.parametrize("extra", [-1, 1.5, 1000])
def test_extra_years_must_be_few_and_whole(tmp_path, extra):
    assert "trend_extra_years" in faults(counts(tmp_path, [5] * 9, trend_extra_years=extra))


def test_the_dominant_cycle_meets_the_benchmarks():
    config = case("dominant_cycle")
    status = results(config, api.fit)["rapid_status"].iloc[3:]
    assert set(status.node) == {36} and set(status.dominant_count) == {600_000}
    assert "dominant cycle's latest count is 600,000, in 2018" in text_of(reports(config)["S"])


@pytest.mark.parametrize(
    ("last_cycle", "node"),
    [
        ([90_000, 500_000, 3000, 5000], 19),  # a strong year of another line does not stand in
        ([200_000, 8000, 3000, 5000], 37),
        ([600_000, 800, 3000, 500], 22),
        ([600_000, 80, 30, 50], 3),
        ([0, 0, 0, 0], 3),
    ],
)
def test_only_the_benchmarks_see_the_dominant_cycle(tmp_path, last_cycle, node):
    tables = fit(tmp_path, CYCLE * 6 + last_cycle, cyclic="yes", **ENDS)
    assert tables["rapid_status"].node.iloc[-1] == node


def test_a_cycle_that_is_not_stated_keeps_the_generational_mean_and_warns(tmp_path):
    tables = fit(tmp_path, CYCLE * 6, species="sockeye", **ENDS)
    assert tables["rapid_status"].node.iloc[-1] == 19
    assert "would then be green" in warnings(tables)


def test_a_steady_pink_run_has_one_status_and_no_decline():
    config = case("steady_pink_flips_red")
    tables = results(config, api.fit)
    assert set(tables["rapid_status"].node.dropna()) == {65}
    np.testing.assert_allclose(tables["rapid_status"].percent_change.dropna(), 0, atol=1e-6)
    assert tables["decline"].p_30.max() < 1e-6
    said = first_page(reports(config)["A"])
    assert "natural spawners changed by 0%." in said and "poorly" not in said


@pytest.mark.parametrize(
    ("species", "cycle"),
    [("pink", [9e7, 6e7]), ("", [4e5, 1e4]), ("coho", [9e4, 9e3, 3e3]), ("chum", [40, 4, 9, 20])],
)
@pytest.mark.parametrize("years", [30, 31])
@pytest.mark.parametrize("rate", [1, 0.95])
def test_any_cycle_shows_the_change_that_its_lines_share(tmp_path, species, cycle, years, rate):
    fish = np.resize(cycle, years) * rate ** np.arange(years)
    tables = fit(tmp_path, fish, species=species, generation=len(cycle))
    expected = 100 * (rate ** (3 * len(cycle) - 1) - 1)
    assert tables["rapid_status"].percent_change.iloc[-1] == pytest.approx(expected, abs=1e-6)
    decline = tables["decline"].iloc[0]
    expected = 100 * (rate ** max(3 * len(cycle), 10) - 1)
    assert [decline.lower, decline.upper] == pytest.approx([expected] * 2, abs=1e-6)


def test_a_small_declining_population_meets_c1():
    config = case("criterion_c") | {"analyses": {}}
    rows = criterion(results(config, api.fit), "C1")
    assert rows.result.tolist() == ["met", "met", "not met"]
    assert rows.loc["endangered", ["mature_fish", "percent_change"]].tolist() == pytest.approx(
        [1878, -21], abs=0.5
    )
    said = first_page(reports(config)["C1"])
    assert "small, declining population (C1), Endangered (COSEWIC) and Endangered (IUCN)" in said
    assert "Criterion E cannot be judged" in said and "B, C2 and D2 are not judged" in said


@pytest.mark.parametrize(
    ("last", "rate", "about", "expected"),
    [
        (1e6, 0.8, {}, ["not met"] * 3),
        (100, 1, {}, ["not met"] * 3),
        (100, 0.9, {}, ["met"] * 3),
        (1000, 0.8 ** (1 / 8), {}, ["met", "met", "not met"]),
        (1000, 0.81 ** (1 / 8), {}, ["met", "not met", "not met"]),
        (100, 0.9, {"index": "yes"}, ["cannot be judged"] * 3),
    ],
)
def test_c1_needs_both_few_fish_and_a_decline(tmp_path, last, rate, about, expected):
    tables = fit(tmp_path, last * rate ** np.arange(-19.0, 1), **about)
    assert criterion(tables, "C1").result.tolist() == expected


def test_e_is_judged_at_each_categorys_own_horizon():
    config = case("listing_E_unjudged")
    config["analyses"]["r"] |= {"draws": 100, "replicates": 4}
    tables = results(config)
    rows = criterion(tables, "E")
    assert rows.result.tolist() == ["met"] * 3 and rows.horizon.tolist() == [100, 20, 12]
    by_year = tables["risk_by_year"].groupby("horizon").probability.first()
    assert rows.risk.tolist() == by_year[[100, 20, 12]].tolist()
    assert "for risk (E), Endangered (COSEWIC) and Critically Endangered (IUCN)" in text_of(
        reports(config)["A"]
    )


@pytest.mark.parametrize(("rate", "threatened"), [(1.05, "cannot be judged"), (0.8, "met")])
def test_a_short_projection_can_only_show_that_e_is_met(tmp_path, rate, threatened):
    fish = 5000 * rate ** np.arange(20) * np.random.default_rng(3).lognormal(0, 0.05, 20)
    config = counts(tmp_path, fish)
    config["analyses"] = {"c": {"method": "count_based", "draws": 50, "replicates": 4, "years": 30}}
    rows = criterion(results(config), "E")
    assert rows.horizon.tolist() == [30, 20, 12]
    assert rows.result.tolist()[:2] == [threatened, "met" if rate < 1 else "not met"]
