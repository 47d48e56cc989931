import numpy as np
import pandas as pd
import pytest

from salmonpva.base import store
from salmonpva.base.notes import Note
from salmonpva.base.schema import Schema
from salmonpva.base.tables import ResultTables

COUNTS = Schema("counts", "population:str year:int | fish weir:bool? note:str?", "")


def filled():
    tables = ResultTables()
    tables.add(COUNTS, year=np.array([2000, 2001]), fish=[5, np.inf], weir=True)
    tables.add(COUNTS, year=None, fish=7.5, note="")
    return tables


def test_columns_have_their_declared_types_with_or_without_rows():
    for tables in (filled(), ResultTables()):
        assert list(map(str, tables[COUNTS].dtypes)) == ["Int64", "float64", "boolean", "object"]


def test_scalars_repeat_and_whatever_is_unknown_is_blank():
    assert filled().rows(COUNTS, weir=True) == [
        {"year": 2000, "fish": 5.0, "weir": True, "note": None},
        {"year": 2001, "fish": None, "weir": True, "note": None},
    ]
    assert filled().select(COUNTS, year=None).fish.tolist() == [7.5]


@pytest.mark.parametrize(
    ("columns", "error"),
    [
        ({"year": 2000, "fish": 1, "wier": True}, "no columns.*wier"),
        ({"year": 2000}, "needs the columns.*fish"),
        ({"year": 2000.5, "fish": 1}, "cast"),
        ({"year": 2000, "fish": "many"}, "convert"),
        ({"year": 2000, "fish": 1, "note": 3}, "is for text"),
        ({"year": [1, 2, 3], "fish": [1, 2]}, "broadcast"),
    ],
)
def test_a_row_that_does_not_fit_its_schema_is_an_error(columns, error):
    tables = ResultTables()
    with pytest.raises((KeyError, TypeError, ValueError), match=error):
        tables.add(COUNTS, **columns)
        tables[COUNTS]


def test_a_misspelt_column_cannot_be_read():
    with pytest.raises(KeyError, match="yaer"):
        filled().rows(COUNTS, yaer=2000)


def test_rows_keep_their_order_whenever_they_are_read():
    first, second = filled(), filled()
    second.rows(COUNTS)
    second.add(COUNTS, year=1, fish=1)
    first.extend(second)
    assert [row["year"] for row in first.rows(COUNTS)] == [2000, 2001, None] * 2 + [1]


def test_tables_come_back_whole_from_a_work_file_that_numpy_opens(tmp_path):
    tables = filled()
    tables.note(Note("info", "A note.", 2000))
    store.save(tmp_path / "work.npz", [("Alder", tables)])
    again = store.WorkFiles([tmp_path / "work.npz"])["Alder"]
    pd.testing.assert_frame_equal(again[COUNTS], tables[COUNTS])
    assert again.notes == tables.notes
    with np.load(tmp_path / "work.npz") as archive:
        assert archive["0/counts.csv"]["fish"][0] == 5
