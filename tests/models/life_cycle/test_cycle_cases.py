"""Harvest, the hatchery, the start and the counts' origins, against values worked out elsewhere."""

import numpy as np
import pandas as pd
import pytest
from support.cases import case
from support.cycles import abundance, chinook, cycle
from support.studies import results, write_tables

from salmonpva import api
from salmonpva.base.notes import GRAVE

pytestmark = pytest.mark.slow

HATCHERY = {"collects": "adults", "releases": "smolts", "age": 2, "young_per_fish": 300}
HATCHERY |= {"broodstock": 1000, "max_share": 0.3}


def one(name, analysis, **settings):
    config = case(name)
    return config | {"analyses": {"cycle": config["analyses"][analysis] | settings}}


def grave_notes(config):
    study = api.load_study(config)
    fitted, _ = study._fitted(study.populations[0])
    return " ".join(note.message for note in fitted.assessment.notes if note.gravity == GRAVE)


def test_harvest_follows_the_last_stages_capacity_in_the_year_of_return():
    config = one("lc_harvest_before_capacity", "sea_in_spawners")
    config["analyses"]["cycle"]["scenarios"] = {"fished": {"harvest": 0.5}}
    found = results(config)
    spawners = found["life_cycle"].query("stage == 'spawners'").deterministic
    assert list(spawners.iloc[[0, -1]]) == pytest.approx([190.476 / 2, 62.5], rel=1e-4)
    assert found["equivalent_curve"].equilibrium.item() == pytest.approx(62.5)
    assert found["risk"].probability.iloc[-1] == pytest.approx(0.93, abs=0.02)
    assert found["targets"].value.item() == pytest.approx(0.376, abs=0.01)


def test_harvest_survival_and_both_sliders_reach_the_broodstock():
    scenarios = {"base": None, "fewer": {"survival": 0.75}, "fished": {"harvest": 0.25}}
    name = "lc_hatchery_escapes_survival_and_harvest"
    found = results(one(name, "lc", scenarios=scenarios, replicates=4000))
    risk = found["risk"].query("horizon == 100").set_index("scenario").probability
    assert list(risk[["fewer", "fished"]]) == pytest.approx([0.35, 0.35], abs=0.035)
    grid = found["what_if"].query("horizon == 100 and threshold == 50").fillna({"harvest": 0})
    slid = grid.groupby(["harvest", "survival"]).probability.first()
    assert slid[0, 0.75] == pytest.approx(0.35, abs=0.045)
    assert slid[0.2, 1] < 0.35 < slid[0.3, 1]


@pytest.mark.parametrize(
    ("spawners", "hatchery"),
    [
        ({}, {}),
        ({"survival": 0.3}, {}),
        ({"capacity": 200}, {}),
        ({"years": 1}, {"rrs": 0.4, "relative_survival": {"spawners": 0.5}}),
        ({}, {"collects": "smolts", "releases": "adults", "age": 2, "young_per_fish": 0.5}),
    ],
)
def test_a_start_at_the_equilibrium_stays_there(spawners, hatchery):
    def path(start, years):
        config = cycle(chinook(spawners=spawners), hatchery=HATCHERY | hatchery)
        config["analyses"]["cycle"] |= {"start": start, "years": years}
        return abundance(config)["base", "spawners", "all"]

    settled = float(path(100, 120).iloc[-1])
    assert list(path(settled, 12)) == pytest.approx([settled] * 12, rel=1e-4)


def test_the_start_supplies_the_hatchery():
    spawners = abundance(case("lc_start_starves_hatchery"))["base", "spawners", "all"]
    assert list(spawners) == pytest.approx([159.6] * 100, abs=0.05)


@pytest.mark.parametrize(
    ("years", "both_good"), [([2000, 2001], 1 / 2), ([2001, 2002], 1 / 6), ([2010, 2011], 1 / 4)]
)
def test_records_are_paired_by_year(years, both_good, tmp_path):
    """Young come only of a year that draws the first row of both records.

    Where the records share only 2001, the stage must draw 2000, and the eggs then draw 2001.
    """
    files = write_tables(
        tmp_path,
        survival=pd.DataFrame({"year": [2000, 2001], "x": [1, 0]}),
        eggs=pd.DataFrame({"year": years, "x": [2, 0]}),
    )
    spawners = {name: {"resample": file, "column": "x"} for name, file in files.items()}
    # The capacity leaves the second year's spawners at 1 or 0, by that year's own survival.
    stages = {"young": {"years": 1, "capacity": 1}, "spawners": spawners}
    criteria = {"none": {"threshold": 0.01, "rule": "at_year", "year": 2}}
    config = cycle(stages, start=1e4, years=2, replicates=20_000, criteria=criteria)
    risk = results(config)["risk"].query("criterion == 'none'").probability.iloc[-1]
    assert 1 - risk == pytest.approx(both_good / 2, abs=0.012)


