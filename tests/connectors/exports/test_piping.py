import math

import pytest

from checks.errors import Refused
from tests.connectors.exports import samples
from tests.connectors.exports.samples import OPE, SUS, caesar, caesar_row, loads, read, write_csv, write_workbook


def test_caesar_sums_a_nodes_restraints(tmp_path):
    export = read(write_csv(tmp_path, caesar()))
    assert loads(export, "model", "node", "tag", "load_case", "line") == {
        ("FW-12", "10", None, SUS, 2): (12.5, -40, 3, 18, -24, 84),
        ("FW-12", "20", "H-7", SUS, 3): (0, -300.25, 55.5, 0, 0, 0),
        ("FW-12", "10", None, OPE, 5): (25, -80, 6, 36, -48, 168),
        ("FW-12", "20", "H-7", OPE, 6): (0, -600.5, 111, 0, 0, 0),
    }
    assert (export.format, export.absent, export.notes) == ("caesar2", (), [])


@pytest.mark.parametrize(
    ("units", "force", "moment"),
    [
        (("N.", "N.m.."), samples.NEWTON, samples.NEWTON_METRE),
        (("KN.", "N.mm."), 1e3 * samples.NEWTON, samples.NEWTON_METRE / 1e3),
        (("Kg.", "Kg.cm."), 1 / 0.45359237, 1 / 0.45359237 / 2.54),
        (("lb.", "in.lb."), 1, 1),
    ],
)
def test_caesar_units(tmp_path, units, force, moment):
    row = read(write_csv(tmp_path, caesar(units=units))).frame.row(0, named=True)
    assert (row["fx"], row["mz"]) == pytest.approx((12.5 * force, 7 * moment))


@pytest.mark.parametrize("stamps", [({"issue": 10}, {"issue": 9}), ({"time": "20240301 000000"}, {})])
def test_caesar_takes_the_latest_issue(tmp_path, stamps):
    export = read(write_csv(tmp_path, caesar(3, **stamps[0]) + caesar(**stamps[1])[1:]))
    assert export.frame["fx"].to_list() == [37.5, 0, 75, 0]
    assert "latest" in export.notes[0]


def test_caesar_issue_may_span_seconds(tmp_path):
    rows = caesar() + caesar(3, time="20240301 000000")[1:3] + caesar(3, time="20240301 000001")[3:]
    assert loads(read(write_csv(tmp_path, rows)), "node", "load_case")["20", SUS][:3] == (0, -900.75, 166.5)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (caesar() + caesar(2)[1:], "more than once"),
        (caesar()[:-1], "cut off"),
        (caesar(units=("ton", "ft.lb.")), 'fx is in "ton"'),
        ([*caesar(), caesar_row(None, SUS, [1] * 6)], "line 8: this row has loads but no NODE"),
        (caesar()[:1], "no loads"),
    ],
)
def test_caesar_refusals(tmp_path, rows, cause):
    with pytest.raises(Refused, match=cause):
        read(write_csv(tmp_path, rows))


def test_caesar_node_missing_from_a_short_last_case_has_a_problem(tmp_path):
    frame = read(write_csv(tmp_path, caesar()[:-2])).frame
    assert frame.drop_nulls("problem")["node"].to_list() == ["20"]


def test_a_sum_with_a_bad_part_is_not_a_number(tmp_path):
    rows = caesar()
    rows[3][9], rows[3][10] = None, "oops"
    row = read(write_csv(tmp_path, rows)).frame.row(1, named=True)
    assert row["fy"] is None
    assert math.isnan(row["fz"])
    assert 'fz is "oops"' in row["problem"]


def test_a_sum_of_two_marks_belongs_to_neither(tmp_path):
    rows = caesar()[:4]
    rows[3][4] = "H-8"
    export = read(write_csv(tmp_path, rows))
    assert export.frame["tag"][1] == "H-7; H-8"
    assert "by node" in export.notes[0]


def test_caesar_table_and_summary_count_once(tmp_path):
    summary = [samples.CAESAR_HEADER, caesar_row(20, SUS, [0, -300.25, 55.5, 0, 0, 0], tag="H-7")]
    export = read(write_workbook(tmp_path, {"RESTRAINTS": caesar(), "SUMMARY": summary, "LOCAL_RESTRAINTS": caesar(5)}))
    assert export.frame["fy"].to_list() == [-40, -300.25, -80, -600.5]


def test_autopipe_prefers_restraint_loads(tmp_path):
    sheets = {"Support_Forces": samples.autopipe_supports(), "Restraint_Loads": samples.autopipe_restraints()}
    export = read(write_workbook(tmp_path, sheets))
    assert loads(export, "node", "tag", "load_case", "unsigned") == {
        ("5", "A-1", "Gravity{1}", False): (10.5, -200, 30, 48, 60, 72),
        ("5", "A-1", "Response 1{1}", True): (7, 8, 9, 12, 24, 36),
        ("B02", "S-2", "Gravity{1}", False): (15, -450.25, 0, 0, 0, 0),
    }
    assert "read sheet Restraint_Loads; also has Support_Forces" in export.notes
    picked = read(tmp_path / "loads.xlsx", sheet="Support_Forces")
    assert loads(picked, "node") == {("B02",): (15, -450.25, 0, 0, 0, 0)}


def test_autopipe_missing_direction_is_not_zero(tmp_path):
    row = read(write_csv(tmp_path, samples.autopipe_supports()[:-1])).frame.row(0, named=True)
    assert row["fz"] is None
    assert "missing" in row["problem"]


def test_autopipe_support_listed_twice_is_refused(tmp_path):
    rows = samples.autopipe_restraints()
    with pytest.raises(Refused, match="twice"):
        read(write_csv(tmp_path, rows + rows[4:]))


def test_autopipe_pipe_forces_are_not_support_loads(tmp_path):
    rows = [["Forces_Moments"]] + [row[:1] + row[2:] for row in samples.autopipe_restraints()[1:]]
    assert read(write_csv(tmp_path, rows)) is None
