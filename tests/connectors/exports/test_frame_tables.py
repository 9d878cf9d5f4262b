import pytest
import xlwt

from checks.errors import Refused
from connectors.units import declared_units
from tests.connectors.exports import samples
from tests.connectors.exports.samples import loads, read, sap_forces, staad_beams, write_csv, write_workbook

SAP = {
    ("member", "B1", "0"): (1500, 2000, 3000, 4000, -5000, 6000),
    ("member", "B1", "12.5"): (1500, 2000, 3000, 4000, -5000, 6000),
    ("reaction", None, "7"): (-1.5, -2, -3, -48, -60, -72),
}
BEAMS = {
    ("4", "8", "1 DEAD"): (-2500, -1000, -500, -3000, 12000, -24000),
    ("4", "3", "1 DEAD"): (-2500, -1000, -500, -3000, 0, 0),
    ("4", "8", "2 WIND"): (3000, 0, 0, 0, 0, 0),
    ("4", "3", "2 WIND"): (3000, 0, 0, 0, 0, 0),
}


def test_sap_tables_in_one_csv_and_in_an_old_workbook(tmp_path):
    other = [
        ["TABLE:  Element Joint Forces - Frames"],
        *samples.sap_reactions()[1:3],
        [9, "DEAD", "LinStatic", *[1] * 6],
    ]
    tables = [sap_forces(), other, samples.sap_reactions()]
    book = xlwt.Workbook()
    for number, rows in enumerate(tables):
        sheet = book.add_sheet(f"Sheet{number}")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(tmp_path / "old.xls")
    for path in (tmp_path / "old.xls", write_csv(tmp_path, [row for rows in tables for row in rows])):
        export = read(path)
        assert (export.format, loads(export, "place", "member", "node")) == ("sap2000", SAP)
    with pytest.raises(Refused, match="Element Joint Forces"):
        read(write_csv(tmp_path, other))


def test_envelopes_spectra_steps_and_modes(tmp_path):
    rows = sap_forces(
        ["B1", 0, "ENV", "Combination", "Max", None, 5, 1, -1, 0, 2, 9],
        ["B1", 0, "ENV", "Combination", "Min", None, -7, -0.5, -4, 0, -3, 8],
        ["B1", 0, "SSE", "LinRespSpec", "Max", None, 1, 1, 1, 1, 1, 1],
        ["B1", 0, "WIND", "LinStatic", "Step By Step", 1, 1, 0, 0, 0, 0, 0],
        ["B1", 0, "WIND", "LinStatic", "Step By Step", 2, -2, 0, 0, 0, 0, 0],
        ["B1", 0, "MODAL", "LinModal", "Mode", 1, 9, 9, 9, 9, 9, 9],
        ["B1", 6, "DEAD", "LinStatic", None, None, 0, 2, 0, 0, 0, 1],
        ["B1", 6, "DEAD", "LinStatic", None, None, 0, -3, 0, 0, 0, 1],
        ["B1", 9, "DEAD", "LinStatic", None, None, -1, 0, 0, 0, 0, 0],
        ["B1", 9, "DEAD", "LinStatic", None, None, -1, 0, 0, 0, 0, 0],
    )
    export = read(write_csv(tmp_path, rows))
    assert loads(export, "node", "load_case", "unsigned", "problem") == {
        ("0", "ENV", True, None): (7000, 1000, 4000, 0, 3000, 9000),
        ("0", "SSE", True, None): (1000,) * 6,
        ("0", "WIND step 1", False, None): (1000, 0, 0, 0, 0, 0),
        ("0", "WIND step 2", False, None): (-2000, 0, 0, 0, 0, 0),
        ("6", "DEAD", True, None): (0, 3000, 0, 0, 0, 1000),
        ("9", "DEAD", False, None): (-1000, 0, 0, 0, 0, 0),
    }
    assert "Max and Min" in read(write_csv(tmp_path, rows[:4])).frame["problem"][0]


