import pandas as pd
import pytest
from support.studies import QUICK, faults, results, rivers, write_tables

from salmonpva import api

COUNTS = "population,year,natural,hatchery\nAlder,2000,10,1\nBirch,2000,20,2\n"
PARAMETERS = "population,curve,a,equilibrium,sigma\n"
NOAA = "ESU,COMMON_POPULATION_NAME,RUN_TIMING,METHOD,BROOD_YEAR,NUMBER_OF_SPAWNERS,FRACWILD,CATCH\n"


def study(folder, settings=None, **tables):
    return {"data": write_tables(folder, **{"escapement": COUNTS} | tables), "analyses": {}} | (
        settings or {}
    )


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"escapement": COUNTS + "Alder,2001,-5,0\n"},
            "escapement.csv, row 4: 'natural' is -5, which is negative",
        ),
        (
            {"escapement": COUNTS + "Alder,2000,11,1\n"},
            "rows 2 and 4: 'Alder' has two rows for 2000",
        ),
        ({"escapement": COUNTS + ",2001,11,1\n"}, "row 4: the population is blank"),
        ({"escapement": "population,year,fish\nA,2000,1\n"}, "no column 'natural' or 'spawners'"),
        ({"escapement": "year,natural,hatchery,total\n2000,50,50,300\n"}, "contradict"),
        (
            {"harvest": "year,rate\n2000,1\n"},
            "harvest.csv, row 2: 'rate' is 1, but it must be below 1",
        ),
        ({"harvest": "year,rate\n2000,0.5\n2001,45\n"}, "Use one unit"),
        ({"harvest": "year,rate\n2000,0.5\n2001,45%\n"}, "Use one unit"),
        ({"harvest": "year,rate (%)\n2000,0.5\n"}, "headed as a percentage"),
        (
            {"ages": "population,year,age_3\nAldr,2000,1\n"},
            "'Aldr' is unknown. Did you mean 'Alder'?",
        ),
        ({"ages": "population,year,Age 4_2\nAlder,2000,1\n"}, "'Age 4_2' is not an age"),
        ({"escapement": COUNTS.replace("population", "Stream")}, "columns: {population: Stream}"),
        ({"harvest": "Stream,year,rate\nAlder,2000,0.1\n"}, "'Stream' seems to name populations"),
        ({"harvest": "fishery,year,rate\nSea,2000,0.1\nTotal,2000,0.1\n"}, "counted twice"),
        ({"ages": "year,age_3\n2000,1\n"}, "no column 'population', but the study has 2"),
        ({"ages": "population,brood_year,age_3\nAlder,2000,1\n"}, "no column 'year'"),
        ({"ages": "population,year,age_3,age_45\nAlder,2000,1,0\n"}, "not an age that can be used"),
        ({"ages": "population,year,age_3,age 4-5\nAlder,2000,1,0\n"}, "'age 4-5' is not an age"),
        ({"ages": "population,year,age_3,age_4\nAlder,2000,1.2,-0.2\n"}, "is negative"),
        (
            {
                "harvest": "fishery,year,rate\nOcean,2000,0.1\n",
                "populations": "population,fisheries\nAlder,Ocaen\n",
            },
            "populations.csv, row 2: the fishery 'Ocaen' is not in",
        ),
        (
            {
                "harvest": "fishery,year,rate\nOcean,2000,0.1\nOcaen,2001,0.1\n",
                "populations": "population,fisheries\nAlder,Ocean\nBirch,Ocean\n",
            },
            "harvest.csv, row 3: the fishery 'Ocaen' is unknown",
        ),
    ],
)
def test_a_fault_names_its_file_row_and_mend(tmp_path, tables, message):
    assert message in faults(study(tmp_path, **tables))


def test_every_fault_is_listed_at_once(tmp_path):
    config = study(tmp_path, escapement=COUNTS + "Alder,2001,-5,x\n", harvest="year,rate\n2000,2\n")
    assert "has 3 errors" in faults(config)
    config["data"]["ages"] = "nowhere.csv"
    assert "has 4 errors" in faults(config)


def test_shuffled_rows_give_identical_tables(tmp_path):
    tables, analyses = rivers("Alder", "Birch"), {"analyses": {"x": {"method": "capm", **QUICK}}}
    ordered = results(study(tmp_path, analyses, **tables))
    shuffled = results(
        study(
            tmp_path, analyses, **{n: t.sample(frac=1, random_state=1) for n, t in tables.items()}
        )
    )
    for name, table in ordered.items():
        pd.testing.assert_frame_equal(
            *(t.drop(columns="row", errors="ignore") for t in (table, shuffled[name])),
            check_exact=True,
        )


