"""Stray cells and damaged files are read, or refused with the cause."""

import contextlib
import io
import random
import zipfile

import openpyxl
import pytest
import xlwt
from support.studies import ROOT, faults, results

from salmonpva import api
from salmonpva.data.survey import survey

ROWS = [["year", "spawners"], [2003, 100], [2004, 200], [2005, 300]]


def zipped(parts):
    with zipfile.ZipFile(whole := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return whole.getvalue()


def xlsx(strays=()):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for row, column in strays:
        book.active.cell(row, column, "x")
    book.save(whole := io.BytesIO())
    return whole.getvalue()


def xls(strays=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Counts")
    for r, row in enumerate(ROWS):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    for row, column in strays:
        sheet.write(row - 1, min(column, 256) - 1, "x")
    book.save(whole := io.BytesIO())
    return whole.getvalue()


def ods(strays=()):
    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        return (
            f'<table:table-cell office:value-type="{kind}"><text:p>{value}</text:p>'
            "</table:table-cell>"
        )

    rows = [f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS]
    for row, column in strays:
        rows.append(
            f'<table:table-row table:number-rows-repeated="{row - 5}"><table:table-cell/>'
            "</table:table-row><table:table-row>"
            f'<table:table-cell table:number-columns-repeated="{column - 1}"/>{cell("x")}'
            "</table:table-row>"
        )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest {spaces}></manifest:manifest>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Counts">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def study(path, content):
    path.write_bytes(content)
    return {"data": {"escapement": str(path)}, "analyses": {}}


@pytest.mark.parametrize("make", [xlsx, xls, ods])
@pytest.mark.parametrize("strays", [[], [(4999, 16384)], [(60_000, 1)]], ids=str)
def test_a_stray_cell_changes_nothing(tmp_path, make, strays):
    config = study(tmp_path / f"counts.{make.__name__}", make(strays))
    assert results(config, api.reconstruct)["runs"].natural.tolist() == [100, 200, 300]


def test_a_sheet_that_is_too_wide_and_long_to_hold_is_refused(tmp_path):
    diagonal = [(900 * n, 90 * n) for n in range(1, 180)]
    assert "far from the table" in faults(study(tmp_path / "counts.xlsx", xlsx(diagonal)))


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(content)), chance.randrange(len(content))
        scraps = [b"", b"9" * 12, b"-", b'"', b",", b"\n", b"\xff", content[other : other + 9]]
        content[at : at + chance.randint(0, 6)] = chance.choice(scraps)
    return bytes(content)


def outcome(path, content):
    config = study(path, content)
    with contextlib.suppress(api.InputError):
        survey(str(path))
    try:
        return bool(api.load_study(config).populations)
    except api.InputError:
        return False


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_damaged_workbook_is_read_or_refused(tmp_path, make):
    chance, seen = random.Random(1), []
    for n in range(20):
        content = make()
        if n % 4 and content.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(content))
            parts = {name: archive.read(name) for name in archive.namelist() if "Props" not in name}
            name = chance.choice([name for name in parts if "theme" not in name])
            content = zipped(parts | {name: damaged(parts[name], chance)})
        else:
            content = damaged(content, chance)
        seen.append(outcome(tmp_path / f"counts.{make.__name__}", content))
    assert not all(seen)


def test_a_damaged_table_is_read_or_refused(tmp_path):
    chance, files = random.Random(1), sorted((ROOT / "tests/cases/files").glob("*/*.csv"))
    seen = {
        outcome(tmp_path / "counts.csv", damaged(file.read_bytes(), chance)) for file in files * 4
    }
    assert seen == {True, False}