def test_etabs_members_go_by_unique_name(tmp_path):
    rows = [
        ["TABLE:  Element Forces - Beams"],
        ["Story", "Beam", "Unique Name", "Output Case", "Station", "P", "V2", "V3", "T", "M2", "M3"],
        [None, None, None, None, "m", "tonf", "N", "N", "N-m", "N-m", "N-m"],
        ["Roof", "B1", 31, "Dead", 1.125, 1, 0, 0, 0, 10, 0],
    ]
    export = read(write_workbook(tmp_path, {"Beams": rows}), decimal=",")
    expected = (1000 / 0.45359237, 0, 0, 0, -10 * samples.NEWTON_METRE, 0)
    assert (export.format, loads(export, "member", "node")) == ("etabs", {("31", "1.125"): pytest.approx(expected)})


def test_declared_units_serve_only_a_table_that_states_none(tmp_path):
    si = declared_units({"system": "si"})
    assert read(write_csv(tmp_path, sap_forces()), units=si).frame["fx"][0] == 1500
    path = write_csv(tmp_path, sap_forces()[:2] + sap_forces()[3:])
    assert read(path, units=si).frame["fx"][0] == pytest.approx(1.5 * samples.NEWTON)
    with pytest.raises(Refused, match="no unit is stated"):
        read(path)


def test_a_repeated_header_keeps_or_changes_the_units(tmp_path):
    _, header, _, row = samples.sap_reactions()
    kips = ["Text"] * 3 + ["Kip"] * 3 + ["Kip-in"] * 3
    rows = [*samples.sap_reactions(), header, [8, *row[1:]], header, kips, [9, *row[1:]]]
    assert read(write_csv(tmp_path, rows)).frame["mx"].to_list() == [-48, -48, -4000]


def test_staad_end_forces_in_window_and_report_order(tmp_path):
    assert loads(read(write_workbook(tmp_path, {"forces": staad_beams()})), "member", "node", "load_case") == BEAMS
    six = [row[3:] for row in staad_beams()]
    report = [
        ["Beam", "Node", "L/C", "Axial Force", "Shear-Y", "Shear-Z", "Torsion", "Moment-Y", "Moment-Z"],
        [None] * 3 + ["(kip)"] * 3 + ["(kip-ft)"] * 3,
        ["4.0", "8.0", "1 DEAD", *six[1]],
        [None, None, "2 WIND", *six[3]],
        [None, 3, "1 DEAD", *six[2]],
        [None, None, "2 WIND", *six[4]],
    ]
    assert loads(read(write_csv(tmp_path, report)), "member", "node", "load_case") == BEAMS


def test_staad_pasted_reactions(tmp_path):
    rows = [
        [None, None, "Horizontal", "Vertical", "Horizontal", "Moment"],
        ["Node", "L/C", "Fx lb", "Fy lb", "Fz lb", "Mx lb-in", "My lb-in", "Mz lb-in"],
        [2, "1 DEAD", 1, 2, 3, 4, 5, 6],
        [None, "2 SRSS", 1, 1, 1, 1, 1, 1],
    ]
    assert loads(read(write_csv(tmp_path, rows)), "place", "node", "unsigned") == {
        ("reaction", "2", False): (-1, -2, -3, -4, -5, -6),
        ("reaction", "2", True): (-1,) * 6,
    }


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (staad_beams()[:-1], "lacks one of its two ends"),
        (staad_beams()[:1] + staad_beams()[2:], "names no member"),
        ([*staad_beams()[:3], [None, "2 WIND", 3, *[1] * 6], [None, None, 8, *[1] * 6]], "sorted"),
        ([["Beam end forces, global"], *staad_beams()], "global axes"),
        ([[None, *staad_beams()[0]], ["Max Fx", *staad_beams()[1]]], "summary"),
    ],
)
def test_staad_table_refusals(tmp_path, rows, cause):
    with pytest.raises(Refused, match=cause):
        read(write_csv(tmp_path, rows))
