"""Seeded damage to sound files: the right rows or a refusal, and never another exception."""

import random

import polars as pl
import pytest
import xlwt

from checks.errors import Refused
from connectors.tables.delimited import DelimitedTable
from tests.connectors.tables.reading import read, workbook, write

HEADER = ("support_id", "fx", "mz", "load_case")
ROWS = [(f"S{n}", 100.5 + n, -0.25 - n, f"Case {n}") for n in range(12)]
LINES = [",".join(map(str, row)) + "\n" for row in (HEADER, *ROWS)]
TEXT = "".join(LINES)
JUNK = [*',,;""\n\n\r\t \0#-./eé', '""', ",,", "\r\n", "nan", LINES[0]]


def outcome(path):
    try:
        frame, bad = read(path)
    except Refused:
        return None
    nans = sum(column.is_nan().sum() for column in frame if column.dtype == pl.Float64)
    assert nans == bad.height
    return frame.drop("line").fill_nan(-1).rows()


def mangled(seed):
    """The text with one change to one data row, and that row."""
    chance = random.Random(seed)
    row = chance.randrange(len(ROWS))
    line = LINES[row + 1]
    at = chance.randrange(len(line) - 1)
    line = line[:at] + chance.choice(JUNK) * (seed % 3 > 0) + line[min(at + chance.randrange(3), len(line) - 1) :]
    return "".join([*LINES[: row + 1], line, *LINES[row + 2 :]]), row


@pytest.mark.parametrize("seed", range(150))
def test_damage_stays_in_its_row_whichever_way_the_file_is_read(tmp_path, monkeypatch, request, seed):
    text, row = mangled(seed)
    path = write(tmp_path, text)
    found = outcome(path)
    if found is not None:
        after = len(ROWS) - row - 1
        assert found[:row] == ROWS[:row]
        assert found[len(found) - after :] == ROWS[row + 1 :]
        assert len(found) >= len(ROWS)
    if seed % 2:
        request.getfixturevalue("small_pieces")
    else:
        monkeypatch.setattr(DelimitedTable, "_typed", lambda *_: None)
    assert outcome(path) == found


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_cut_anywhere(tmp_path, encoding):
    data = "".join(LINES[:4]).encode(encoding)
    for size in range(len(data)):
        found = outcome(write(tmp_path, data[:size])) or []
        # A cut inside the very last cell leaves no trace.
        assert [row[:3] for row in found] == [row[:3] for row in ROWS[: len(found)]]


def test_binary_files_cut_anywhere(tmp_path):
    pl.DataFrame(ROWS, schema=HEADER, orient="row").write_parquet(tmp_path / "a.parquet")
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for at, row in enumerate([HEADER, *ROWS]):
        for column, value in enumerate(row):
            sheet.write(at, column, value)
    book.save(tmp_path / "a.xls")
    for path in (tmp_path / "a.parquet", tmp_path / "a.xls", workbook(tmp_path, A=[HEADER, *ROWS])):
        data = path.read_bytes()
        assert outcome(path) == ROWS
        for size in random.Random(1).sample(range(len(data)), 40):
            assert outcome(write(tmp_path, data[:size])) in (None, ROWS)


def test_a_workbook_with_a_changed_byte(tmp_path):
    data = workbook(tmp_path, A=[HEADER, *ROWS]).read_bytes()
    for at in random.Random(2).sample(range(len(data)), 60):
        assert outcome(write(tmp_path, data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :])) in (None, ROWS)
