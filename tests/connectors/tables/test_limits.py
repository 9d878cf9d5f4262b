import openpyxl
import polars as pl
import pytest

from checks.errors import Refused
from connectors.tables import limits
from connectors.tables.sheets import read_text
from tests.connectors.tables.reading import BODY, CLEAN, HEADER, read, workbook, write


@pytest.mark.parametrize(("limit", "what"), [("FILE_BYTES", "bytes"), ("ROWS", "lines"), ("COLUMNS", "columns")])
def test_text_past_a_limit(tmp_path, monkeypatch, small_pieces, limit, what):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(Refused, match=f"{what}.* the limit is 3"):
        read(write(tmp_path, HEADER + BODY * 9))


def test_a_long_line(tmp_path):
    path = write(tmp_path, CLEAN + "x" * 1_100_000 + "\n")
    with pytest.raises(Refused, match="limit of 1,000,000 bytes"):
        read(path)
    with pytest.raises(Refused, match="line 5 is longer"):
        read_text(path, "a")


def test_parquet_rows(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 1)
    pl.DataFrame({"support_id": [1, 2]}).write_parquet(tmp_path / "a.parquet")
    with pytest.raises(Refused, match="2 rows"):
        read(tmp_path / "a.parquet")


def test_a_workbooks_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 50_000)
    with pytest.raises(Refused, match="unpacked"):
        read(workbook(tmp_path, A=[("x" * 30_000, "y" * 30_000)]))


def test_a_stray_cell_in_a_sheets_far_corner(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ1000000"] = 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(Refused, match="stray cells"):
        read(tmp_path / "a.xlsx")
