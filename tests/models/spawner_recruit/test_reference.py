"""The engine against a plain simulator, on configs that combine its features."""

from random import Random

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.reference_stock import CURVES, Record, meets, simulate
from support.studies import write_tables

from salmonpva import api
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Fitted
from salmonpva.engine.history import fit_analysis
from salmonpva.engine.paths.chunks import simulate_chunk

YEARS, PAST = 24, range(1997, 2021)
OPTIONS = (
    "pink by_age changed plan rule schedule other hatchery survival capacity failure depensation"
    " ceiling start trend cap"
)
FEATURES = st.fixed_dictionaries(dict.fromkeys(OPTIONS.split(), st.booleans()))


def harvest_rule(random, noisy):
    shares = [0.3, 0.7] if noisy else [1]
    rates = [[random.uniform(0, 0.6) for _ in shares] for _ in range(3)]
    return random.choice(
        [
            random.uniform(0, 0.7),
            {"escapement_goal": random.uniform(100, 900)},
            {"catch": random.uniform(10, 500)},
            {"floor": 0.1, "cap": random.uniform(0.2, 0.7), "runs": [300, 1200]},
            {"seeding": [0.9, 0.4], "survival_shares": shares, "rates": rates},
        ]
    )


def harvest_rows(random, ages, on, noisy):
    """With no noise, the last ten years are alike, so it matters not which is drawn."""

    def rows(in_fish=False):
        fished = random.sample(list(ages), random.randint(1, len(ages))) if on["by_age"] else []
        fished += [None] * (not fished or random.random() < 0.4)
        return {
            age: (0, random.uniform(5, 200))
            if in_fish and random.random() < 0.5
            else (random.uniform(0.05, 0.5), 0)
            for age in fished
        }

    early, late = rows(), rows()
    past = {y: rows() if noisy else early if on["changed"] and y < 2008 else late for y in PAST}
    return past | {year: rows(in_fish=True) for year in (2021, 2022, 2025) if on["plan"]}


def invent(on, seed, noisy=False):
    """Parameters, a record and an analysis. No two numbers are alike, so nothing ties."""
    random = Random(seed)

    def scheduled(value):
        if not on["schedule"]:
            return value()
        return {"from": {random.choice([2, 2024]): value(), random.choice([9, 2033]): value()}}

    curve, a, size = random.choice(list(CURVES)), random.uniform(1.5, 5), random.uniform(600, 2000)
    parameters = {"curve": curve, "a": a, "b": 1 / size if curve == "ricker" else size, "sigma": 0}
    if noisy:
        parameters |= {"sigma": 0.5, "rho": random.uniform(0, 0.7), "return_sd": 0.3}
    if on["trend"]:
        parameters["trend"] = random.uniform(-0.06, 0.04)
    weights = {
        age: random.uniform(1, 5) for age in random.sample(range(2, 7), random.randint(2, 3))
    }
    ages = {2: 1} if on["pink"] else {age: w / sum(weights.values()) for age, w in weights.items()}
    empty = random.randrange(2) if on["pink"] else None
    strays = random.uniform(50, 600) * on["hatchery"]
    record = Record(
        {y: random.uniform(50, 1500) * (y % 2 != empty) for y in PAST},
        {y: strays * (random.random() if noisy else 1) * (y % 2 != empty) for y in PAST},
        harvest_rows(random, ages, on, noisy),
        random.uniform(0, 0.2) * on["other"],
        empty_years=empty,
    )
    optional = {
        "rule": {"harvest": scheduled(lambda: harvest_rule(random, noisy))},
        "other": {"other_mortality": scheduled(lambda: random.choice(["recent", 0.15]))},
        "hatchery": {
            "rrs": random.uniform(0, 1),
            "hatchery_spawners": scheduled(lambda: random.choice(["none", "recent", 333])),
        },
        "survival": {"survival": scheduled(lambda: random.uniform(0.3, 1.3))},
        "capacity": {"capacity": scheduled(lambda: random.uniform(0.3, 2))},
        "failure": {"failure_below": random.uniform(20, 200)},
        "depensation": {"depensation_below": random.uniform(50, 500)},
        "ceiling": {"ceiling": random.uniform(0.6, 1.5)},
        "start": {"start": random.uniform(30, 2000)},
        "cap": {"max_harvest": random.uniform(0.3, 0.9)},
    }
    config = {"ages": ages, "years": YEARS, "failure_below": 0}
    for feature in filter(on.get, optional):
        config |= optional[feature]
    if noisy:
        config["bias_correction"] = random.random() < 0.5
    if noisy and on["rule"] and not on["schedule"]:
        config |= {"harvest_cv": 0.2, "forecast_cv": 0.3}
    config["criteria"] = {
        rule: {"threshold": random.uniform(50, 700), "rule": rule, key: random.randint(2, 6)}
        for rule, key in {"consecutive": "window", "average": "window", "at_year": "year"}.items()
    }
    return parameters, record, config


