import math
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.errors import Refused
from tests.connectors.exports import samples
from tests.connectors.exports.samples import (
    gt_forces_heading,
    gt_listing,
    gt_row,
    loads,
    read,
    staad_listing,
    write_text,
)

KEY = ("member", "node", "load_case")
LISTINGS = {"staad": staad_listing(), "gtstrudl": gt_listing()}


@pytest.mark.parametrize("program", LISTINGS)
@pytest.mark.parametrize(("ending", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-16")])
def test_reactions_and_end_forces(tmp_path, program, ending, encoding):
    text = LISTINGS[program]
    export = read(write_text(tmp_path, text.replace("\n", ending), encoding=encoding))
    assert (export.format, loads(export, *KEY)) == (program, samples.listing_loads())
    assert export.frame.select("model", "unsigned", "problem").unique().rows() == [("rack", False, None)]
    for fx, line in export.frame.select("fx", "line").rows():
        assert f"{abs(fx):.2f}" in text.split("\n")[line - 1]


@pytest.mark.parametrize(
    ("units", "force", "moment"),
    [
        ("KNS  MMS ", 1e3 * samples.NEWTON, samples.NEWTON_METRE),
        ("MTON METE", 1e3 / 0.45359237, 1e3 / 0.45359237 / 0.0254),
        ("KG   CM  ", 1 / 0.45359237, 1 / 0.45359237 / 2.54),
        ("KIP  FEET", 1e3, 12e3),
    ],
)
def test_staad_units(tmp_path, units, force, moment):
    row = read(write_text(tmp_path, samples.staad_reactions(units))).frame.row(0, named=True)
    six = samples.made_up(1, 1)
    assert (row["fx"], row["mz"]) == pytest.approx((-six[0] * force, -six[5] * moment))


def test_staad_global_forces_are_never_read(tmp_path):
    forces = samples.staad_forces().replace("(LOCAL )", "(GLOBAL)")
    with pytest.raises(Refused, match="global axes"):
        read(write_text(tmp_path, forces))
    export = read(write_text(tmp_path, samples.staad_reactions() + forces))
    assert set(export.frame["place"]) == {"reaction"}
    assert "global" in export.notes[0]


def test_staad_numbers_that_fill_their_fields(tmp_path):
    row = "".join(f"{value:10.2f}" for value in samples.made_up(1, 1))
    text = samples.staad_reactions().replace(row, "      1.00-123456.78-234567.89" + "*" * 20 + "      6.00")
    frame = read(write_text(tmp_path, text)).frame
    assert frame.select("fx", "fy", "fz", "mz").row(0) == (-1, 123456.78, 234567.89, -6)
    assert math.isnan(frame["mx"][0])
    assert frame["problem"][0]


def test_tables_far_into_a_listing_are_found(tmp_path):
    text = "     1. STAAD SPACE\n" + "     2. * A LONG ECHO OF THE INPUT\n" * 5000 + samples.staad_reactions() * 2
    assert read(write_text(tmp_path, text)).frame.height == 4


@pytest.mark.parametrize(
    ("program", "echo"),
    [
        ("staad", "    20. LOAD 2 SSE\n    21. SPECTRUM CQC X 1.0 ACC\n    22. LOAD 1 DEAD\n"),
        ("staad", "    20. LOAD COMB 1\n    21. LOAD COMBINATION SRSS 2\n"),
        ("gtstrudl", " {   20} > CREATE PSEUDO STATIC LOADING 2 'SSE' -\n {   21} > FROM CQC OF LOADING 'R'\n"),
    ],
)
def test_cases_that_the_input_defines_as_magnitudes(tmp_path, program, echo):
    frame = read(write_text(tmp_path, echo + LISTINGS[program])).frame
    assert set(frame.select("load_case", "unsigned").rows()) == {("1", False), ("2", True)}


def test_gt_truss_and_plane_frame_rows(tmp_path):
    rows = [
        gt_row(" T1       DW+SSE   3", [-3.5]),
        gt_row(" P1       DW+SSE   3", [1, 2, None, None, None, 4]),
        gt_row("                   5", [-1, -2, None, None, None, 0]),
    ]
    export = read(write_text(tmp_path, gt_forces_heading("INCH KIP") + "".join(rows)))
    assert loads(export, "member", "node", "unsigned") == {
        ("T1", "3", True): (-3500, 0, 0, 0, 0, 0),
        ("P1", "3", False): (-1000, -2000, None, None, None, -4000),
        ("P1", "5", False): (-1000, -2000, None, None, None, 0),
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (samples.staad_reactions().replace(samples.STAAD_END, "\n"), "cut off"),
        ("     1. STAAD SPACE\n     2. FINISH\n", "PRINT SUPPORT REACTION"),
        (samples.staad_reactions("TON  FEET"), '"TON"'),
        (gt_listing()[:-2], "middle of a table"),
        (gt_listing()[:-2] + "\n", "middle of a table"),
        ("".join(gt_listing().splitlines(True)[:-1]), "two ends"),
        ("".join(gt_listing().splitlines(True)[:-2]), "last load case"),
        (gt_listing().replace("ACTIVE UNITS  FEET", ""), "no unit"),
        (gt_listing().replace("MEMBER   LOADING", "MEMBER"), "OUTPUT BY MEMBER"),
        (gt_listing().replace("GLOBAL", "LOCAL"), "local axes"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(Refused, match=cause):
        read(write_text(tmp_path, text))


def test_gt_row_cut_after_its_axial_force_does_not_pass_as_a_truss(tmp_path):
    export = read(write_text(tmp_path, gt_forces_heading() + gt_row(" 1        DW       3", [-3.5])))
    assert "half a row" in export.frame["problem"][0]


def read_or_refused(text, program):
    with tempfile.TemporaryDirectory() as folder:
        try:
            return read(write_text(Path(folder), text), format=program)
        except Refused:
            return None


def assert_right_rows(export):
    """Each number is the listing's own, under its own name, or else the row cannot pass."""
    expected = samples.listing_loads()
    for row in export.frame.rows(named=True):
        if row["problem"] is None:
            right = zip(samples.SIX, expected[tuple(row[name] for name in KEY)], strict=True)
            assert all(row[name] in (None, value) for name, value in right)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.sampled_from(list(LISTINGS)), st.randoms(use_true_random=True))
def test_a_listing_cut_anywhere_gives_right_rows_or_a_refusal(program, random):
    text = LISTINGS[program]
    if export := read_or_refused(text[: random.randrange(len(text))], program):
        assert_right_rows(export)


def mangled(text, random):
    lines = text.split("\n")
    at = random.choice([number for number, line in enumerate(lines) if line.strip()])
    words = lines[at].split()
    word = random.choice(words)
    number = random.choice([each for each in words if "." in each] or ["no number"])
    lines[at : at + 1] = random.choice(
        [
            [],
            [lines[at], lines[at]],
            [lines[at], "", "1" if "STAAD" not in text else "\f"],
            [lines[at].replace(f" {word}", " " * (len(word) + 1), 1)],
            [lines[at].replace(f" {word}", "", 1)],
            [lines[at].replace(number, random.choice(["*" * 8, "#REF!", f"{number} {number}", "NaN"]), 1)],
            [lines[at][: lines[at].rfind(f" {word}")]],
            [" ".join(words)],
        ]
    )
    return "\n".join(lines)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.sampled_from(list(LISTINGS)), st.randoms(use_true_random=True))
def test_a_mangled_listing_gives_right_rows_or_a_refusal(program, random):
    if export := read_or_refused(mangled(LISTINGS[program], random), program):
        assert_right_rows(export)
