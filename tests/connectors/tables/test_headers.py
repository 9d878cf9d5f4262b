import pytest

from checks.errors import Refused
from tests.connectors.tables.reading import BODY, CLEAN, HEADER, LB_PER_KN, ROWS, read, rows, tables, write


@pytest.mark.parametrize(
    ("header", "field", "value"),
    [
        *((header, "fx", 2000) for header in ("fx (kip)", "Fx kip", "fx_kip", "FX(Kips)", "fx in kips", "fx （k）")),
        *((header, "fx", 2 * LB_PER_KN) for header in ("fx [kN]", "F_x / kN")),
        *((header, "mz", 24) for header in ("Mz (ft-lb)", "mz_ft_lb", "MZ lb.ft")),
        *((header, "unit_force", 2000) for header in ("Unit Force (kip/in)", "unit_force_kip_in")),
        ("chord_width_ft", "chord_width", 24),
        ("Temperature °C", "temperature", 35.6),
        ("share (-)", "share", 2),
    ],
)
def test_units_in_headers(tmp_path, header, field, value):
    frame, _ = read(write(tmp_path, f"support_id,load_case,{header}\nA,1,2\n"), system=None)
    assert frame[field].item() == pytest.approx(value)


@pytest.mark.parametrize("units", [",,kip,ft-lb", "Text,Text,(kip),[ft-lb]", "Units,-,Kips,ft.lb"])
def test_a_units_row_overrides_the_plant(tmp_path, units):
    assert rows(write(tmp_path, f"{HEADER}{units}\nA,1,2,3\n"), system="si") == [("A", "1", 2000, 36)]


def test_a_units_row_above_the_header_counts(tmp_path):
    assert rows(write(tmp_path, f",,kip,ft-lb\n{HEADER}A,1,2,3\n")) == [("A", "1", 2000, 36)]


def test_own_columns_are_not_taken_for_fields(tmp_path):
    path = write(tmp_path, "Mark,load_case,width_note,fx max,fx,fx (old),line,Note,note\nA,1,w,9,2,8,007,,n\n")
    assert rows(path) == [("A", "1", 2)]
    frame, _ = read(path, keep_unknown=True)
    assert frame.drop("line", "support_id", "load_case", "fx").to_dicts() == [
        {"width_note": "w", "fx max": "9", "fx (old)": "8", "line ": "007", "Note": None, "note_2": "n"}
    ]


def test_a_near_miss_is_noted(tmp_path):
    (table,) = tables(write(tmp_path, "Title\nsupport_id,load_case,temperture (F),drawing\n"))
    assert [(note.line, note.field, note.value) for note in table.notes] == [(2, "temperature", "temperture (F)")]


def test_a_column_with_no_unit_is_refused_only_if_it_has_values(tmp_path):
    assert rows(write(tmp_path, HEADER + "A,1,,\n"), system=None) == [("A", "1", None, None)]
    with pytest.raises(Refused, match='"fx" has no unit'):
        read(write(tmp_path, CLEAN), system=None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *((f"support_id,load_case,{header}\n", "has the unit") for header in ("fx (tons)", "fx_tons", "fx [mm]")),
        ("support_id,load_case,share (%)\n", "pure number"),
        (HEADER + ",,tons,in-lb\n", 'line 2.*unit "tons"'),
        (HEADER + ",,xyz,abc\n", 'unit "xyz"'),
        ("support_id,load_case,fx (kip)\n,,kN\n", "another unit"),
        ("support_id,load_case,fx,FX (kip)\n", "both fx"),
        ("suport_id,load_case,fx\n", 'no column support_id. If "suport_id"'),
        ("a,b\n1,2\n", "no column support_id or load_case"),
        ("suport_id,load_case,fx,mz\nA,1,2,3\n" + CLEAN, "line 1: there is no column support_id"),
        ("support_id,load_case,fx,Force unit\nA,1,2,lb\nA,2,2,kip\n", "line 3 speaks of kip"),
        (",,Forces (kip),\n" + CLEAN, "line 1 speaks of kip"),
        ("support_id,load_case,fx,fy\n,,kip,\nA,1,2,3\n", 'no unit under "fy"'),
        ("A,1,2,3\n" + CLEAN, "line 1 looks like data"),
        ("Units: kN and m\n" + CLEAN, "line 1 speaks of kN"),
        (CLEAN + "support_id,load_case,fx (kip),mz\n" + BODY, "line 5 is a header with other units"),
        (CLEAN + "support_id,load_case,mz,fx\n" + BODY, "line 5 is a header with other columns"),
        (CLEAN + HEADER + ",,kN,N-m\n" + BODY, "line 6 is a row of other units"),
        ("support_id,load_case,fx (kip),mz\n" + BODY + CLEAN, "other units"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(Refused, match=message):
        read(write(tmp_path, text))


def test_a_table_without_numbers_drops_its_repeated_header_only(tmp_path):
    path = write(tmp_path, "support_id,type\nA,mark\nSupport ID,Type\nB,strut\n")
    assert rows(path, required=["support_id"], keep_unknown=True) == [("A", "mark"), ("B", "strut")]


def test_a_column_map(tmp_path):
    path = write(tmp_path, "Tag,Case,Axial (kip),FX,Torque (Z)\nA,1,2,3,4\n")
    mapped = {"support_id": "tag", "load_case": "Case", "fy": "FX", "mz": "Torque (Z)"}
    for axial in ("Axial", "Axial (kip)"):
        frame, _ = read(path, columns=mapped | {"fx": axial})
        assert frame.select("support_id", "load_case", "fx", "fy", "mz").rows() == [("A", "1", 2000, 3, 4)]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"fy": "Shear"}, '"Shear" .mapped to fy'),
        ({"fy": "-fx"}, '"-fx" .mapped to fy'),
        ({"widht": "fx"}, "Did you mean width"),
        ({"fy": "Load (tons)"}, 'unit "tons"'),
    ],
)
def test_a_faulty_column_map_is_refused(tmp_path, columns, message):
    with pytest.raises(Refused, match=message):
        read(write(tmp_path, "support_id,load_case,fx,Load (tons)\n"), columns=columns)


def test_a_title_that_lists_the_columns_is_not_the_header(tmp_path):
    assert rows(write(tmp_path, "# Needs support_id, load_case, fx, mz\n# Units 1 and 2, area N\n" + CLEAN)) == ROWS