def engine(folder, parameters, record, config, paths):
    """The product's tally of that study."""
    counts = {"population": "P", "year": PAST, "natural": record.natural.values()}
    harvest = [
        {"year": year, "age": age, "rate": None if fish else rate, "catch": fish or None}
        for year, rows in record.harvest.items()
        for age, (rate, fish) in rows.items()
    ]
    data = write_tables(
        folder,
        escapement=pd.DataFrame(counts | {"hatchery": record.hatchery.values()}),
        ages=pd.DataFrame(
            {"population": "P", "year": PAST}
            | {f"age_{age}": share for age, share in config["ages"].items()}
        ),
        harvest=pd.DataFrame(harvest),
        other_mortality=pd.DataFrame({"year": PAST, "rate": record.other_mortality}),
        populations=f"population,full_seeding\nP,{record.full_seeding}\n",
        parameters=pd.DataFrame([parameters]),
    )
    analysis = config | {
        "method": "given",
        "parameters": data.pop("parameters"),
        "replicates": paths,
    }
    history = api.load_study({"data": data, "analyses": {"x": analysis}})._history("P")
    runs = fit_analysis(history, history.assessment.analyses[0], [], ResultTables())
    [tally] = simulate_chunk(Fitted(history.assessment, tuple(runs), ResultTables()), 0, 1).values()
    return tally


@given(FEATURES, st.integers(0, 2**32))
def test_with_no_noise_every_year_catch_and_criterion_agrees(tmp_path_factory, on, seed):
    parameters, record, config = invent(on, seed)
    natural, catches = simulate(parameters, record, config, Random(0))
    tally = engine(tmp_path_factory.mktemp("study"), parameters, record, config, paths=3)
    np.testing.assert_allclose(tally.examples[:, 0], natural, rtol=1e-3, atol=0.01)
    assert tally.mean("catch") == pytest.approx(np.mean(catches), rel=1e-3, abs=0.01)
    for name, criterion in config["criteria"].items():
        assert tally.by_year[name][-1] == 3 * meets(criterion, natural, record)


@pytest.mark.slow
@settings(max_examples=settings().max_examples // 8)
@given(FEATURES, st.integers(0, 2**32))
def test_with_noise_the_risks_and_the_catch_agree_within_simulation_error(
    tmp_path_factory, on, seed
):
    parameters, record, config = invent(on | {"ceiling": False}, seed, noisy=True)
    random, paths, many = Random(0), 600, 20_000
    natural, catches = zip(
        *(simulate(parameters, record, config, random) for _ in range(paths)), strict=True
    )
    tally = engine(tmp_path_factory.mktemp("study"), parameters, record, config, many)
    each_path = np.mean(catches, axis=1)
    error = each_path.std() / np.sqrt(paths)
    assert tally.mean("catch") == pytest.approx(each_path.mean(), abs=4.5 * error + 0.01)
    for name, criterion in config["criteria"].items():
        risk, share = (
            tally.by_year[name][-1] / many,
            np.mean([meets(criterion, path, record) for path in natural]),
        )
        assert share == pytest.approx(
            risk, abs=4.5 * np.sqrt(risk * (1 - risk) / paths) + 3 / paths
        )
