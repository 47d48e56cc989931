"""Tables as agencies keep them. The files in tests/cases/files are invented, with known values."""

import numpy as np
import pandas as pd
import pytest
import yaml
from support.cases import warnings
from support.methods import study_of
from support.reports import reports, text_of
from support.studies import QUICK, ROOT, faults, results, river, write_tables

from salmonpva import api
from salmonpva.cli.main import main

FILES = ROOT / "tests/cases/files"
RICKER = {"x": {"method": "bayesian_ricker", "years": 20, **QUICK}}
SURVEYS = {
    "where": {"Preferred": "Y"},
    "add_rows": True,
    "columns": {"population": ["River", "Run"], "spawners": "Estimate"},
}


def file(name, **keys):
    return {"file": str(FILES / f"{name}.csv"), **keys}


def read(analyses=None, stage=api.reconstruct, **data):
    return results({"data": data, "analyses": analyses or {}}, stage)


def natural(tables):
    return tables["runs"].set_index(["population", "year"]).natural


def recruits(tables):
    return tables["broods"].set_index("brood_year").recruits.dropna()


def test_a_brood_table_without_ages_is_fitted_and_its_report_says_whose_the_recruits_are():
    config = {"data": {"broods": file("brood_table/broods")}, "analyses": RICKER}
    tables = results(config)
    found = recruits(tables)
    assert found.index.tolist() == list(range(1998, 2018))
    assert found[[1998, 2011, 2017]].tolist() == [42131, 12460, 13292]
    assert tables["draws"].b.median() == pytest.approx(1.2983e-4, rel=0.1)
    assert "risk" not in tables or tables["risk"].empty
    (page,) = reports(config).values()
    assert "supplied" in text_of(page)


@pytest.mark.parametrize("name", ["broods", "broods_r"])
@pytest.mark.parametrize("unreturned", [np.nan, 0])
def test_recruits_by_age_leave_out_incomplete_broods(tmp_path, name, unreturned):
    table = pd.read_csv(FILES / f"brood_table_by_age/{name}.csv").fillna(unreturned)
    found = recruits(read(RICKER, **write_tables(tmp_path, broods=table)))
    assert found.index.tolist() == list(range(1998, 2017))
    assert found[[1998, 2011, 2016]].tolist() == [57071, 171051, 39823]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dynamic", "bayesian_ricker", "capm"])
def test_a_brood_table_gives_the_fit_of_the_tables_it_was_made_from(tmp_path, method):
    tables = river(years=40)
    # The drifting model's posterior is wide, and its median is known to 3% only from many draws.
    size = {"draws": 4000, "replicates": 1} if method == "dynamic" else {}
    config = study_of(tmp_path, method, tables, rrs=[1], **size)
    first = results(config)
    shares = tables["ages"].set_index("year")
    run = first["runs"].set_index("year").natural / 0.8
    broods = pd.DataFrame(
        {"population": "Alder", "spawners": run * 0.8}
        | {f"age_{n}": (run * shares[f"age_{n}"]).shift(-n) for n in (3, 4)}
    ).reset_index(names="brood_year")
    data = write_tables(tmp_path, broods=broods, harvest=tables["harvest"])
    second = results(config | {"data": data})
    np.testing.assert_allclose(recruits(second).loc[:2025], recruits(first).loc[:2025], rtol=1e-3)
    assert second["draws"].a.median() == pytest.approx(first["draws"].a.median(), rel=0.03)
    np.testing.assert_allclose(second["risk"].probability, first["risk"].probability, atol=0.03)


def test_a_stated_total_wins_over_ages_that_are_only_a_part_of_it(tmp_path):
    table = pd.read_csv(FILES / "brood_table_by_age/broods.csv").rename(columns={"1.2": "Other"})
    tables = read(RICKER, **write_tables(tmp_path, broods=table))
    assert recruits(tables)[[1998, 2011]].tolist() == [57071, 171051]
    assert "do not add up" in warnings(tables)


