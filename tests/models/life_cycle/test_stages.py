import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support.cycles import abundance, chinook, cycle
from support.studies import results, write_tables
from support.tagging import analyse, frame, save

from salmonpva import api
from salmonpva.models.life_cycle.stage_curve import draw_curves
from salmonpva.models.life_cycle.stages import Rates, survivors

SHARE = st.floats(0.05, 1)
HATCHERY = {"collects": "adults", "releases": "smolts", "age": 2, "young_per_fish": 100}


@pytest.mark.slow
@given(
    st.lists(st.tuples(SHARE, st.floats(100, 1e6), st.integers(0, 2)), min_size=1, max_size=4),
    st.floats(1, 1e4),
)
def test_a_chain_of_stages_equals_its_collapsed_curve(steps, start):
    stages = {
        f"stage {n}": {"survival": p, "capacity": c, "years": years}
        for n, (p, c, years) in enumerate(steps)
    }
    found = results(cycle(stages | {"spawners": {"years": 1, "eggs": 200}}, start=start, years=12))
    so_far = 100 * np.cumprod([p for p, _, _ in steps])
    productivity = so_far[-1]
    capacity = productivity / np.sum(so_far / [c for _, c, _ in steps])

    def curve(fish):
        return fish / (1 / productivity + fish / capacity)

    generation = 1 + sum(years for _, _, years in steps)
    spawners = [start] * generation
    for _ in range(12):
        spawners.append(curve(spawners[-generation]))
    modelled = found["life_cycle"].query("stage == 'spawners'").deterministic
    assert list(modelled) == pytest.approx(spawners[generation:], rel=1e-5)
    row, points = found["equivalent_curve"].iloc[0], found["equivalent_curve_points"]
    assert (row.productivity, row.capacity) == pytest.approx((productivity, capacity))
    settled = max(capacity * (1 - 1 / productivity), 0)
    assert row.equilibrium == pytest.approx(settled, rel=1e-6, abs=1e-6)
    assert list(points.recruits) == pytest.approx(list(curve(points.spawners)))


@given(SHARE, st.floats(1, 1e9), st.floats(0, 50), st.floats(0, 50), st.integers(0, 99))
def test_no_step_creates_fish_whatever_its_luck(survival, capacity, process_error, relative, seed):
    fish = np.random.default_rng(seed).lognormal(3, 4, (2, 2, 3, 5))
    values = {"survival": survival, "capacity": capacity, "process_error": process_error}
    values |= {"timing": 1, "routes": 1, "eggs": 0, "repeat": 0}
    rates = Rates(**{name: np.array([value]) for name, value in values.items()})
    alive = survivors(fish, rates, relative)
    assert ((alive >= 0) & (alive <= fish)).all()
    assert (alive.sum(axis=(0, 1, 2)) <= capacity * process_error).all()


@given(st.lists(SHARE, min_size=3, max_size=3), SHARE, st.floats(0.1, 1))
def test_without_deaths_every_egg_spawns_once_by_whichever_route(leaving, part, females):
    stages = {
        "parr": {
            "max_years": 4,
            "next": {
                "residents": {"female": [0], "male": [part * x for x in (*leaving, 1)]},
                "spawners": {
                    "female": [*leaving, 1],
                    "male": [(1 - part) * x for x in (*leaving, 1)],
                },
            },
        },
        "residents": {"eggs": 1},
        "spawners": {"eggs": 1 / females},
    }
    fish = abundance(cycle(stages, female_share=females, years=8))["base"]
    both = fish["spawners", "natural"] + fish["residents", "natural"]
    assert list(both) == pytest.approx([100 / (1 - part * (1 - females))] * 8, rel=1e-5)


def test_repeat_spawners_rejoin_their_class_and_none_outlives_the_last():
    stages = {
        "smolts": {"capacity": 1000},
        "ocean": {"max_years": 3, "survival": 0.5, "next": {"spawners": 1}},
        "spawners": {"eggs": 1e6, "repeat": 0.4},
    }
    last = abundance(cycle(stages))["base", "spawners", "natural", 40]
    assert last == pytest.approx(500 * (1 + 0.2 + 0.2**2), rel=1e-4)


def test_ages_are_total_ages_and_scenarios_start_in_the_first_year():
    stages = chinook(adults={"years": 0, "ages": {3: 0.25, 5: 0.75}})
    config = cycle(stages, start=800, scenarios={"no smolts": {"survival": {"smolts": 0}}})
    spawners = abundance(config)["no smolts", "spawners", "natural"]
    # Year 1's brood is the first to fail.
    assert list(spawners[:7]) == pytest.approx([800, 800, 800, 600, 600, 0, 0])


