import pytest
from support.cycles import chinook, cycle
from support.studies import faults, results, write_tables
from support.tagging import save

from salmonpva import api

HATCHERY = {"collects": "adults", "releases": "smolts", "age": 2, "young_per_fish": 9}
HATCHERY |= {"broodstock": 10}
YEARLY = {"years": 0, "max_years": 2}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"adults": {"survival": 1.2}}, "a survival of 1.2 is not between 0 and 1"),
        ({"adults": {"survival": {"mean": 35, "sd": 1}}}, "write 35% as 0.35"),
        ({"adults": {"survival": {"mean": 0.1, "sd": 0.4}}}, "keep it under 0.3"),
        ({"adults": {"survival": "high"}}, "Give a number, a list, or a mapping"),
        ({"adults": {"survival": [0.1, 0.2]}}, "2 values under 'survival', but 1 age group"),
        ({"smolts": {"next": {"adults": 0.7, "spawners": 0.5}}}, "add up to 1.2"),
        ({"smolts": {"next": {"adults": 0.7}}}, "add up to only 0.7"),
        (
            {
                "smolts": (
                    YEARLY | {"next": {"adults": {"female": 0, "male": [0, 1]}, "spawners": 0.5}}
                )
            },
            "add up to 1.5 for males in year 2",
        ),
        ({"smolts": {"next": "adult"}}, "unknown stage 'adult'. Did you mean 'adults'?"),
        ({"smolts": {"next": "spawners"}}, "no fish reach the stage 'adults'"),
        ({"adults": {"next": "smolts"}}, "leads back to 'smolts'"),
        ({"smolts": {"years": 0}, "adults": {"years": 0}}, "in no time"),
        ({"adults": {"ages": {4: 1}}}, "only one of 'years', 'ages' and 'max_years'"),
        ({"adults": {"years": 0, "ages": {3: 0.6, 4: 0.6}}}, "its ages add up to 1.2"),
        ({"adults": {"years": 0, "ages": {2: 1}}}, "at age 2, so cannot end it at 2"),
        ({"smolts": YEARLY, "adults": {"years": 0, "ages": {4: 1}}}, "enter it at several"),
        ({"spawners": {"eggs": None}}, "lays no eggs"),
        ({"spawners": {"repeat": 0.1}}, "no age class to rejoin"),
        ({"adults": {"survival": {"fitted_from": "smolts"}}}, "'smolts' has no counts"),
        ({"adults": {"survival": {"analysis": "x", "intervals": 1}}}, "no cjs or barker analysis"),
    ],
)
def test_faulty_stages_get_a_clear_message(changes, message):
    assert message in faults(cycle(chinook(**changes)))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"scenarios": {"a": {"survival": {"parr": 2}}}}, "scenarios.a names an unknown stage"),
        ({"scenarios": {"a": {"capacity": {"adults": 2}}}}, "'adults', which has none"),
        ({"scenarios": {"a": {"hatchery": {"rrs": 1}}}}, "changes a hatchery, but there is none"),
        ({"hatchery": HATCHERY | {"collects": "spawners"}}, "cannot take its broodstock"),
        ({"hatchery": HATCHERY | {"relative_survival": {"smolts": 2}}}, "never meet the survival"),
        ({"hatchery": HATCHERY, "years": 1000}, "use fewer years or scenarios"),
        ({"populations": "Alder"}, "unknown population 'Alder'"),
    ],
)
def test_faulty_settings_get_a_clear_message(settings, message):
    assert message in faults(cycle(chinook(), **settings))


def resampling(folder, text):
    file = write_tables(folder, sar=text)["sar"]
    return cycle(
        chinook(adults={"survival": {"resample": file, "column": "back", "out_of": "out"}})
    )


def test_a_survival_above_one_in_a_table_is_refused_with_its_row(tmp_path):
    message = faults(resampling(tmp_path, "year,out,back\n2000,100,5\n2001,100,120\n"))
    assert "sar.csv, row 3: 120 'back' out of 100 'out' is a survival above 1" in message


def test_blank_years_are_noted_and_a_population_with_none_is_skipped(tmp_path):
    text = "population,year,out,back\nAlder,2000,100,5\nAlder,2001,100,\nBirch,2000,,\n"
    found = results(resampling(tmp_path, text))
    assert set(found["risk"].population) == {"Alder"}
    notes = found["notes"].set_index("population")
    assert (notes.year["Alder"], notes.row["Alder"]) == (2001, "3")
    assert "no record of the survival of “adults”" in notes.message["Birch"]


def test_an_interval_beyond_the_tagging_study_is_refused(tmp_path):
    config = cycle(chinook(adults={"survival": {"analysis": "tags", "intervals": [2, 3]}}))
    config["analyses"]["tags"] = {"method": "cjs", "histories": save(tmp_path, "111 4; 100 2;")}
    assert "interval 3 of 'tags', which has only 2" in faults(config)


def test_a_cycle_with_no_counts_needs_a_stated_start():
    notes = results(cycle(chinook(), start="recent"), api.fit)["notes"]
    assert "no 'start' is stated" in " ".join(notes.message)
