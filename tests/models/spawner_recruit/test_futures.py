"""Harvest rules, hatchery spawners and schedules, against closed forms.

Without noise, R = aS / (1 + aS/b) with a = 4 and b = 2,000, and every fish returns at age 3.
"""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import brentq
from support.cases import case
from support.reports import first_page, reports, text_of
from support.studies import QUICK, example, faults, results, river, write_tables

from salmonpva import api


def recruits(spawners):
    return 4 * spawners / (1 + 4 * spawners / 2000)


def config_of(folder, tables=None, **settings):
    counts = pd.DataFrame({"year": range(2011, 2021), "natural": 1500, "hatchery": 0})
    parameters = "curve,a,b,sigma\nbeverton_holt,4,2000,0\n"
    data = write_tables(folder, **{"escapement": counts, "parameters": parameters} | (tables or {}))
    analysis = {"method": "given", "parameters": data.pop("parameters"), "ages": {3: 1}}
    return {"data": data, "analyses": {"x": analysis | {"replicates": 1} | settings}}


def path(config):
    return results(config)["paths"].query("path == 1").set_index("year").spawners


SLOPE = {"floor": 0.1, "cap": 0.6, "runs": [1000, 2000]}


@pytest.mark.parametrize(
    ("settings", "next_spawners"),
    [
        ({"harvest": {"escapement_goal": 900}}, lambda s: 900),
        ({"harvest": {"escapement_goal": 1800}}, recruits),
        ({"harvest": {"catch": 300}}, lambda s: recruits(s) - 300),
        ({"harvest": {"catch": 5000}, "max_harvest": 0.5}, lambda s: recruits(s) / 2),
        ({"harvest": SLOPE}, lambda s: recruits(s) * (0.9 - (recruits(s) - 1000) / 2000)),
        ({"hatchery_spawners": 800, "rrs": 0.5}, lambda s: recruits(s + 400)),
    ],
)
def test_each_rule_settles_at_its_equilibrium(tmp_path, settings, next_spawners):
    settled = brentq(lambda s: next_spawners(s) - s, 400, 3000)
    assert path(config_of(tmp_path, **settings)).iloc[-1] == pytest.approx(settled, rel=1e-4)


def test_schedules_follow_the_calendar_and_the_analysis_holds_before_them(tmp_path):
    scenario = {
        "harvest": {"from": {2025: 0, 2030: {"escapement_goal": 700}, 2040: 0.3}},
        "other_mortality": {"from": {2027: 0.1}},
        "hatchery_spawners": {"from": {2000: 500, 2033: "none"}},
        "survival": {"from": {2024: 0.8, 2035: 1.5}},
        "capacity": {"from": {2029: 2}},
    }
    fish, born = {}, dict.fromkeys(range(2018, 2021), recruits(1500))
    for year in range(2021, 2061):
        run = born[year - 3]
        run = min(run, 700) if 2030 <= year < 2040 else run
        fish[year] = run * (0.8 if year < 2025 else 0.7 if year >= 2040 else 1)
        fish[year] *= 0.9 if year >= 2027 else 1
        survival, room = (1 if year < 2024 else 0.8 if year < 2035 else 1.5), 1 + (year >= 2029)
        born[year] = survival * room * recruits((fish[year] + 500 * (year < 2033)) / room)
    found = path(config_of(tmp_path, harvest=0.2, years=40, scenarios={"s": scenario}))
    assert found.to_dict() == pytest.approx(fish, rel=1e-4)


def test_recent_hatchery_spawners_are_those_of_the_last_ten_years(tmp_path):
    counts = pd.DataFrame({"year": range(2001, 2021), "natural": 1500})
    tables = {"escapement": counts.assign(hatchery=[9000] * 10 + [400] * 10)}
    recent, stated, observed = (
        path(config_of(tmp_path, tables, hatchery_spawners=given))
        for given in ("recent", 400, "observed")
    )
    assert recent.tolist() == pytest.approx(stated.tolist())
    assert observed.mean() > 1.03 * recent.mean()


