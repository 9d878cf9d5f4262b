import datetime
import math
from decimal import Decimal

import polars as pl
import pytest

from checks.errors import Refused
from tests.connectors.tables.reading import ROWS, read, rows, tables


def parquet(folder, columns):
    path = folder / "loads [rev 2].parquet"
    pl.DataFrame(columns).write_parquet(path)
    return path


def test_rows_and_their_numbers_in_pieces(tmp_path, small_pieces):
    path = parquet(tmp_path, pl.DataFrame(ROWS, schema=["Support ID", "load_case", "fx", "mz"], orient="row"))
    assert tables(path)[0].pieces == 2
    assert read(path)[0].rows() == [(line, *row) for line, row in enumerate(ROWS, 1)]


@pytest.mark.parametrize(
    ("column", "text"),
    [
        (pl.Series([101]), "101"),
        (pl.Series([101.0]), "101"),
        (pl.Series([1.1], dtype=pl.Float32), "1.1"),
        (pl.Series([Decimal("100.00")]), "100"),
        (pl.Series([True]), "true"),
        (pl.Series([" 007\xa0"], dtype=pl.Categorical), "007"),
        (pl.Series([b"A"]), "A"),
        (pl.Series([" "]), None),
    ],
)
def test_identifiers_of_any_type_are_text(tmp_path, column, text):
    assert rows(parquet(tmp_path, {"support_id": column, "load_case": ["1"]})) == [(text, "1")]


@pytest.mark.parametrize(
    "column",
    [
        pl.Series([2], dtype=pl.Int8),
        pl.Series([2], dtype=pl.Float32),
        pl.Series([Decimal("2.00")]),
        pl.Series([" 2,0"]),
        pl.Series(["2"], dtype=pl.Categorical),
    ],
)
def test_numbers_of_any_type(tmp_path, column):
    assert rows(parquet(tmp_path, {"support_id": ["A"], "load_case": ["1"], "fx (kip)": column}))[0][2] == 2000


@pytest.mark.parametrize("value", [math.nan, math.inf, True, "x", datetime.date(2024, 3, 8)])
def test_what_is_no_number_is_a_bad_cell(tmp_path, value):
    frame, bad = read(parquet(tmp_path, {"support_id": ["A", "B"], "load_case": ["1", "1"], "fx": [None, value]}))
    assert frame["fx"].is_nan().to_list() == [None, True]
    assert bad.select("line", "field").rows() == [(2, "fx")]


def test_own_columns_of_any_type_are_kept_as_text(tmp_path):
    own = {"tags": [[1, 2]], "age": [datetime.timedelta(days=1)], "none": [None]}
    path = parquet(tmp_path, {"support_id": ["A"], "load_case": ["1"], **own})
    assert rows(path, keep_unknown=True) == [("A", "1", "[1,2]", "P1D", None)]


def test_no_rows(tmp_path):
    assert rows(parquet(tmp_path, pl.DataFrame(schema={"support_id": str, "load_case": str, "fx": str}))) == []


def test_a_cut_off_file_is_refused(tmp_path):
    path = parquet(tmp_path, {"support_id": ["A"], "load_case": ["1"]})
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(Refused, match="cut off"):
        read(path)