def test_a_repeated_row_counts_once_with_a_note_that_cites_both(tmp_path):
    tables = results(study(tmp_path, harvest="year,rate\n2000,0.5\n2000,0.5\n"), api.reconstruct)
    note = tables["notes"][tables["notes"].message.str.contains("repeated")].iloc[0]
    assert tables["runs"].run.tolist() == [20, 40]
    assert (note.file, note.row) == (str(tmp_path / "harvest.csv"), "2;3")


def test_names_match_across_case_and_spacing_and_fisheries_narrow_shared_rows(tmp_path):
    config = study(
        tmp_path,
        harvest=(
            "population,fishery,year,rate\n,Ocean,2000,0.5\n,River,2000,0.2\nB IRCH,Nets,2000,0.5\n"
        ),
        populations="population,fisheries\nAlder,ocean\nBirch,River\n",
    )
    assert results(config, api.reconstruct)["runs"].run.tolist() == pytest.approx([20, 50])


def test_a_misspelt_optional_column_is_warned_of(tmp_path):
    notes = results(
        study(tmp_path, escapement=COUNTS.replace("hatchery", "hatchry")), api.reconstruct
    )["notes"]
    assert "Is it 'hatchery'?" in notes.query("level == 'warning'").message.iloc[0]


def test_faulty_populations_can_be_skipped_but_shared_faults_cannot(tmp_path):
    skip = {"on_error": "skip_population"}
    assert api.load_study(
        study(tmp_path, skip, escapement=COUNTS + "Alder,2001,-5,0\n")
    ).populations == ["Birch"]
    assert "must be below 1" in faults(study(tmp_path, skip, harvest="year,rate\n2000,2\n"))


def test_select_narrows_populations_groups_and_years(tmp_path):
    tables = rivers("Alder", "Birch", "Cedar") | {
        "populations": "population,group\nAlder,East\nBirch,East\n"
    }

    def selected(**select):
        return study(tmp_path, {"select": select}, **tables)

    assert api.load_study(selected(groups="east")).populations == ["Alder", "Birch"]
    runs = results(
        selected(populations=["cedar"], first_year=2000, last_year=2002), api.reconstruct
    )["runs"]
    assert runs[["population", "year"]].values.tolist() == [
        ["Cedar", year] for year in (2000, 2001, 2002)
    ]
    assert "Did you mean 'Cedar'?" in faults(selected(populations=["Ceder"]))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (
            "Alder,beverton_holt,0.9,500,1",
            "row 2: 'a' is 0.9, and with a ≤ 1 a population has no equilibrium",
        ),
        ("Alder,beverton,2,500,1", "Did you mean 'beverton_holt'?"),
        ("Alder,ricker,2,,1", "either 'b' or 'equilibrium'"),
        ("Alder,ricker,2,500,-1", "'sigma' is not between"),
    ],
)
def test_given_parameters_are_checked_before_any_job(tmp_path, row, message):
    analysis = {"method": "given", "ages": {4: 1}} | write_tables(
        tmp_path, parameters=PARAMETERS + row
    )
    assert message in faults(study(tmp_path, {"analyses": {"x": analysis}}))


def test_a_noaa_population_is_its_name_run_and_esu(tmp_path):
    rows = (
        "E,Elk,Fall,S,2000,100,0.5,25\nE,Elk,-99,S,2000,100,-99,-99\nF,Elk,Fall,S,2000,100,1,-99\n"
    )
    runs = results({"data": write_tables(tmp_path, noaa=NOAA + rows)}, api.reconstruct)["runs"]
    assert runs.set_index("population").run.fillna(-1).to_dict() == {
        "Elk (E)": -1,
        "Elk, Fall (E)": 75,
        "Elk, Fall (F)": 100,
    }


def test_two_noaa_series_for_one_population_are_never_merged(tmp_path):
    rows = "E,Elk,Fall,Survey,2000,100,1,-99\nE,Elk,Fall,Model,2001,900,1,-99\n"
    assert "rows 2 and 3: 'Elk, Fall (E)' has two series" in faults(
        {"data": write_tables(tmp_path, noaa=NOAA + rows)}
    )


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        ({"ages": "population,year,Jacks,age_4\nAlder,2000,1,9\n"}, "'Jacks' that is ignored"),
        ({"harvest": "year,catch\n2000,5\n"}, "charged in full"),
    ],
)
def test_a_likely_misreading_is_warned_of(tmp_path, tables, warning):
    notes = results(study(tmp_path, **tables), api.reconstruct)["notes"]
    assert notes.query("level == 'warning'").message.str.contains(warning).any()