def test_a_forecasts_error_closes_the_fishery_as_often_as_it_should(tmp_path):
    config = config_of(
        tmp_path,
        harvest={"escapement_goal": 1200},
        forecast_cv=0.4,
        years=3,
        replicates=20_000,
        criteria={"c": {"threshold": 1, "rule": "at_year", "year": 3}},
    )
    sd = np.log1p(0.4**2) ** 0.5
    closed = stats.norm.cdf((np.log(1200 / 1500) + sd**2 / 2) / sd)
    assert results(config)["harvest"].p_closed.item() == pytest.approx(closed, abs=0.01)


def test_rows_after_the_last_count_are_a_plan_and_not_recent():
    harvest = results(case("harvest_schedule"))["harvest"].iloc[0]
    assert (harvest.mean_rate, harvest.p_closed) == pytest.approx((0.3 * 0.9, 0.1))


def test_a_planned_catch_is_taken_and_a_stated_rule_overrides_the_plan(tmp_path):
    rows = "year,rate,catch\n" + "".join(f"{y},0.2,\n" for y in range(2011, 2021)) + "2022,,100\n"
    planned = path(config_of(tmp_path, {"harvest": rows}))
    assert planned[:3].tolist() == pytest.approx([1200, 1400, 1200])
    assert path(config_of(tmp_path, {"harvest": rows}, harvest=0.5))[2022] == pytest.approx(750)


def test_reconstruction_spares_an_age_with_no_row():
    broods = results(case("jacks_not_fished"), api.reconstruct)["broods"]
    assert broods.set_index("brood_year").recruits[1975] == pytest.approx(1483, abs=1)


@pytest.mark.parametrize("given", ["rate", "catch"])
@pytest.mark.parametrize(
    ("harvest", "next_spawners"),
    [
        ("recent", lambda s: recruits(s) * (0.25 + 0.75 * 0.5)),
        ({"escapement_goal": 900}, lambda s: 900),
        ({"catch": 300}, lambda s: recruits(s) - 300),
    ],
)
def test_projections_keep_the_ages_relative_rates(tmp_path, given, harvest, next_spawners):
    years = pd.DataFrame({"year": range(2011, 2021)})
    tables = {
        "ages": years.assign(age_2=0.4, age_3=0.6),  # on the grounds, so 1 : 3 in the run
        "harvest": years.assign(age=3, **{given: 0.5 if given == "rate" else 900}),
    }
    settled = brentq(lambda s: next_spawners(s) - s, 400, 3000)
    found = path(config_of(tmp_path, tables, ages="by_brood", harvest=harvest))
    assert found.iloc[-1] == pytest.approx(settled, rel=1e-4)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"harvest": {"from": {}}}, "harvest.from"),
        ({"harvest": {"from": {2025: 2}}}, "harvest.from.2025"),
        ({"survival": {"from": {"soon": 2}}}, "soon"),
        ({"harvest": {"escapement_goal": -1}}, "above 0"),
        ({"harvest": SLOPE | {"runs": [5, 2]}}, "smaller first"),
        ({"hatchery_spawners": "some"}, "hatchery_spawners"),
    ],
)
def test_a_bad_rule_or_schedule_is_named(tmp_path, settings, words):
    assert words in faults(config_of(tmp_path, **settings))


@pytest.mark.slow
def test_the_default_analyses_give_both_futures_where_hatchery_fish_matter(tmp_path):
    def first(share):
        tables = river(a=1.6, sigma=0.7, years=18)
        tables["escapement"]["hatchery"] = (share * tables["escapement"].natural).round()
        return first_page(reports({"data": write_tables(tmp_path, **tables)})["Alder"])

    many, few = first(0.5), first(0.02)
    for words in ("on its own", "if hatchery spawners go on as lately", "genetic harm"):
        assert words in many
    assert "no hatchery fish spawn with it from now on" in few


def test_the_mckenzie_example_shows_the_trade():
    config = example("mckenzie_futures")
    config["analyses"]["futures"] |= QUICK
    risk = results(config)["risk"].query("horizon == 100").set_index("scenario").probability
    assert risk["hatchery_goes_on"] < risk["hatchery_phased_out"] <= risk["on_its_own"]
    assert "closure (closed 20%)" in text_of(reports(config)["McKenzie"])
