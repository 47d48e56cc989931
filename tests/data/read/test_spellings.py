"""One table, saved in every way that people and programs save it."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.studies import faults, results, write_tables

from salmonpva import api
from salmonpva.base import limits
from salmonpva.data.read.cells import text_of
from salmonpva.study.gather import append_csv

CLEAN = """\
population,year,spawners,fraction_natural
Rivière,2003,46441,0.5
Rivière,2004,,
Rivière,2005,820,0.25
"""
ROWS = [
    ["Rivière", 2003, 46441, 0.5],
    ["Rivière", 2004.0, None, None],
    ["Rivière", 2005, 820, 0.25],
]
HEADER = ["population", "year", "spawners", "fraction_natural"]


def workbook(merge=None, **sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
    book.save(content)
    return content.getvalue()


def config(folder, content, **source):
    file = write_tables(folder, escapement=content)["escapement"]
    return {"data": {"escapement": {"file": file, **source}}, "analyses": {}}


def assert_reads_as_clean(folder, content, **source):
    runs = results(config(folder, content, **source), api.reconstruct)["runs"]
    assert runs.population.tolist() == ["Rivière"] * 3
    assert runs.year.tolist() == [2003, 2004, 2005]
    assert runs.natural.tolist() == pytest.approx([23220.5, np.nan, 205], nan_ok=True)


SEMICOLONS = CLEAN.replace(",", ";").replace("0.", "0,")
VARIANTS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    **{
        f"missing as {code}": CLEAN.replace(",,", f",{code},{code}")
        for code in ("NA", "N/A", "-", "-99", "-99.0")
    },
    "decomposed accent": CLEAN.replace("è", "e\u0300"),
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "semicolons and thousands": "sep=;\n" + SEMICOLONS.replace("46441", "46.441"),
    "thousands comma": CLEAN.replace("46441", '"46,441"'),
    "thousands space": CLEAN.replace("46441", "46\u202f441"),
    "percent signs": CLEAN.replace("0.5", "50%").replace("0.25", "25 %"),
    "percent heading": (
        CLEAN.replace("fraction_natural", "Wild (%)").replace("0.5", "50").replace("0.25", "25")
    ),
    "phos": CLEAN.replace("fraction_natural", "pHOS").replace("0.25", "0.75"),
    "aliases": CLEAN.replace("population,year,spawners", " Stock ,Return Year,ESCAPEMENT"),
    "title": "Spawners, by year\n\n" + CLEAN,
    "blank rows and columns": "".join(f",{line},,\n,,,\n\n" for line in CLEAN.splitlines()),
    "padding": CLEAN.replace(",", " , "),
    "year as a float": CLEAN.replace("2004", "2004.0"),
    "footnotes": CLEAN + "Total,,47261,\nSource: our surveys\n",
    "repeated header": CLEAN + CLEAN.splitlines()[0],
    "case of a name": CLEAN.replace("Rivière,2004", "RIVIÈRE ,2004"),
    "workbook": workbook(Counts=[["A title"], [], HEADER, *ROWS], Notes=[["read me"]]),
    "merged name": workbook("A2:A4", Counts=[HEADER, *ROWS]),
}


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_an_ordinary_file_reads_as_the_clean_one(tmp_path, content):
    assert_reads_as_clean(tmp_path, content)


def test_a_sheet_and_any_heading_can_be_named(tmp_path):
    content = workbook(Old=[HEADER, ROWS[0]], New=[["River", "Season", "Fish", HEADER[3]], *ROWS])
    columns = {"population": "River", "year": "season", "spawners": "Fish"}
    assert_reads_as_clean(tmp_path, content, sheet="new", columns=columns)


def test_a_stated_encoding_and_decimal_mark_are_obeyed(tmp_path):
    content = "population;year;spawners\nŘeka;2000;1.234\n".encode("cp1250")
    for mark, fish in ((".", 1.234), (",", 1234)):
        runs = results(config(tmp_path, content, encoding="cp1250", decimal=mark), api.reconstruct)[
            "runs"
        ]
        assert (runs.population[0], runs.total[0]) == ("Řeka", fish)


REFUSED = {
    "either decimal mark": (
        "year;spawners\n2000;1.234\n2001;2.500\n",
        "row 2: '1.234' could have a decimal mark",
    ),
    "either mark, with tabs": ("year\tspawners\n2000\t46.441\n", "could have a decimal mark"),
    "both decimal marks": ("year;spawners\n2000;1,5\n2001;2.5\n", "rows 2 and 3"),
    "unquoted thousands": ("year,spawners\n2000,46,441\n", "row 2: the row has 3 cells"),
    "unquoted thousands and a blank": (
        "year,natural,hatchery\n1999,5,1\n2000,46,441,\n",
        "row 3: the row has 4",
    ),
    "words for a number": (
        "year,spawners\n2000,about 50\n",
        "row 2: 'about 50' in 'spawners' is not a number",
    ),
    "infinity": ("year,spawners\n2000,inf\n", "not a number"),
    "a short year": ("year,spawners\n98,5\n", "not a year"),
    "a blank year": ("year,spawners\n,5\n2000,5\n", "row 2: 'year' is blank"),
    "two columns for one": ("year,spawners,Spawners\n2000,1,2\n", "could each be 'spawners'"),
    "an open quote": ('population,year,spawners\n"A,2000,5\nA,2001,6\n', "stray quotation mark"),
    "another script": (
        "population,year,spawners\nАмур,2000,5\n".encode("cp1251"),
        "row 2: its text encoding",
    ),
    "mixed encodings": (
        CLEAN.encode() + "Rivière,2006,5,1".encode("cp1252"),
        "row 5: it is UTF-8 in part",
    ),
    "empty": ("", "it is empty"),
    "a header alone": ("year,spawners\n", "no rows under the header"),
    "not text": (bytes(range(256)) * 4, "Save it as"),
    "a broken workbook": (b"PK\x03\x04 and no more", "workbook cannot be read"),
    "two sheets": (
        workbook(A=[HEADER, *ROWS], B=[HEADER, *ROWS]),
        "sheets 'A' and 'B' could each be",
    ),
    "a long span": ("year,spawners\n1002,5\n2002,5\n", "span over the limit"),
    "a huge count": ("year,spawners\n2002,1e30\n", "over the limit"),
    "too many rows": (
        "year,spawners\n" + "2000,1\n" * (limits.ROWS + 1),
        "more than 1,000,000 rows",
    ),
}


@pytest.mark.parametrize(("content", "message"), REFUSED.values(), ids=REFUSED)
def test_an_unclear_file_is_refused_with_its_cause(tmp_path, content, message):
    assert message in faults(config(tmp_path, content))


def test_an_oversized_file_is_refused_unread(tmp_path):
    study = config(tmp_path, "")
    with (tmp_path / "escapement.csv").open("wb") as sparse:
        sparse.truncate(limits.FILE_BYTES + 1)
    assert "escapement.csv: it is over the limit of 200 MB. Keep only the rows" in faults(study)
    assert "cannot be read" not in faults(study)


@given(st.text("'=+-@a1", min_size=1))
def test_text_is_guarded_from_spreadsheets_and_read_back_whole(text):
    append_csv(pd.DataFrame({"name": [text, f"'{text}"]}), file := io.StringIO())
    cells = file.getvalue().splitlines()
    assert cells[0][0] not in "=+-@"
    assert [text_of(cell) for cell in cells] == [text, f"'{text}"]
