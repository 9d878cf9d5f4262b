import math

import pytest

from checks.errors import Refused
from tests.connectors.exports.samples import csv_text, loads, read, wide, write_csv, write_text, write_workbook

DIRECTIONS = {"N-S": "x", "e-w": "-z", "Vert": "y"}
XYZ = ["FX", "FY", "FZ", "MX", "MY", "MZ"]


def test_directions_give_axes_and_signs(tmp_path):
    rows = [["Pipe support loads"], [], *wide(), *wide()[:2], ["Loads are unfactored."]]
    export = read(write_workbook(tmp_path, {"Loads": rows}), directions=DIRECTIONS)
    assert {key: six[:3] for key, six in loads(export, "tag", "node", "load_case", "line").items()} == {
        ("H-1", "H-1", "Dead", 5): (-10, -3000, -20.5),
        ("H-1", "H-1", "Storm", 5): (40, 6000, 50),
        ("H-2", "H-2", "Dead", 6): (1, 3000, -2),
        ("H-2", "H-2", "Storm", 6): (4, 6000, -5),
    }
    assert (export.axes_known, export.absent) == (True, ("mx", "my", "mz"))
    assert export.frame["mx"].is_null().all()


def test_without_directions_the_axes_are_not_known(tmp_path):
    export = read(write_csv(tmp_path, wide()))
    assert export.frame.select("fx", "fy", "fz").row(0) == (-10, 20.5, -3000)
    assert not export.axes_known
    assert "directions" in export.notes[0]


def test_xyz_need_no_directions(tmp_path):
    rows = [[None, *["DW"] * 6, *["TH"] * 6], [None, *XYZ * 2], [None, *(["lb"] * 3 + ["ft-lb"] * 3) * 2]]
    export = read(write_csv(tmp_path, [*rows, [10, *range(12)]]))
    assert loads(export, "load_case") == {("DW",): (0, 1, 2, 36, 48, 60), ("TH",): (6, 7, 8, 108, 120, 132)}
    assert export.axes_known


def test_a_point_among_semicolons_is_not_guessed(tmp_path):
    path = write_text(tmp_path, csv_text([*wide()[:2], ["H-1", "1.250", 2, 3, 4, 5, 6, "B"]], ";"))
    assert math.isnan(read(path).frame["fx"][0])
    assert read(path, decimal=",").frame["fx"][0] == 1250


@pytest.mark.parametrize(
    ("rows", "directions", "cause"),
    [
        (wide(), {"N-S": "x", "E-W": "z"}, '"Vert" has no global axis'),
        (wide(), DIRECTIONS | {"Vert": "x"}, "2 columns give fx"),
        (wide(), DIRECTIONS | {"Vert": "up"}, 'the axis "up"'),
        ([["Support", None, "Dead", None, None, "Storm"], *wide()[1:]], DIRECTIONS, "no load case stands above"),
        ([*wide(), ["Support", "Wind", None, None, "Snow"], *wide()[1:]], DIRECTIONS, "other load cases follow"),
        ([*wide(), [None, *["N-S (N)", "E-W (N)", "Vert (N)"] * 2]], DIRECTIONS, "other headings follow"),
        ([*wide(), [None, *range(6)]], DIRECTIONS, "no support"),
    ],
)
def test_refusals(tmp_path, rows, directions, cause):
    with pytest.raises(Refused, match=cause):
        read(write_csv(tmp_path, rows), directions=directions)
