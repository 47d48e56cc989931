"""What a workbook shows is what is read, or else the reader says so."""

import openpyxl
import pytest
from support.studies import faults, results

from salmonpva import api

HEADER = ["population", "year", "natural", "broodstock"]
ROWS = [["Alder", 2003, 100, 5], ["Alder", 2004, 200, 6], ["Alder", 2005, 300, 7]]


def book_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def study(folder, **books):
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    return {"data": {name: str(folder / f"{name}.xlsx") for name in books}, "analyses": {}}


def notes_of(config):
    return [(note.level, note.message) for note in api.load_study(config)._plan.front.notes]


def test_a_hidden_copy_loses_to_the_visible_sheet_whatever_its_name(tmp_path):
    book = book_of(Counts=[HEADER, *ROWS], escapement=[HEADER, ["Alder", 2003, 1, 0]])
    book["escapement"].sheet_state = "hidden"
    config = study(tmp_path, escapement=book)
    assert results(config, api.reconstruct)["runs"].natural.tolist() == [100, 200, 300]
    assert ("info", "The escapement table is read from the sheet 'Counts'.") in notes_of(config)


def test_a_hidden_sheet_that_alone_holds_the_table_is_read_with_a_warning(tmp_path):
    book = book_of(Cover=[["read me"]], Counts=[HEADER, *ROWS])
    book["Counts"].sheet_state = "hidden"
    warning = ("warning", "The escapement table is read from the hidden sheet 'Counts'.")
    assert warning in notes_of(study(tmp_path, escapement=book))


@pytest.mark.parametrize("cell", ["A3", "B3", "C3", "D3", "D4"])
@pytest.mark.parametrize("value", ["#REF!", "#DIV/0!", "=3000+982"])
def test_an_error_or_an_unsaved_formula_is_not_taken_for_a_blank(tmp_path, cell, value):
    book = book_of(Counts=[HEADER, *ROWS])
    book["Counts"][cell] = value
    said = faults(study(tmp_path, escapement=book))
    assert f"row {cell[1]}: '{value}' in '{HEADER['ABCD'.index(cell[0])]}' has no value" in said


def test_a_last_row_of_errors_is_not_taken_for_a_footnote(tmp_path):
    book = book_of(Counts=[HEADER, *ROWS, ["Alder", "#REF!", "#REF!", "#REF!"]])
    assert "row 5: '#REF!'" in faults(study(tmp_path, escapement=book))


def test_not_available_is_missing_and_an_error_in_an_unused_column_is_harmless(tmp_path):
    book = book_of(Counts=[[*HEADER, "ratio"], *ROWS])
    book["Counts"]["C3"], book["Counts"]["E3"] = "#N/A", "#DIV/0!"
    natural = results(study(tmp_path, escapement=book), api.reconstruct)["runs"].natural
    assert natural.fillna(-1).tolist() == [100, -1, 300]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("rate (%)", [(10, "General"), (0.2, "0%"), (50, '0"%"')]),
        ("rate (%)", [(0.1, "0.0%"), (0.2, "0%"), (0.5, "0.00%")]),
        ("rate", [(0.1, "General"), (0.2, "0%"), (0.5, "0.0%")]),
    ],
)
def test_a_percentage_is_read_as_it_is_shown(tmp_path, heading, cells):
    harvest = book_of(Rates=[["year", heading], [2003], [2004], [2005]])
    for row, (value, form) in enumerate(cells, 2):
        harvest["Rates"].cell(row, 2, value).number_format = form
    config = study(tmp_path, escapement=book_of(Counts=[HEADER, *ROWS]), harvest=harvest)
    runs = results(config, api.reconstruct)["runs"]
    assert runs.run.tolist() == pytest.approx([105 / 0.9, 206 / 0.8, 307 / 0.5])