@pytest.mark.parametrize(
    ("analysis", "words"),
    [("natural_parents", "credits natural “spawners”"), ("all_smolts", "the hatchery's releases")],
)
def test_counts_of_the_wrong_origin_get_a_grave_warning(analysis, words):
    assert words in grave_notes(one("lc_fit_ignores_origin", analysis, draws=10))


def test_counts_of_the_right_origins_get_none_and_the_river_dies_out():
    config = one("lc_fit_ignores_origin", "right", replicates=1)
    assert not grave_notes(config)
    config["analyses"]["cycle"]["scenarios"].pop("goes_on")
    assert results(config)["risk"].probability.iloc[-1] > 0.99


@pytest.mark.parametrize(
    ("analysis", "rrs"), [("natural_parents", 1), ("natural_parents", 0.5), ("right", 0.5)]
)
def test_the_escapement_table_supplies_the_hatchery_parents(analysis, rrs, tmp_path):
    def fitted(config):
        config["analyses"]["cycle"]["hatchery"]["rrs"] = rrs
        return list(results(config, api.fit)["stage_fits"]["median"])

    config, right = (one("lc_fit_ignores_origin", name) for name in (analysis, "right"))
    observed = right["analyses"]["cycle"]["stages"]["spawners"]["observed"]
    counts = pd.read_csv(observed["table"]).eval("hatchery = total - natural")
    files = write_tables(
        tmp_path,
        escapement=counts[["year", "natural", "hatchery"]].assign(population="A"),
        parents=counts.assign(total=counts.natural + rrs * counts.hatchery),
    )
    observed["table"], config["data"]["escapement"] = files["parents"], files["escapement"]
    assert fitted(config) == pytest.approx(fitted(right), rel=1e-3)
    assert not grave_notes(config)
    start = np.exp(np.log(counts.total[-5:]).mean())
    assert f"starts from {start:.0f} " in " ".join(results(config, api.fit)["notes"].message)


@pytest.mark.parametrize(
    ("before", "after", "relative", "words"),
    [
        ("all", "all", 1, None),
        ("all", "all", 0.5, "changes it again"),
        ("natural", "natural", 1, "its capacity is too low"),
        ("all", "natural", 1, "its survival is too low"),
        ("natural", "all", 1, "credits natural “smolts”"),
        ("hatchery", "hatchery", 1, "hatchery fish alone"),
    ],
)
def test_a_curve_after_release_needs_both_origins(before, after, relative, words, tmp_path):
    table = pd.DataFrame({"year": range(2000, 2006), "out": range(1000, 7000, 1000), "back": 90})
    file = write_tables(tmp_path, t=table)["t"]
    stages = chinook(
        smolts={"observed": {"table": file, "column": "out", "origin": before}},
        adults={
            "observed": {"table": file, "column": "back", "origin": after},
            "survival": {"fitted_from": "smolts"},
        },
    )
    hatchery = HATCHERY | {"relative_survival": {"adults": relative}}
    notes = grave_notes(cycle(stages, hatchery=hatchery, draws=10))
    assert words in notes if words else not notes


def test_an_unused_harvest_table_gets_a_warning_that_is_grave_with_no_fishing(tmp_path):
    counts = pd.DataFrame({"population": "A", "year": range(2000, 2010)})
    data = write_tables(
        tmp_path, escapement=counts.assign(natural=500), harvest=counts.assign(rate=0.4)
    )
    assert "projects no fishing" in grave_notes(cycle(chinook()) | {"data": data})
    fished = cycle(chinook(), scenarios={"s": {"harvest": 0.4}}) | {"data": data}
    assert "harvest" not in grave_notes(fished)
    assert "does not use the harvest table" in " ".join(results(fished, api.fit)["notes"].message)
