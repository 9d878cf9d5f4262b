import datetime

import openpyxl
import pytest
import xlsxwriter
import xlwt

from checks.errors import Refused
from tests.connectors.tables.reading import ROWS, read, rows, tables, workbook

HEADER = ("support_id", "load_case", "fx", "mz")


def test_a_table_away_from_the_corner(tmp_path):
    lines = [(), ("Loads",), HEADER, (None, None, "lb", "in-lb"), ROWS[0], (), HEADER, *ROWS[1:]]
    path = workbook(tmp_path, Loads=[(None, None, *line) for line in lines])
    assert read(path)[0].rows() == [(line, *row) for line, row in zip((5, 8, 9), ROWS, strict=True)]
    assert tables(path)[0].label == "loads"


def test_numbers_keep_their_precision_and_identifiers_their_text(tmp_path):
    path = workbook(tmp_path, A=[HEADER, (101.0, 1.5, 1.23456789012345e-12, 0.123456789012345), ("007", "1.50", 1, 2)])
    assert rows(path) == [("101", "1.5", 1.23456789012345e-12, 0.123456789012345), ("007", "1.50", 1, 2)]


@pytest.mark.parametrize("decimal", [None, ","])
def test_the_decimal_mark_applies_to_text_cells_only(tmp_path, decimal):
    path = workbook(tmp_path, A=[HEADER, ("A", "1", 1.125, "1.125"), ("B", "1", 0.5, "0,5")])
    assert [row[2:] for row in rows(path, decimal=decimal)] == [(1.125, 1125), (0.5, 0.5)]


def test_errors_dates_and_uncalculated_formulas_are_not_blank(tmp_path):
    cells = ["#REF!", "#DIV/0!", "#N/A", datetime.datetime(2024, 3, 8), True, "=1+1"]
    frame, bad = read(workbook(tmp_path, A=[(None, *HEADER), *((None, "A", "#N/A", 1, cell) for cell in cells)]))
    assert frame["mz"].is_nan().to_list() == [True] * 6
    assert set(frame["load_case"]) == {"#N/A"}
    assert bad["value"].to_list() == ["#REF!", "#DIV/0!", "#N/A", "2024-03-08 00:00:00", "true", "=1+1"]
    assert "fraction" in bad["message"][3]


def test_a_stored_result_is_read_but_a_placeholder_zero_is_not(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ("A", "1", "=2*3"))
        sheet.write_formula(1, 3, "=2*4", None, 8)
    frame, bad = read(tmp_path / "a.xlsx")
    assert frame["mz"].item() == 8
    assert bad.row(0)[:3] == (2, "fx", "=2*3")


def test_the_old_format(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for at, row in enumerate([HEADER, *ROWS, ("S4", "OBE", xlwt.Formula("1+1"))]):
        for column, value in enumerate(row):
            sheet.write(at, column, value)
    sheet.row(4).set_cell_error(3, "#REF!")
    book.save(tmp_path / "a.xls")
    frame, bad = read(tmp_path / "a.xls")
    assert frame.drop("line").rows()[:3] == ROWS
    assert bad.select("line", "field").rows() == [(5, "fx"), (5, "mz")]


def test_a_merged_cell_holds_for_all_its_rows(tmp_path):
    path = workbook(tmp_path, A=[HEADER, ("A", "1", 1, 650), (None, "2", 2), ("B", "1", 3)])
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("D2:D3")
    book.save(path)
    assert rows(path) == [("A", "1", 1, 650), ("A", "2", 2, 650), ("B", "1", 3, None)]


def test_every_sheet_with_the_columns_is_read_and_the_rest_are_noted(tmp_path):
    path = workbook(tmp_path, Cover=[("Rev", 3)], One=[HEADER, ROWS[0]], Empty=[], Two=[HEADER, *ROWS[1:]])
    found = tables(path)
    assert [table.label for table in found] == ["loads [One]", "loads [Two]"]
    assert [note.value for table in found for note in table.notes] == ["Cover"]
    assert rows(path) == ROWS
    assert rows(path, sheet="two") == ROWS[1:]
    with pytest.raises(Refused, match="Cover, One, Empty, Two"):
        tables(path, sheet="Three")


def test_a_chart_sheet_is_passed_over(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=A!$C$2:$C$2"})
        book.add_chartsheet().set_chart(chart)
        sheet = book.add_worksheet("A")
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ROWS[0])
    assert rows(tmp_path / "a.xlsx") == ROWS[:1]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"One": [HEADER], "Two": [("support_id", "lc", "fx", "mz")]}, r"\[Two\], line 1: there is no column load_c"),
        ({"One": [("a", "b")]}, "no column support_id"),
        ({"One": []}, "empty"),
    ],
)
def test_refusals(tmp_path, sheets, message):
    with pytest.raises(Refused, match=message):
        tables(workbook(tmp_path, **sheets))
