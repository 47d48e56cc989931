"""Which fit gives the benchmarks, what harvest is advised, and what the counts are said to show."""

import re
import runpy

import numpy as np
import pandas as pd
import pytest
from scipy.special import lambertw
from support.cases import warnings
from support.methods import study_of
from support.reports import first_page, reports, text_of
from support.studies import QUICK, ROOT, faults, results, river, write_tables

from salmonpva import api

TARGET = {"targets": {"most": {"vary": "harvest", "risk": 0.1}}}
CAUTION = "come from the drifting-productivity model"


def study(folder, methods, tables=None, **config):
    analyses = {name: {"method": name, **QUICK} for name in methods}
    return {"data": write_tables(folder, **(tables or river())), "analyses": analyses} | config


@pytest.mark.parametrize(
    ("methods", "headline", "leader"),
    [
        (["dynamic", "capm", "bayesian_ricker"], {}, "bayesian_ricker"),
        (["dynamic", "bayesian_ricker"], {"analysis": "dynamic"}, "bayesian_ricker"),
        (["dynamic", "capm"], {}, "capm"),
        (["bayesian_ricker", "dynamic"], {"benchmarks": "dynamic"}, "dynamic"),
        (["dynamic", "empirical"], {}, "dynamic"),
    ],
)
def test_benchmarks_are_led_apart_from_risk(tmp_path, methods, headline, leader):
    report = {"frameworks": ["wsp", "escapement_goals"]}
    config = study(tmp_path, methods, headline=headline, report=report)
    tables = results(config, api.fit)
    status = tables["rapid_status"].iloc[-1]
    s_gen = tables["benchmarks"].query("analysis == @leader and benchmark == 's_gen'")["median"]
    assert (status.benchmark_source, status.lower_benchmark) == (leader, s_gen.median())
    page, titles = reports(config)["Alder"], {n: a.title for n, a in _methods(config).items()}
    assert f"By the analysis “{titles[leader]}”, 90% of the greatest" in text_of(page)
    assert f"The figure is from the analysis “{titles[methods[0]]}”" in text_of(page)
    briefing = text_of(re.search(r'(?s)<section class="first-page".*?</section>', page)[0])
    assert (CAUTION in briefing) == (leader == "dynamic")


def _methods(config):
    return api.load_study(config)._plan.config.analyses


def test_benchmarks_must_be_named_from_a_curve_and_a_stand_in_is_noted(tmp_path):
    config = study(tmp_path, ["empirical", "capm", "dynamic"], headline={"benchmarks": "empirical"})
    assert "not an analysis with a spawner-recruit curve" in faults(config)
    config["analyses"]["capm"]["broods"] = {"minimum": 99}
    found = results(config | {"headline": {"benchmarks": "capm"}}, api.fit)
    assert "“capm” could not run here" in warnings(found) and CAUTION in warnings(found)


@pytest.mark.slow
def test_a_default_studys_benchmarks_are_near_the_truth():
    benchmark = runpy.run_path(str(ROOT / "benchmarks/known_truth.py"))
    rows = pd.concat(benchmark["estimates"](*case) for case in benchmark["cases"](5))
    leading = rows[rows.leads]
    ratios = (leading["median"] / leading.truth).groupby(leading.benchmark).median()
    assert 0.8 <= ratios["s_msy"] <= 1.25
    assert 0.7 <= ratios["s_gen"] <= 1.4


def given_ricker(folder, a, b, sigma, **changes):
    parameters = pd.DataFrame([{"curve": "ricker", "a": a, "b": b, "sigma": sigma}])
    analysis = {"method": "given", "start": "equilibrium", "ages": {4: 1}, "replicates": 2000}
    analysis |= write_tables(folder, parameters=parameters) | TARGET | changes
    data = write_tables(folder, populations="population,lower_benchmark\nP,20000\n")
    return {"data": data, "analyses": {"x": analysis}}


def test_advice_for_a_large_stock_stops_at_u_msy(tmp_path):
    config = given_ricker(tmp_path, a=4, b=2e-5, sigma=0.3)
    found, u_msy = results(config), 1 - lambertw(np.e / 4).real
    [advice] = found["harvest_advice"].itertuples()
    assert advice.rate_at_risk == found["targets"].value.item() > u_msy + 0.1
    assert advice.rate == advice.u_msy == pytest.approx(u_msy, abs=1e-4)

    below = {"low": {"threshold": 20000, "rule": "average", "window": 4}}
    fished = given_ricker(tmp_path, 4, 2e-5, 0.3, harvest=advice.rate, criteria=below, targets={})
    assert 0.05 < advice.p_above < advice.p_above_20
    assert 1 - advice.p_above == pytest.approx(results(fished)["risk"].probability.iloc[-1])

    page = text_of(reports(config)["P"])
    assert f"Harvest should take at most {u_msy:.0%}" in page
    assert f"stay above the lower benchmark of 20,000 is {advice.p_above_20:.0%}" in page
    assert not re.search(f"(at most|up to) {advice.rate_at_risk:.0%}", page)


def test_advice_for_a_small_stock_is_set_by_its_risk_and_none_is_given_to_a_doomed_one(tmp_path):
    [advice] = results(given_ricker(tmp_path, 4, 0.007, 0.4))["harvest_advice"].itertuples()
    assert advice.rate == advice.rate_at_risk < advice.u_msy
    assert advice.probability == pytest.approx(0.1, abs=0.01)
    doomed = given_ricker(tmp_path, 0.8, 0.001, 0.4, start=500)
    assert "harvest_advice" not in results(doomed)
    assert "no value reaches the target" in text_of(reports(doomed)["P"])


