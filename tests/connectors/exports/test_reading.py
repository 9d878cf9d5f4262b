import polars as pl
import pytest

from checks.errors import Refused
from connectors.exports import reading
from connectors.exports.rows import SCHEMA
from tests.connectors.exports import samples
from tests.connectors.exports.samples import csv_text, read, write_csv, write_text, write_workbook

TABLES = {
    "caesar2": samples.caesar(),
    "autopipe": samples.autopipe_restraints(),
    "staad": samples.staad_beams(),
    "sap2000": samples.sap_forces(),
    "wide": samples.wide(),
}
PLAIN = [
    ["ACTIVE UNITS INCH KIP, from STAAD.Pro"],
    [None, None, None, None, None, None, "Forces", None, None, "Moments"],
    ["Support ID", "Joint ID", "Load Case", "Node", "Case", "L/C", "FX", "FY", "FZ", "MX", "MY", "MZ", "FUNITS"],
    [None] * 6 + ["lb"] * 3 + ["in-lb"] * 3,
    ["H-1", "W1", "DW", 10, 1, 1, 1, 2, 3, 4, 5, 6, "lb."],
]


def test_a_plain_table_is_passed_by_on_its_head_alone(tmp_path, monkeypatch):
    assert read(write_workbook(tmp_path, {"Loads": PLAIN})) is None
    pl.DataFrame({"NODE": [1]}).write_parquet(tmp_path / "loads.parquet")
    monkeypatch.delattr(reading, "read_sheets")
    monkeypatch.delattr(reading, "read_text")
    assert read(write_csv(tmp_path, PLAIN)) is None
    assert read(tmp_path / "loads.parquet") is None


def test_a_table_in_the_plants_own_words_is_no_export(tmp_path):
    rows = [PLAIN[1][4:], ["Node", "Case", "FX", "FY", "FZ", "MX", "MY", "MZ"], [10, "DW", 1, 2, 3, 4, 5, 6]]
    assert read(write_csv(tmp_path, rows)) is None


@pytest.mark.parametrize("program", TABLES)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, program):
    rows = TABLES[program]
    clean = read(write_csv(tmp_path, rows), format=program)
    assert clean.frame.schema == SCHEMA
    commas = [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in rows]
    for path in (
        write_text(tmp_path, csv_text(commas, ";"), "semicolons.csv", "utf-8-sig"),
        write_text(tmp_path, csv_text(rows, "\t").replace("\n", "\r\n"), "unicode.txt", "utf-16"),
        write_text(tmp_path, "Issued for review\n\n" + csv_text(rows) + "\nEnd of report\n", "titled.csv"),
        write_workbook(tmp_path, {"Cover": [["Unit 2"]], "Empty": [], "Results": [[None, *row] for row in rows]}),
    ):
        export = read(path)
        assert export.format == program
        assert export.frame.drop("sheet", "line").equals(clean.frame.drop("sheet", "line"))


@pytest.mark.parametrize("program", TABLES)
def test_a_table_cut_inside_its_last_row_is_refused(tmp_path, program):
    *rows, last = TABLES[program]
    with pytest.raises(Refused):
        read(write_text(tmp_path, csv_text(rows) + csv_text([last[: len(last) * 2 // 3]]).rstrip()))


def test_a_column_that_the_file_lacks_is_absent(tmp_path):
    export = read(write_csv(tmp_path, [row[:-1] for row in samples.staad_beams()]))
    assert export.absent == ("mz",)
    assert export.frame["mz"].is_null().all()


@pytest.mark.parametrize(("name", "cause"), [("ansys", "Write one of caesar2"), ("gtstrudl", "not in the format")])
def test_a_forced_format_must_fit(tmp_path, name, cause):
    with pytest.raises(Refused, match=cause):
        read(write_csv(tmp_path, samples.caesar()), format=name)
