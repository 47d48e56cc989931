"""Schedules and targets in a life cycle that settles at 800, with 5 spawners for each."""

import pytest
from support.cycles import abundance, chinook, cycle
from support.studies import faults, results


@pytest.mark.parametrize(
    ("change", "settled"),
    [
        ({"capacity": {"smolts": {"from": {30: 2}}}}, 1600),
        ({"capacity": {"from": {30: 2}}}, 1600),
        ({"survival": {"adults": {"from": {30: 0.5}}}}, 300),
        ({"survival": {"from": {30: 0.5}}}, 300),
        ({"harvest": {"from": {30: 0.5}}}, 300),
    ],
)
def test_a_scheduled_change_waits_for_its_year(change, settled):
    config = cycle(chinook(), start=800, years=120, scenarios={"s": change})
    spawners = abundance(config)["s", "spawners", "natural"]
    assert spawners.loc[:29].tolist() == pytest.approx([800] * 29, rel=1e-4)
    assert spawners.iloc[-1] == pytest.approx(settled, rel=1e-3)


@pytest.mark.parametrize(
    ("vary", "stage"),
    [("survival", None), ("survival", "adults"), ("capacity", None), ("harvest", None)],
)
def test_a_targets_value_gives_its_risk(vary, stage):
    stages = chinook(adults={"survival": {"mean": 0.03, "sd": 0.02}})
    settings = {"replicates": 2000, "years": 20, "qet": 150, "start": 400}
    target = {"vary": vary, "stage": stage, "risk": 0.3}
    value = results(cycle(stages, **settings, targets={"t": target}))["targets"].value.item()
    scenarios = {"s": {vary: {stage: value} if stage else value}}
    row = results(cycle(stages, **settings, scenarios=scenarios) | {"seed": 2})["risk"].iloc[-1]
    assert row.probability == pytest.approx(0.3, abs=4 * row.mc_se)


def test_a_calendar_needs_counts_and_a_target_a_real_stage():
    notes = results(cycle(chinook(), scenarios={"s": {"harvest": {"from": {2030: 0.5}}}}))["notes"]
    assert "there is no calendar" in " ".join(notes.message)
    target = {"vary": "survival", "stage": "fry", "risk": 0.1}
    assert "a stage 'fry'" in faults(cycle(chinook(), targets={"t": target}))