def test_recruits_given_as_age_samples_are_refused():
    name = "brood_table_by_age/broods"
    data = {"escapement": file(name), "ages": file(name, columns={"year": "Brood Year"})}
    assert "data.broods" in faults({"data": data})


@pytest.mark.parametrize(
    ("case", "keys", "right"),
    [
        ("long_ages", {}, {1998: 1035.99, 2007: 483.35, 2017: 1558.24}),
        (
            "extra_age_columns",
            {"ignore": ["Age 3 SE", "Age 4 SE", "Age 5 SE"]},
            {1998: 701.42, 2017: 549.60},
        ),
        (
            "extra_age_columns",
            {"columns": {f"age_{n}": f"Age {n}" for n in (3, 4, 5)}},
            {1998: 701.42, 2017: 549.60},
        ),
    ],
)
def test_ages_in_other_shapes(case, keys, right):
    tables = read(RICKER, escapement=file(f"{case}/escapement"), ages=file(f"{case}/ages", **keys))
    assert recruits(tables)[list(right)].to_dict() == pytest.approx(right, abs=0.01)


@pytest.mark.parametrize(
    ("name", "heading"), [("extra_age_columns/sea_ages", "1SW"), ("header_misplaced/trap", "Small")]
)
def test_a_fault_names_the_true_header_row_and_its_mend(name, heading):
    said = faults({"data": {"escapement": file("long_ages/escapement"), "ages": file(name)}})
    assert "row 1" in said and heading in said and "columns: {age_" in said
    assert "no column 'year'" not in said


def test_marked_years_are_read_with_a_note():
    tables = read(escapement=file("marked_years/counts"))
    counts = tables["runs"].set_index("year").natural
    assert counts.count() == 25
    assert counts[[2009, 2019, 2020, 2022]].tolist() == [1701, 3799, 4518, 4987]
    assert "2009" in " ".join(tables["notes"].message)


@pytest.mark.parametrize(
    ("form", "first"), [("{0}/{2:02}", 2008), ("{0}-{1}", 2008), ("Dec {0} - Aug {1}", 2009)]
)
def test_a_season_is_one_year_and_a_note_says_which(tmp_path, form, first):
    seasons = [form.format(y, y + 1, (y + 1) % 100) for y in (2008, 2009, 2010)]
    counts = pd.DataFrame({"year": seasons, "spawners": [5, 6, 7]})
    tables = read(**write_tables(tmp_path, escapement=counts))
    assert tables["runs"].year.tolist() == [first, first + 1, first + 2]
    assert seasons[0] in " ".join(tables["notes"].message)


def test_species_that_share_a_name_are_two_populations():
    counts = natural(read(escapement=file("name_shared_by_species/counts"))).dropna()
    chum, coho = (counts[name] for name in sorted(set(counts.index.get_level_values(0))))
    assert (len(chum), chum[2022], len(coho), coho[2010]) == (12, 7233, 13, 61)


def test_origins_beside_a_total_are_read():
    last = read(escapement=file("origin_headings/spawners"))["runs"].iloc[-1]
    assert (last.natural, last.hatchery) == (64, 2350)


@pytest.mark.parametrize("headings", [["Unmarked"], ["Wild escapement"], ["NOR spawners"], "AB"])
def test_a_column_that_may_hold_origin_is_used_or_warned_of(tmp_path, headings):
    table = pd.read_csv(FILES / "origin_headings/spawners.csv").iloc[:, : 2 + len(headings)]
    table.columns = ["Year", "Total spawners", *headings]
    tables = read(**write_tables(tmp_path, escapement=table))
    said = warnings(tables)
    assert tables["runs"].natural.iloc[-1] == 64 or (headings[0] in said and "columns" in said)


