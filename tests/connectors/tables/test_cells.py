import math

import polars as pl
import pytest

from checks.errors import Refused
from connectors.tables.cells import parse_numbers
from tests.connectors.tables.reading import read, rows, write


def parse(*cells, decimal=None):
    values, bad = parse_numbers(pl.DataFrame({"a": cells}, schema={"a": pl.String}), decimal)
    assert bad["row"].to_list() == values["a"].is_nan().arg_true().to_list()
    return values["a"].to_list(), bad["message"].to_list()


def test_numbers_as_people_type_them():
    typed = {
        "−3.5": -3.5, "–2": -2, "- 7": -7, "+.25": 0.25, "5.": 5, "1.2D+03": 1200, "1.5d-2": 0.015, "3/8": 0.375,
        "1 1/2": 1.5, "1-1/2": 1.5, "-1 1/2": -1.5, "1½": 1.5, "¾": 0.75, "1,250": 1250, "1,234,567.5": 1234567.5,
        "1 250": 1250, "1\u202f250.5": 1250.5, "1'250": 1250, "(1,250.5)": -1250.5, "１２": 12, None: None,
    }  # fmt: skip
    assert parse(*typed) == (list(typed.values()), [])


def test_decimal_commas():
    typed = {"0,5": 0.5, "1,250": 1.25, "1.250": 1250, "-1.234,5": -1234.5, "1,2E+03": 1200, "1 250,5": 1250.5}
    assert parse(*typed) == (list(typed.values()), [])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1,250", "decimal or a thousands mark"),
        *((cell, "date") for cell in ("8-Mar", "Mar-16", "08. Mrz", "3/8/2024", "2024-03-08 00:00:00")),
        *((cell, "Excel error") for cell in ("#REF!", "#DIV/0!", "#N/A", "#####")),
        *((cell, "finite") for cell in ("NaN", "-inf", "1e999")),
        *((cell, "not a number") for cell in ("n/a", "-", "125-", "1/0", "8/3", "1 2", "1.2.3", "10²", "<5", "1_0")),
        ("6 mm", "no unit"),
        ("=A1", "formula"),
    ],
)
def test_what_is_no_number_is_nan_with_its_cause(cell, cause):
    (value,), (message,) = parse(cell)
    assert math.isnan(value)
    assert cause in message


def test_another_column_settles_the_mark():
    values, _ = parse_numbers(pl.DataFrame({"a": ["1,250"], "b": ["0,5"]}))
    assert values.row(0) == (1.25, 0.5)


def test_the_setting_settles_the_mark():
    assert parse("1,250", "1.250", decimal=",")[0] == [1.25, 1250]
    assert parse("1,250", "1.250", decimal=".")[0] == [1250, 1.25]
    assert "decimal point" in parse("2.5", decimal=",")[1][0]
    with pytest.raises(Refused, match="decimal"):
        parse("1", decimal="comma")


def test_with_both_marks_only_the_usual_one_is_trusted():
    values, messages = parse("0.5", "2.25", "1,5", "1.250", "1,250")
    assert values[:2] == [0.5, 2.25]
    assert len(messages) == 3


def test_a_workbooks_number_cells_have_no_decimal_mark():
    values, _ = parse_numbers(pl.DataFrame({"a": ["1.125", "0,5"]}), None, pl.DataFrame({"a": [1.125, None]}))
    assert values["a"].to_list() == [1.125, 0.5]


def test_a_unit_in_a_cell_overrides_the_columns(tmp_path):
    text = 'support_id,load_case,width,temperature,share\nA,1,3/16",100 °F,50%\nB,1,254,100,1\nC,1,1 1/2 ft,0C,1/4\n'
    values = [row[2:] for row in rows(write(tmp_path, text), system="si")]
    assert values == [(0.1875, 100, 0.5), (pytest.approx(10), 212, 1), (18, 32, 0.25)]


def test_a_foreign_unit_or_an_overflow_is_a_bad_cell(tmp_path):
    for body, value in (("A,1,6 mm\n", "6 mm"), ("A,1,2 tons\n", "2 tons"), ("A,1,1e307\n", "1e+307")):
        frame, bad = read(write(tmp_path, "support_id,load_case,fx (kip)\n" + body))
        assert math.isnan(frame["fx"].item())
        assert bad.row(0)[:3] == (2, "fx", value)


def test_points_come_out_in_inches(tmp_path):
    text = 'support_id,load_case,weld_lines (ft)\nA,1,"0 0 1/2 −1;; 1, 2, 6"" 0.25;"\nB,1,\nC,1,0 0 x 1\n'
    frame, bad = read(write(tmp_path, text))
    assert frame["weld_lines"].to_list() == ["0.0 0.0 6.0 -12.0; 12.0 24.0 6.0 3.0", None, None]
    assert bad.row(0)[:3] == (4, "weld_lines", "0 0 x 1")


def test_points_may_have_either_mark_and_settle_nothing(tmp_path):
    text = "support_id;load_case;fx;weld_lines\nA;1;0,5;0 4.5\nB;1;1.250;0 1,125\n"
    assert [row[2:] for row in rows(write(tmp_path, text))] == [(0.5, "0.0 4.5"), (1250, "0.0 1.125")]
