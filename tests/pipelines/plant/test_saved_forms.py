"""Every table, as people save or type it, gives the clean files' ratios."""

import datetime
import re

import openpyxl
import pytest
import xlwt

from tests.pipelines.outcome import screened, weld_ratio
from tests.plants import select, write_plant

CLEAN = {
    "supports": "support_id,building\n101,Réacteur\n102,Turbine\n",
    "joints": (
        "support_id,joint_id,kind,weld_pattern,width,depth,weld_size,chord,branch,chord_ratio,offset_x\n"
        "101,W1,weld,all_around,4,4,0.25,,,,1.5\n"
        "102,T1,tube_joint,,,,0.1875,TS6x6x3/8,TS4x4x1/4,0.4,\n"
        "102,W2,weld,all_around,4,4,0.375,,,,\n"
    ),
    "loads": (
        "support_id,joint_id,load_case,level,signs,fx,fy,fz,mx,my,mz\n"
        "101,W1,Séisme,B,actual,1200,-250.5,0,0,0,12500.5\n"
        "102,T1,DW,A,either,1200,0,-75.25,0,0,0\n"
    ),
    "transfer": (
        "support_id,joint_id,unit_load,applied_force,fx,fy,fz,mx,my,mz\n102,W2,fy,1200,0,-250.5,0,0,0,12500.5\n"
    ),
    "loads_at_marks": "tag,load_case,fx,fy,fz,mx,my,mz\n102,DW,0,-250.5,0,0,0,0\n",
}
SETTINGS = '[units]\nsystem = "us"\n[[sources]]\nfiles = "loads_at_marks.*"\nat = "restraint"\n'
UNITS = {"in": "width depth weld_size offset_x", "lb": "fx fy fz applied_force", "in-lb": "mx my mz"}


def replaced(*pairs):
    def change(text):
        for old, new in pairs:
            text = text.replace(old, new)
        return text

    return change


def with_header(change):
    return lambda text: change(*text.split("\n", 1))


def units_row(header):
    return ",".join(
        next((unit for unit, names in UNITS.items() if name in names.split()), "") for name in header.split(",")
    )


TYPED = {
    "windows lines": replaced(("\n", "\r\n")),
    "semicolons": replaced((",", ";")),
    "tabs": replaced((",", "\t")),
    "decimal commas": replaced((",", ";"), (".", ","), ("12500", "12.500"), ("1200", "1.200")),
    "thousands": replaced(("12500.5", '"12,500.5"'), ("1200", '"1,200"')),
    "titles and empty rows": lambda text: "Unit 2 supports\nRevision C\n\n" + text.replace("\n", "\n\n"),
    "units row": with_header(lambda header, rows: f"{header}\n{units_row(header)}\n{rows}"),
    "repeated headers": with_header(lambda header, rows: "".join(f"{header}\n{row}\n" for row in rows.splitlines())),
    "case and spacing": with_header(
        lambda header, rows: (
            header.replace("_", " ").title().replace(",", " , ")
            + "\n"
            + replaced(("tube_joint", "Tube Joint"), ("weld", " WELD "), (",B,", ",Upset,"), ("actual", "Actual"))(rows)
        )
    ),
    "typographic minus": replaced(("-", "−")),
    "fortran exponents": replaced(("1200", "1.2D+03")),
    "fractions": replaced(("0.375", "3/8"), (",1.5", ",1 1/2"), ("0.1875", '3/16"')),
    "spaced sections": replaced(("TS4x4x1/4", "TS 4 X 4 X .25")),
}


def cells(text):
    """As Excel stores them: whatever looks like a number is one."""
    rows = [line.split(",") for line in text.splitlines()]
    return [[float(cell) if re.fullmatch(r"-?[\d.]+", cell) else cell or None for cell in row] for row in rows]


def save_xlsx(stem, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(stem.with_suffix(".xlsx"))


def save_xls(stem, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(line, column, cell)
    book.save(stem.with_suffix(".xls"))


def as_text(change=str, encoding="utf-8"):
    return lambda stem, text: stem.with_suffix(".csv").write_bytes(change(text).encode(encoding))


FORMS = {
    **{name: as_text(change) for name, change in TYPED.items()},
    **{encoding: as_text(encoding=encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")},
    "xlsx": lambda stem, text: save_xlsx(stem, cells(text)),
    "xls": lambda stem, text: save_xls(stem, cells(text)),
}


def saved(folder, save):
    plant = write_plant(folder / "plant", settings=SETTINGS)
    for name, text in CLEAN.items():
        save(plant / name, text)
    return plant


def stored(plant):
    outcome = screened(plant)
    assert [problem for problem in outcome.problems if "read as Windows-1252" not in problem["message"]] == []
    return [select(outcome.db, f"FROM {view} ORDER BY ALL") for view in ("joint_results", "check_results", "supports")]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return stored(saved(tmp_path_factory.mktemp("clean"), as_text()))


def test_the_clean_files_give_the_ratios_worked_by_hand(clean):
    by_offset, _, by_table = clean[0]
    assert by_offset["ratio"] == pytest.approx(weld_ratio(fx=1200, fy=250.5, mz=12_500.5 - 1.5 * 250.5))
    assert by_table["ratio"] == pytest.approx(weld_ratio(fy=250.5, mz=12_500.5) * 250.5 / 1200 / 1.5)


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_gives_the_clean_files_results(clean, tmp_path, form):
    found = stored(saved(tmp_path, FORMS[form]))
    for rows in (*found, *clean):
        rows[:] = [{name.lower(): value for name, value in row.items()} for row in rows]
    assert found == clean


def test_what_could_be_read_two_ways_is_named_and_never_guessed(tmp_path):
    plant = saved(tmp_path, as_text())
    (plant / "loads.csv").write_text(
        "support_id;joint_id;load_case;unit_force\n101;W1;DW;1,250\n102;T1;DW;5\n", encoding="utf-8"
    )
    rows = cells(CLEAN["joints"])
    rows[3][6] = datetime.date(2024, 3, 8)
    (plant / "joints.csv").unlink()
    save_xlsx(plant / "joints", rows)
    outcome = screened(plant)
    assert outcome.is_blocked(("101", "W1"), "decimal")
    assert outcome.is_blocked(("102", "W2"), "date")
