"""Synthetic exports: made-up values in each program's layout."""

import csv
import io

import openpyxl

from connectors.exports.reading import ExportOptions, read_export

SIX = ("fx", "fy", "fz", "mx", "my", "mz")
NEWTON = 0.22480894309971  # lb, from the exact pound and standard gravity
NEWTON_METRE = NEWTON / 0.0254


def read(path, **options):
    return read_export(path, path.name, ExportOptions(**options))


def write_text(folder, text, name="loads.txt", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def csv_text(rows, delimiter=","):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return out.getvalue()


def write_csv(folder, rows):
    return write_text(folder, csv_text(rows), "loads.csv")


def write_workbook(folder, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(folder / "loads.xlsx")
    return folder / "loads.xlsx"


def loads(export, *names):
    """The six components of each row, by the named columns."""
    rows = export.frame.select(*names, *SIX).rows()
    found = {row[: len(names)]: row[len(names) :] for row in rows}
    assert len(found) == len(rows)
    return found


CAESAR_HEADER = (
    *("JOBNAME", "ISSUE_NO", "UPDATE_TIME", "NODE", "NODE_NAME", "LCASE_NUM", "CASE", "LCASE_NAME", "FX", "FY", "FZ"),
    *("RESULTANTF", "FUNITS", "MX", "MY", "MZ", "RESULTANTM", "MUNITS", "TYPE", "RES_TAG", "RES_GUID"),
)
SUS, OPE = "CASE 1 (SUS) W+P1", "CASE 2 (OPE) W+T1+P1"


def caesar_row(node, case, six, kind="Rigid Y", tag=None, issue=None, time="20240102 030405", units=("lb.", "ft.lb.")):
    names = ("FW-12", issue, time, node, tag, case.split()[1], case, None)
    return [*names, *six[:3], 0, units[0], *six[3:], 0, units[1], kind, None, None]


def caesar(factor=1, **more):
    rows = []
    for case, size in ((SUS, factor), (OPE, 2 * factor)):
        rows += [
            caesar_row(10, case, [size * v for v in (12.5, -40, 3, 1.5, -2, 7)], "Rigid ANC", **more),
            caesar_row(20, case, [0, -300.25 * size, 0, 0, 0, 0], tag="H-7", **more),
            caesar_row(20, case, [0, 0, 55.5 * size, 0, 0, 0], "Rigid GUI", tag="H-7", **more),
        ]
    return [CAESAR_HEADER, *rows]


def autopipe_restraints():
    forces, moments = ([f"{kind}_{axis}" for axis in "XYZ"] for kind in ("Forces", "Moments"))
    return [
        ["Restraint_Loads"],
        ["Point_Name", "Restraint_Type", "Load_Combination", "Tag_No", "Support_ID", *forces, *moments, "Connected_To"],
        [],
        [None] * 5 + ["lbf"] * 3 + ["ft-lb"] * 3 + [None],
        [5, "Anchor", "Gravity{1}", "A-1", " ", 10.5, -200, 30, 4, 5, 6, "Ground"],
        [5, "Anchor", "Response 1{1}", "A-1", " ", 7, 8, 9, 1, 2, 3, "Ground"],
        ["B02", "Shoe", "Gravity{1}", "S-2", "B02  1", 0, -450.25, 0, 0, 0, 0, " "],
        ["B02", "Guide", "Gravity{1}", "S-2", "B02  2", 15, 0, 0, 0, 0, 0, " "],
    ]


def autopipe_supports():
    names = ["Point_Name", "Support_ID", "Load_Combination", "Local_Force", "Global_Direction"]
    rows = [
        ["B02", f"B02  {number}", "Gravity{1}", 999, axis, force, 0, "S-2"]
        for number, forces in ((1, (0, -450.25, 0)), (2, (15, 0, 0)))
        for axis, force in zip("XYZ", forces, strict=True)
    ]
    units = [None] * 3 + ["lbf", None, "lbf", "ft-lb"]
    return [["Support_Forces"], [*names, "Global_Force", "Global_Moment", "Tag_No"], [], units, *rows]


def sap_forces(*rows):
    return [
        ["TABLE:  Element Forces - Frames"],
        ["Frame", "Station", "OutputCase", "CaseType", "StepType", "StepNum", "P", "V2", "V3", "T", "M2", "M3"],
        ["Text", "in", "Text", "Text", "Text", "Unitless", "Kip", "Kip", "Kip", "Kip-in", "Kip-in", "Kip-in"],
        *(rows or [["B1", at, "DEAD", "LinStatic", None, None, 1.5, 2, 3, 4, 5, 6] for at in (0, 12.5)]),
    ]


def sap_reactions():
    return [
        ["TABLE:  Joint Reactions"],
        ["Joint", "OutputCase", "CaseType", "F1", "F2", "F3", "M1", "M2", "M3"],
        ["Text", "Text", "Text", "Lb", "Lb", "Lb", "Lb-ft", "Lb-ft", "Lb-ft"],
        [7, "DEAD", "LinStatic", 1.5, 2, 3, 4, 5, 6],
    ]


def staad_beams():
    return [
        ["Beam", "L/C", "Node", "Fx kip", "Fy kip", "Fz kip", "Mx kip-ft", "My kip-ft", "Mz kip-ft"],
        [4, "1 DEAD", 8, 2.5, 1, 0.5, 0.25, -1, 2],
        [None, None, 3, -2.5, -1, -0.5, -0.25, 0, 0],
        [None, "2 WIND", 8, -3, 0, 0, 0, 0, 0],
        [None, None, 3, 3, 0, 0, 0, 0, 0],
    ]


def wide():
    return [
        ["Support", "Dead", None, None, "Storm", None, None, "Revision"],
        [None, *["N‐S (lb)", "E‐W (lb)", "Vert (kip)"] * 2, None],
        ["H-1", "‐10", 20.5, "‐3", 40, "‐50", 6, "B"],
        ["H-2", 1, 2, 3, 4, 5, 6, "B"],
    ]


def made_up(*seeds):
    """Six values that differ from each other and from those of any other row."""
    base = sum(seed * 7**place for place, seed in enumerate(seeds))
    return tuple((base * 6 + i + 0.25) * (-1) ** (base + i) for i in range(6))


STAAD_END = "\n\n   ************** END OF LATEST ANALYSIS RESULT **************\n\n"
_STAAD_PAGE = " \f    STAAD SPACE                                              -- PAGE NO.   {}\n   \n\x02\n\n"
_STAAD_REACTIONS = (
    "   SUPPORT REACTIONS -UNIT {}    STRUCTURE TYPE = SPACE\n   -----------------\n\n"
    " JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z\n\n\x05\n"
)
_STAAD_FORCES = (
    "   MEMBER END FORCES    STRUCTURE TYPE = SPACE\n   -----------------\n   ALL UNITS ARE -- {}     (LOCAL )\n\n"
    "  MEMBER  LOAD  JT     AXIAL   SHEAR-Y  SHEAR-Z   TORSION     MOM-Y      MOM-Z\n\n"
)


def _staad_table(heading, rows):
    lines = [names + "".join(f"{value:10.2f}" for value in six) + "\n" for names, six in rows]
    return heading + "".join(lines[:3]) + _STAAD_PAGE.format(2) + heading + "".join(lines[3:]) + STAAD_END


def staad_reactions(units="POUN INCH"):
    rows = [(f"{n if case == 1 else '':>7}{case:5}", made_up(n, case)) for n in (1, 4) for case in (1, 2)]
    return "    40. PRINT SUPPORT REACTION\n" + _staad_table(_STAAD_REACTIONS.format(units), rows)


def staad_forces(units="POUN FEET"):
    rows = [
        (f"{m if (case, end) == (1, 0) else '':>7}{'' if end else case:>5}{m + end:6}", made_up(m + end, case, m))
        for m in (1, 2)
        for case in (1, 2)
        for end in (0, 1)
    ]
    return "    41. PRINT MEMBER FORCES ALL\n" + _staad_table(_STAAD_FORCES.format(units), rows)


def staad_listing():
    return "     1. STAAD SPACE\nINPUT FILE: rack.STD\n" + staad_reactions() + staad_forces() + "    42. FINISH\n"


_GT_BANNER = "/---------------------FORCE--------------------//--------------------MOMENT---------------------/"


def gt_row(names, values):
    return f"{names:27}" + "".join(" " * 16 if value is None else f"{value:16.2f}" for value in values) + "\n"


def gt_forces_heading(units="FEET LB "):
    names = "".join(
        f"{name:>16}" for name in ("AXIAL  ", "SHEAR-Y ", "SHEAR-Z ", "TORSIONAL", "BENDING-Y", "BENDING-Z")
    )
    return (
        f" {{   51}} > LIST FORCES\n1\n\n     ACTIVE UNITS  {units}  DEG  DEGF SEC \n\n     MEMBER FORCES\n\n"
        f" MEMBER   LOADING  JOINT    {_GT_BANNER}\n{'':27}{names}\n \n"
    )


def gt_reactions():
    names = "".join(f"{f'{axis} {kind}':>16}" for kind in ("FORCE ", "MOMENT") for axis in "XYZ")
    text = (
        " {   50} > LIST REACTIONS\n1\n\n     PROBLEM - rack      TITLE - NONE GIVEN\n\n"
        "     ACTIVE UNITS  INCH LB   DEG  DEGF SEC \n\n     RESULTANT JOINT LOADS SUPPORTS \n\n"
        f" JOINT            LOADING      {_GT_BANNER}\n{'':27}{names}\n"
    )
    for node in (1, 4):
        text += f" {node:<10}GLOBAL \n" + "".join(gt_row(f"{'':19}{case}", made_up(node, case)) for case in (1, 2))
    return text + "1\n"


def gt_listing():
    rows = [
        gt_row(f" {m if (case, end) == (1, 0) else '':<9}{'' if end else case:<9}{m + end}", made_up(m + end, case, m))
        for m in (1, 2)
        for case in (1, 2)
        for end in (0, 1)
    ]
    rows.insert(
        3, "1\n **** STRUDL WARNING - FOR LOADING 9  RESULTS WERE MISSING FOR THE FOLLOWING MEMBERS\n      151\n"
    )
    return gt_reactions() + gt_forces_heading() + "".join(rows)


def listing_loads():
    """What both listings say, in lb and in-lb, by member, node and case."""
    expected = {(None, str(n), str(case)): tuple(-v for v in made_up(n, case)) for n in (1, 4) for case in (1, 2)}
    for m in (1, 2):
        for case in (1, 2):
            for end, sign in ((0, -1), (1, 1)):
                six = zip(made_up(m + end, case, m), (1, 1, 1, 12, 12, 12), strict=True)
                expected[str(m), str(m + end), str(case)] = tuple(sign * value * size for value, size in six)
    return expected