def test_a_hatchery_takes_releases_and_stops_as_worked_by_hand():
    hatchery = HATCHERY | {"broodstock": 100, "relative_survival": {"adults": 0.5}}
    scenarios = {
        "stops": {"hatchery": {"stop_year": 20}},
        "sterile": {"hatchery": {"rrs": 0}},
        "capped": {"hatchery": {"broodstock": 1e6, "max_share": 0.1}},
    }
    fish = abundance(cycle(chinook(), hatchery=hatchery, scenarios=scenarios, start=800, years=80))
    assert list(fish["stops", "adults", "hatchery"].loc[23:26]) == [250, 250, 0, 0]
    assert fish["stops", "spawners", "natural", 80] == pytest.approx(800, rel=1e-4)
    assert fish["stops", "spawners", "all", 9] == pytest.approx(
        0.8 * (fish["stops", "adults", "all", 9] - 100)
    )
    for scenario, parents in (("stops", "all"), ("sterile", "natural")):
        eggs = 2500 * fish[scenario, "spawners", parents, 10]
        assert fish[scenario, "smolts", "natural", 12] == pytest.approx(eggs / (20 + eggs / 25_000))
    assert fish["capped", "smolts", "hatchery", 12] == pytest.approx(
        10 * fish["capped", "adults", "all", 10]
    )


def test_stated_and_resampled_rates_have_their_distributions(tmp_path):
    table = pd.DataFrame({"year": range(2000, 2003), "rate": [0.1, 0.5, 0.9]})
    stages = {
        "egg": {"capacity": 1000, "years": 1},
        "fry": {"survival": {"mean": 0.3, "concentration": 10}},
        "pool": {"capacity": 0.01},
        "spawners": {
            "survival": {"resample": write_tables(tmp_path, t=table)["t"], "column": "rate"},
            "eggs": 1e6,
        },
    }
    rows = results(cycle(stages, start=1e4, years=4, replicates=20_000))["life_cycle"]
    first = rows.query("year == 1").set_index("stage").loc[:, "q05":"q95"]
    levels = [0.05, 0.25, 0.5, 0.75, 0.95]
    assert list(first.loc["fry"]) == pytest.approx(1000 * stats.beta.ppf(levels, 3, 7), rel=0.03)
    assert list(100 * first.loc["spawners"]) == pytest.approx([0.1, 0.1, 0.5, 0.9, 0.9], rel=0.02)


def test_sensitivities_follow_the_closed_form_with_survival_held_at_one():
    index = results(cycle(chinook(), years=200))["sensitivity"].set_index("parameter")["index"]
    changes = np.array([-0.5, -0.25, 0.25, 0.5])
    assert index["smolts_capacity"] == pytest.approx(1, abs=1e-4)
    assert index["spawners_eggs"] == pytest.approx(np.mean(0.25 / (1 + changes)), abs=1e-4)
    # The equilibrium is 1,250 × survival − 200, so only an index on the real change is constant.
    assert index["spawners_survival"] == pytest.approx(1.25, abs=1e-4)


def test_a_fitted_curve_recovers_its_parameters_and_its_intervals_hold_them():
    random, held = np.random.default_rng(0), []
    for _ in range(40):
        before = random.lognormal(5, 1.3, 25)
        after = before / (1 / 60 + before / 9000) * random.lognormal(0, 0.3, 25)
        draws = vars(draw_curves(before, after, 2000, 2000, random)).values()
        low, middle, high = np.quantile(list(draws), [0.05, 0.5, 0.95], axis=1)
        held.append([(low < [60, 9000, 0.3]) & (high > [60, 9000, 0.3]), middle])
    inside, typical = np.mean(held, axis=0)
    assert (inside >= 0.75).all()  # three standard errors under 90%
    assert typical == pytest.approx([60, 9000, 0.3], rel=0.1)


def test_a_curve_from_spawners_is_followed_whatever_the_fecundity(tmp_path):
    spawners = np.array([20, 50, 100, 300, 900, 2000])
    table = pd.DataFrame({"year": range(2000, 2006), "spawners": spawners})
    file = write_tables(tmp_path, t=table.assign(smolts=spawners / (1 / 50 + spawners / 8000)))["t"]
    counts = {
        name: {"observed": {"table": file, "column": name}} for name in ("smolts", "spawners")
    }
    counts["smolts"] |= {"survival": {"fitted_from": "spawners"}, "capacity": None}
    fish = abundance(cycle(chinook(**counts), draws=10), "q50")
    assert fish["base", "smolts", "natural", 1] == pytest.approx(100 / (1 / 50 + 1 / 80), rel=0.01)


def test_a_survival_from_tagged_fish_keeps_its_estimate_and_uncertainty(tmp_path):
    file = save(tmp_path, "111 120; 110 30; 101 80; 100 270;")
    tagged = frame(analyse("cjs", histories=file), model="phi(t)p(t)").iloc[0]
    survival = {"analysis": "tags", "intervals": 1, "model": "phi(t)p(t)"}
    config = cycle(chinook(spawners={"survival": survival}), draws=2000, replicates=1)
    config["analyses"]["tags"] = {"method": "cjs", "histories": file}
    found = results(config)
    fitted, year = found["stage_fits"].iloc[0], found["life_cycle"].query("year == 1")
    assert list(fitted[["median", "lower", "upper"]]) == pytest.approx(
        list(tagged[["estimate", "lower", "upper"]]), abs=0.004
    )
    adults, spawners = year.iloc[1], year.iloc[2]
    spread = (spawners.q95 - spawners.q05) / adults.q50
    assert spread == pytest.approx(2 * 1.645 * tagged.se, rel=0.12)

    survival["intervals"] = 2
    assert "φ(t)p(t) cannot tell" in " ".join(results(config, api.fit)["notes"].message)
