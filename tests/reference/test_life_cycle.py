"""The life cycle against a plain simulator, and against what must hold of any life cycle."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.cycles import chinook, cycle, projected
from support.reference_cycle import Layout, falls_below, simulate
from support.studies import example, write_tables

from salmonpva import api
from salmonpva.engine.paths.chunks import block_of
from salmonpva.engine.paths.random_streams import RandomStreams
from salmonpva.models.life_cycle.project import project

YEARS = 14
SHARE = st.sampled_from([0.5, 0.1, 0.3, 0.8, 1.0])
FACTOR = st.sampled_from([0.5, 0.0, 0.75, 1.5, 4.0])


def some(**options):
    return st.fixed_dictionaries({}, optional=options)


def or_schedule(values):
    steps = st.dictionaries(st.integers(1, YEARS), values, min_size=1, max_size=2)
    return values | steps.map(lambda each: {"from": each})


@st.composite
def stages(draw):
    """From a stock of a few fish to one of millions, and from booming to collapsing."""
    size = draw(st.sampled_from([1, 0.01, 1e4]))

    def stage(survival, capacity, **others):
        limit = draw(some(capacity=st.sampled_from([capacity * size, 5 * capacity * size])))
        return {"survival": survival} | limit | others

    young = draw(st.sampled_from(["years", "max_years", "residents"]))
    sea = draw(
        st.sampled_from(["years", "max_years", "spawners"] + ["ages"] * 2 * (young == "years"))
    )
    found = {"fry": stage(draw(SHARE) / 4, 1e5)}
    if young == "years":
        found["smolts"] = stage(draw(SHARE), 2e4, years=2)
    else:
        leaving = {"migrants": [draw(SHARE) / 2, 0.7]}
        if young == "residents":
            leaving["residents"] = {"female": [0, 0.05], "male": [0.1, 0.3]}
        found["smolts"] = stage([draw(SHARE), 0.5], 2e4, max_years=2, next=leaving)
        if young == "residents":
            found["residents"] = {"eggs": [20, 90]} | draw(some(repeat=SHARE))
    found["migrants"] = stage(draw(SHARE), 1e4)
    marine = draw(st.sampled_from([0.05, 0.002, 0.3]))
    ages = {3: 0.2, 4: 0.5, 6: 0.3}
    spawners = stage(draw(SHARE), 300, eggs=3000)
    if sea == "spawners":
        timing = {"ages": ages} if young == "years" else {"years": 2}
        return size, found | {"spawners": spawners | timing | {"survival": marine}}
    if sea == "max_years":
        leaving = {"adults": [draw(SHARE), 0.9]}
        found["sea"] = stage([marine, 0.6], 1000, max_years=2, next=leaving)
    else:
        found["sea"] = stage(
            marine, 500, **{sea: ages if sea == "ages" else draw(st.integers(1, 2))}
        )
    found["adults"] = stage(draw(SHARE), 400)
    ending = draw(st.sampled_from(["plain", "holding", "two reaches", "bypass"]))
    if ending == "holding":
        found["holding"] = stage(0.9, 400, years=1)
    elif sea == "max_years":
        spawners |= {"eggs": [2000, 5000]} | draw(some(repeat=SHARE))
    if ending == "two reaches":
        found["adults"]["next"] = {"upper": 0.4, "spawners": 0.6}
        found["upper"] = stage(0.7, 100, eggs=2500)
    if ending == "bypass" and sea != "max_years":
        found["sea"]["next"] = {"adults": 0.8, "spawners": 0.2}
    return size, found | {"spawners": spawners}


@st.composite
def analyses(draw):
    """An analysis with one scenario, `s`."""
    size, found = draw(stages())
    start = st.sampled_from([200 * size, 5 * size, 3000 * size])
    analysis = {"stages": found, "start": draw(start), "years": YEARS, "replicates": 1}
    analysis |= draw(some(female_share=SHARE))
    capacity = or_schedule(FACTOR.filter(bool))
    limited = {name: capacity for name, stage in found.items() if "capacity" in stage}
    changes = {
        "survival": or_schedule(FACTOR) | some(**dict.fromkeys(found, or_schedule(FACTOR))),
        "capacity": capacity | some(**limited),
        "harvest": or_schedule(st.sampled_from([0.4, 0.1, 0.9])),
        "start": start,
    }
    if draw(st.integers(0, 2)) < 2:
        running = {
            "broodstock": st.sampled_from([60 * size, 0, 1000 * size]),
            "young_per_fish": st.sampled_from([200, 5]),
        }
        others = {
            "max_share": SHARE,
            "rrs": st.sampled_from([0.5, 0, 1.2]),
            "stop_year": st.integers(0, 8),
            "relative_survival": some(**{n: FACTOR for n in ("sea", "spawners") if n in found}),
        }
        sources = [
            n for n in ("adults", "sea", "fry") if "max_years" not in found.get(n, {"max_years": 1})
        ]
        places = {
            "collects": st.sampled_from(sources),
            "releases": st.sampled_from(["smolts", "migrants", "fry"]),
            "age": st.integers(1, 3),
        }
        analysis["hatchery"] = draw(st.fixed_dictionaries(places | running, optional=others))
        changes["hatchery"] = some(**running, **others)
    return analysis | {"scenarios": {"s": draw(some(**changes))}}


def fish_of(analysis, scenario=None):
    """One path, by stage and origin. It skips the tables, which take most of the time."""
    scenarios = analysis["scenarios"] if scenario is None else {"s": scenario}
    study = api.load_study(cycle(**analysis | {"scenarios": scenarios}))
    fitted, _ = study._fitted(study.populations[0])
    (run,), (planned,) = fitted.ensembles, fitted.assessment.analyses[0].scenarios
    paths = project(
        run.inputs, planned.settings, YEARS, block_of(run, RandomStreams(1, "", 0), 1, 1)
    )
    return {key: fish[:, 0] for key, fish in paths.yearly.items()}


def assert_matches(fish, path):
    for (stage, origin), found in fish.items():
        right = [
            path.count(stage, y + 1, None if origin == "all" else origin) for y in range(YEARS)
        ]
        close = pytest.approx(right, rel=5e-4, abs=1e-6 * max(right) + 1e-9)
        assert list(found) == close, (stage, origin)


@given(analyses())
def test_every_stage_matches_the_reference_without_noise(analysis):
    (path,) = simulate(analysis, analysis["scenarios"]["s"])
    fish = fish_of(analysis)
    assert len(fish) == len(analysis["stages"]) * (3 if "hatchery" in analysis else 1)
    assert_matches(fish, path)


@pytest.mark.slow
@given(
    analyses(),
    st.sampled_from([0.3, 0.9, 1.5]),
    st.integers(1, 5),
    st.sampled_from(["average", "consecutive"]),
)
def test_the_tables_of_stages_and_risk_match_the_reference_without_noise(
    analysis, level, window, rule
):
    (path,) = simulate(analysis, analysis["scenarios"]["s"])
    years = range(1, YEARS + 1)
    spawners = [path.count("spawners", year, "natural") for year in years]
    threshold = min(max(level * np.mean(spawners), 0.01), 1e8)
    criteria = {"low": {"threshold": float(threshold), "window": window, "rule": rule}}
    found = projected(cycle(**analysis, criteria=criteria))
    assert_matches(dict(list(found["life_cycle"].groupby(["stage", "origin"]).deterministic)), path)
    risk = found["risk"].query("criterion == 'low' and horizon == @YEARS").probability.item()
    assert risk in {falls_below(spawners, threshold * x, window, rule) for x in (0.999, 1.001)}


@given(analyses())
def test_no_more_fish_spawn_than_came_back_from_the_sea(analysis):
    fish, names = fish_of(analysis), analysis["stages"]
    origin = "all" if "hatchery" in analysis else "natural"
    assert all((each >= 0).all() for each in fish.values())
    if "sea" in names and not names["sea"].get("next", {}).get("spawners"):
        source = "holding" if "holding" in names else "adults"
        spawning = sum(fish[name, origin] for name in ("spawners", "upper") if name in names)
        assert (spawning <= fish[source, origin] * 1.00001 + 1e-30).all()


@given(analyses())
def test_nothing_returns_when_survival_is_zero(analysis):
    fish, layout = fish_of(analysis, {"survival": 0}), Layout(analysis)
    # Fish that had passed the hatchery before year 1 may still be holding.
    first = int("holding" in layout.names)
    assert not any(each[first:].any() for key, each in fish.items() if key[0] == "spawners")
    if layout.collects_adults():
        released = fish[layout.hatchery["releases"], "hatchery"]
        # Its last young, and any of them that stay or spawn as residents, are gone by then.
        assert not released[layout.hatchery["age"] + 2 :].any()


@given(analyses(), st.sampled_from([0.25, 0.9]))
def test_a_harvest_is_the_same_loss_as_a_lower_survival(analysis, rate):
    fished, fewer = (fish_of(analysis, s) for s in ({"harvest": rate}, {"survival": 1 - rate}))
    for key in (key for key in fished if key[0] in ("spawners", "smolts")):
        assert list(fished[key]) == pytest.approx(list(fewer[key]), rel=1e-5, abs=1e-20)


@given(analyses())
def test_a_last_stage_that_does_nothing_or_a_closed_hatchery_changes_nothing(analysis):
    """The sea may be part of `spawners` or a stage of its own."""
    found, scenario = dict(analysis["stages"]), analysis["scenarios"]["s"]
    scenario = {key: scenario[key] for key in ("harvest", "start") if key in scenario}
    scenario |= {"survival": {"from": {3: 0.7}}, "capacity": 2}
    other = dict(analysis)
    if "sea" not in found:
        last = found.pop("spawners")
        sea = {key: value for key, value in last.items() if key != "eggs"}
        other["stages"] = found | {"sea": sea, "spawners": {"eggs": last["eggs"]}}
        if hatchery := analysis.get("hatchery"):
            relative = {"sea": hatchery.get("relative_survival", {}).get("spawners", 1)}
            other["hatchery"] = hatchery | {"relative_survival": relative}
    else:
        analysis = {key: value for key, value in analysis.items() if key != "hatchery"}
        closed = {"collects": "fry", "releases": "smolts", "age": 1, "young_per_fish": 9}
        other["hatchery"] = closed | {"broodstock": 0}
    one, two = (fish_of(each, scenario)["spawners", "natural"] for each in (analysis, other))
    assert list(one) == pytest.approx(list(two), rel=1e-4, abs=1e-20)


def noisy(name, folder):
    """Each has a risk far from both 0 and 1."""
    if name == "steelhead":
        analysis = example("john_day")["analyses"]["life_cycle"]
        for stage in analysis["stages"].values():
            if "capacity" in stage:
                stage["capacity"] = float(stage["capacity"])
        return analysis | {"scenarios": {"s": {"harvest": 0.2, "capacity": {"parr": 1.5}}}}, 110
    if name == "hatchery":
        hatchery = {"collects": "adults", "releases": "smolts", "age": 2, "young_per_fish": 300}
        hatchery |= {"broodstock": 200, "max_share": 0.4, "rrs": 0.6, "stop_year": 6}
        found = chinook(
            adults={"survival": {"mean": 0.02, "sd": 0.012}},
            spawners={"capacity": 900, "eggs": {"mean": 5000, "sd": 2500}},
        )
        scenario = {"harvest": {"from": {4: 0.4}}, "survival": 0.9}
        return {
            "stages": found,
            "hatchery": hatchery,
            "start": 300,
            "scenarios": {"s": scenario},
        }, 30
    files = write_tables(
        folder,
        sea="year,rate\n2000,0.004\n2001,0.01\n2002,0.08\n",
        ages="year,age_3,age_5\n2001,0.9,0.1\n2002,0.2,0.8\n2003,0.5,0.5\n",
        eggs="year,eggs\n1999,3000\n2000,9000\n2001,6000\n2002,500\n",
    )
    spawners = {
        "survival": {"resample": files["sea"], "column": "rate"},
        "ages": {"resample": files["ages"]},
        "eggs": {"resample": files["eggs"], "column": "eggs"},
    }
    found = {"smolts": chinook()["smolts"], "spawners": spawners}
    return {"stages": found, "start": 300, "scenarios": {"s": {"harvest": 0.3}}}, 130


@pytest.mark.parametrize(
    ("name", "paths"),
    [
        ("hatchery", 500),
        ("records", 500),
        *(
            pytest.param(n, 800 if n == "steelhead" else 4000, marks=pytest.mark.slow)
            for n in ("hatchery", "records", "steelhead")
        ),
    ],
)
def test_risk_and_spread_match_the_reference_with_noise(name, paths, tmp_path):
    analysis, threshold = noisy(name, tmp_path)
    criteria = {"low": {"threshold": threshold, "window": 3, "rule": "average"}}
    analysis |= {"years": YEARS, "replicates": 20_000, "criteria": criteria}
    each = simulate(analysis, analysis["scenarios"]["s"], random.Random(1), paths)
    spawners = [[p.count("spawners", y + 1, "natural") for y in range(YEARS)] for p in each]
    found = projected(cycle(**analysis))

    def agrees(share, chance):
        return abs(share - chance) < 4 * np.sqrt(chance * (1 - chance) * (1 / paths + 1 / 4096))

    risk = found["risk"].query("criterion == 'low' and horizon == @YEARS").probability.item()
    assert 0.1 < risk < 0.9
    assert agrees(np.mean([falls_below(s, threshold, 3, "average") for s in spawners]), risk)
    last = found["life_cycle"].query("stage == 'spawners' and origin == 'natural'").iloc[-1]
    for percent in (5, 25, 50, 75, 95):
        assert agrees(np.mean(np.array(spawners)[:, -1] < last[f"q{percent:02}"]), percent / 100)