def test_rows_are_chosen_and_added_and_a_blank_part_leaves_the_whole_unknown():
    counts = natural(read(escapement=file("several_rows/surveys", **SURVEYS)))
    fall, spring = (counts[name] for name in sorted(set(counts.index.get_level_values(0))))
    assert [*spring[[1998, 2022]], *fall[[1998, 2011, 2022]]] == [580, 739, 1300, 693, 1035]
    assert np.isnan(spring[2011])


def test_many_faults_of_one_kind_are_one_message():
    columns = {"population": "River", "spawners": "Estimate"}
    said = faults({"data": {"escapement": file("several_rows/surveys", columns=columns)}})
    assert len(said.splitlines()) < 8
    assert "add_rows" in said and "where" in said


def test_an_absent_part_is_never_a_silent_zero(tmp_path):
    text = "year,reach,spawners\n2001,a,1\n2001,b,2\n2002,a,4\n2003,a,5\n2003,b,6\n"
    (path,) = write_tables(tmp_path, escapement=text).values()
    tables = read(escapement={"file": path, "add_rows": True})
    np.testing.assert_equal(tables["runs"].natural.to_numpy(), [3, np.nan, 11])
    assert "no row for reach 'b'" in warnings(tables)


def test_columns_are_added_and_more_codes_mean_unknown(tmp_path):
    text = "year,1SW,MSW\n2001,1,2\n2002,4,-989898\n2003,5,6\n"
    (path,) = write_tables(tmp_path, escapement=text).values()
    source = {"file": path, "columns": {"spawners": ["1SW", "MSW"]}, "missing": [-989898]}
    np.testing.assert_equal(read(escapement=source)["runs"].natural.to_numpy(), [3, np.nan, 11])


@pytest.mark.parametrize(("name", "across"), [("by_river", "population"), ("by_year", "year")])
def test_wide_tables(name, across):
    counts = natural(read(escapement=file(f"wide/{name}", across=across)))
    right = {"Quillon Creek": 1636, "Harrowmere River": 666, "Pellam Brook": 21}
    assert counts[:, 2022].to_dict() == right
    assert np.isnan(counts["Harrowmere River", 2005])


def test_a_column_for_each_river_never_runs_as_one_in_silence():
    assert "across: population" in warnings(read(escapement=file("wide/by_river")))


@pytest.mark.parametrize(
    ("names", "tables", "last_counts"),
    [
        ("brood_table/broods", "broods", None),
        ("brood_table_by_age/broods", "broods", None),
        ("brood_table_by_age/broods_r", "broods", None),
        ("extra_age_columns/escapement extra_age_columns/ages", "escapement ages", None),
        ("header_misplaced/trap", "escapement", None),
        ("long_ages/escapement long_ages/ages", "escapement ages", None),
        ("marked_years/counts", "escapement", {4987}),
        ("name_shared_by_species/counts", "escapement", {7233, 61}),
        (
            "odd_year_pink/escapement odd_year_pink/ages odd_year_pink/harvest",
            "escapement ages harvest",
            {24790},
        ),
        ("origin_headings/spawners", "escapement", {64}),
        ("several_rows/surveys", "escapement", {739, 1035}),
        ("wide/by_river", "escapement", {1636, 666, 21}),
        ("wide/by_year", "escapement", {1636, 666, 21}),
    ],
)
def test_init_writes_a_config_that_reads_the_files(
    tmp_path, monkeypatch, names, tables, last_counts
):
    monkeypatch.chdir(tmp_path)
    assert main(["init", ".", "--from", *(file(name)["file"] for name in names.split())]) == 0
    config = yaml.safe_load((tmp_path / "config.yaml").read_text(encoding="utf-8"))
    assert list(config["data"]) == tables.split()
    found = results(config, api.reconstruct)
    if last_counts:
        assert set(found["runs"].groupby("population").natural.last()) == last_counts
    else:
        assert len(recruits(found)) >= 19 if "broods" in found else len(found["runs"]) == 25