def test_a_target_that_every_rate_meets_is_still_capped(tmp_path):
    found = results(given_ricker(tmp_path, 4, 1e-9, 0.1, years=5))
    assert found["targets"].value.isna().all()
    assert found["harvest_advice"].rate.item() == pytest.approx(1 - lambertw(np.e / 4).real, 1e-3)


def test_a_life_cycles_rate_is_not_called_advice_for_want_of_u_msy(tmp_path):
    config = study_of(tmp_path, "life_cycle", targets={"t": {"vary": "harvest", "risk": 0.9}})
    assert "so this is not advice" in first_page(reports(config)["Alder"])


def test_the_dynamic_models_rate_is_capped_by_the_ricker_fit_on_page_one(tmp_path):
    config = study(tmp_path, ["dynamic", "bayesian_ricker"], river(b=2e-5, years=40))
    config["analyses"]["dynamic"] |= {"targets": {"most": {"vary": "harvest", "risk": 0.4}}}
    page = first_page(reports(config)["Alder"])
    assert re.search(r"\(UMSY\) is \d+% \(95% interval \d+% to \d+%\), by [^.]*Ricker", page)
    assert "extinction risk is a poor guide for this stock" in page
    assert "poor guide" not in first_page(reports(study(tmp_path, ["dynamic"]))["Alder"])


@pytest.mark.parametrize(
    ("column", "rate", "warned"),
    [("catch", 0.7, True), ("catch", 0.5, False), ("rate", 0.7, False)],
)
def test_a_high_rate_from_catches_is_doubted_on_page_one(tmp_path, column, rate, warned):
    tables = river()
    counts = tables["escapement"]
    values = {"catch": (counts.natural * rate / (1 - rate)).round(), "rate": rate}
    tables["harvest"] = counts[["population", "year"]].assign(**{column: values[column]})
    page = first_page(reports(study(tmp_path, ["bayesian_ricker"], tables))["Alder"])
    assert ("If the catch includes hatchery fish" in page) == warned


def counts_study(folder, fish, method="empirical"):
    labels = {"population": "P", "year": 2021 + np.arange(-len(fish), 0)}
    tables = {"escapement": labels | {"spawners": fish}, "ages": labels | {"age_4": 1}}
    return study(folder, [method], {name: pd.DataFrame(each) for name, each in tables.items()})


def test_a_collapse_at_the_end_of_a_level_record_is_on_page_one(tmp_path):
    usual = 45_000 * np.random.default_rng(3).lognormal(0, 0.4, 34)
    fish = np.round([*usual, 69_600, 60_000, 50_000, 30_000, 20_000, 12_000])
    config = counts_study(tmp_path, fish, "bayesian_ricker")
    page = first_page(reports(config)["P"])
    assert "12,000, in 2020: the lowest of 40 counts" in page
    assert re.search(r"Over the last three generations, 2008–2020, natural spawners changed", page)
    failed = np.flatnonzero(fish[4:] >= fish[:-4])[-1] + 1
    assert f"The {36 - failed} broods of {1981 + failed}–2016 were all below replacement" in page
    assert "no clear trend" not in page
    [recent] = results(config, api.fit)["recent"].itertuples()
    means = np.exp(pd.Series(np.log(fish)).rolling(4).mean().dropna())
    assert recent.generation_mean == pytest.approx(means.iloc[-1])
    assert (recent.generations, recent.generations_lower + 1) == (37, means.rank().iloc[-1])


def test_a_steady_decline_reaches_the_threshold_when_its_line_does(tmp_path):
    fish = 3000 * 0.95 ** np.arange(-39, 1)
    [recent] = results(counts_study(tmp_path, fish), api.fit)["recent"].itertuples()
    year = 2020 + np.ceil(np.log(50 / 3000) / np.log(0.95))
    assert recent.threshold_year_recent == recent.threshold_year_long_term == year


def test_a_constant_run_is_neither_the_lowest_nor_declining(tmp_path):
    page = first_page(reports(counts_study(tmp_path, [1000] * 30))["P"])
    assert "the same as the rest of the 30 counts" in page and "no clear trend" in page
    assert "reach the threshold" not in page and "below replacement" not in page


def test_a_probable_decline_is_never_called_no_clear_trend(tmp_path):
    time = np.arange(30) - 14.5
    noise = np.random.default_rng(1).normal(0, 0.4, 30)
    noise -= np.polyval(np.polyfit(time, noise, 1), time)
    slope = -1.85 * noise.std(ddof=2) / np.sqrt(time @ time)  # between the 95% and 97.5% points
    config = counts_study(tmp_path, 5000 * np.exp(slope * time + noise))
    [trend] = results(config, api.fit)["trends"].itertuples()
    assert trend.p_decline > 0.945 and trend.upper > 0
    page = text_of(reports(config)["P"])
    assert "probably fell" in page and "no clear trend" not in page


def test_the_summary_names_every_analysis(tmp_path):
    config = study(tmp_path, ["dynamic", "empirical", "bayesian_ricker", "capm", "count_based"])
    verdict = text_of(re.search(r'(?s)<div class="verdict.*?</div>', reports(config)["Alder"])[0])
    for method in list(_methods(config).values())[1:]:
        assert re.search(rf"\d% by {method.title}", verdict)
