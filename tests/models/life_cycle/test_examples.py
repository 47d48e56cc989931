import pandas as pd
import pytest
from support.cycles import chinook, cycle
from support.studies import ROOT, example, results

from salmonpva import api
from salmonpva.engine.paths.chunks import simulate_chunk
from salmonpva.engine.risk.outcomes import tabulate_outcomes
from salmonpva.study.report.population import population_report


def quick(name, **settings):
    config = example(name)
    config["analyses"]["life_cycle"] |= {"draws": 100, "replicates": 5} | settings
    return config


def report(config):
    study = api.load_study(config)
    return population_report(study._summary(study.populations[0]), study._plan.front, "").html()


@pytest.mark.slow
def test_john_day_settles_where_an_independent_model_does_with_the_same_indices():
    found = results(quick("john_day", scenarios={}))
    spawners = found["life_cycle"].query("stage == 'spawners'").deterministic.iloc[-1]
    assert spawners == pytest.approx(183.7, rel=0.001)
    assert found["equivalent_curve"].equilibrium[0] == pytest.approx(183.7, rel=0.001)
    index = found["sensitivity"].set_index("parameter")["index"]
    capacities = index[["egg_capacity", "parr_capacity", "presmolt_capacity"]]
    assert list(capacities) == pytest.approx([0.016, 0.360, 0.665], abs=0.01)
    manual = (ROOT / "docs" / "life-cycle.md").read_text(encoding="utf-8")
    for parameter, value in index.items():
        assert f"| `{parameter}` | {value:.3f} |" in manual


@pytest.mark.slow
def test_the_grande_ronde_hatcheries_stop_and_the_counts_lie_in_the_modelled_range():
    found = results(quick("catherine_creek"))
    rows = found["life_cycle"].query("scenario == 'hatchery_stops_at_year_100'")
    hatchery = rows.query("stage == 'spawners' and origin == 'hatchery'")
    assert (hatchery.query("year <= 103").q50 > 10).all()
    assert (hatchery.query("year > 105").q95 == 0).all()
    both = found["stage_counts"].merge(
        rows.query("year == 50"), on=["population", "stage", "origin"]
    )
    assert len(both) == 2 * 35 + 39
    assert both.fish.between(both.q05, both.q95).mean() > 0.8
    assert "only 7 pairs" in " ".join(found["notes"].query("level == 'warning'").message)


@pytest.mark.slow
def test_the_catherine_creek_report_shows_the_stop_and_the_counts():
    page = report(quick("catherine_creek"))
    for text in ("Hatchery stops", "last broodstock in year 100", "Spawners, all origins"):
        assert text in page
    assert "Observed counts of each stage, over modelled ranges" in page


@pytest.mark.slow
@pytest.mark.parametrize(
    "stages",
    [
        chinook(adults={"survival": 0}),
        chinook(smolts={"capacity": None, "survival": 1}, adults={"survival": 1}),
        {"<i>$a$</i>": None, "spawners": {"years": 1, "eggs": 2}},
    ],
)
def test_a_doomed_an_unlimited_and_a_bare_cycle_each_get_a_report(stages):
    page = report(cycle(stages, years=200))
    assert "Abundance by stage" in page
    assert "<i>" not in page.lower()


def test_chunks_change_no_table():
    study = api.load_study(quick("tagging", replicates=90, years=10))
    fitted, _ = study._fitted("Simulated Creek")
    whole, split = (
        tabulate_outcomes(fitted, [simulate_chunk(fitted, n, count) for n in range(count)[::-1]])
        for count in (1, 3)
    )
    assert whole.frames.keys() == split.frames.keys() > set()
    assert all(frame.equals(split.frames[path]) for path, frame in whole.frames.items())


def test_scenarios_share_their_luck():
    scenarios = {"base": None, "same": {"survival": {"ocean": 1}}, "shorter": {"years": 10}}
    rows = results(quick("john_day", years=20, scenarios=scenarios))["life_cycle"]
    each = [
        group.query("year <= 10").drop(columns="scenario").reset_index(drop=True)
        for _, group in rows.groupby("scenario")
    ]
    for other in each[1:]:
        pd.testing.assert_frame_equal(each[0], other)
