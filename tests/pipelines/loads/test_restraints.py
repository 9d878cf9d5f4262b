"""Which restraint feeds which support, and that none is lost on the way."""

import pytest

from tests.connectors.exports.samples import CAESAR_HEADER, OPE, SUS, caesar, csv_text
from tests.pipelines.loads.inputs import at, linked, source, write_caesar
from tests.pipelines.outcome import refusal, screened
from tests.plants import US, joint, load, write_plant, write_table

TENTH = 5760
# Job, node, mark and tenths of the weld's capacity.
RESTRAINTS = [
    ("A", 10, "by-mark", 1),
    ("A", 10, "by-mark", 1),
    ("A", 20, "Other-Name", 3),
    ("A", 30, None, 4),
    ("B", 30, None, 5),
    ("A", 40, "H-7", 1),
    ("A", 40, "H-8", 2),
    ("A", 50, "two-nodes", 1),
    ("B", 50, "two-nodes", 1),
    ("A", 60, "orphan", 1),
    ("A", 61, "unloaded", 0),
    ("A", 70, "unlinked", 20),
    ("A", 80, None, 1),
    ("A", 85, "renumbered", 20),
    ("B", 90, "H-1", 1),
]
SUPPORTS = {
    "by-tag": {"tag": "other-name"},
    "in-a": {"problem": "a", "node": 30},
    "in-b": {"problem": "B", "node": 30},
    "in-any": {"node": 30},
    "H-8": {"problem": "A", "node": 40},
    "renumbered": {"problem": "A", "node": 80},
    "of-a": {"problem": "A", "tag": "H-1"},
    "of-b": {"problem": "B", "tag": "H-1"},
    "in-wide": {"problem": "A", "node": 20},
}


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    names = ("by-mark", "H-7", "two-nodes", "absent", "short", "garbled", *SUPPORTS)
    plant = write_plant(
        tmp_path_factory.mktemp("restraints") / "plant",
        [*map(linked, names), joint("unlinked")],
        [load(name, case="OLD", fx=1) for name in ("unlinked", "absent", "H-7")],
        US + source("piping/*", "blank_is_zero = true") + source("wide.csv", 'zero = ["fz", "mx", "my", "mz"]'),
        supports=[{"support_id": name, **columns} for name, columns in SUPPORTS.items()],
    )
    rows = [(*place, case, TENTH * size * part) for case, part in ((SUS, 0.5), (OPE, 1)) for *place, size in RESTRAINTS]
    rows.insert(0, ("A", 5, "short", SUS, 1))
    write_caesar(plant / "piping" / "a.csv", *rows)
    write_caesar(plant / "piping" / "c.csv", ("C", 1, "garbled", SUS, "*******"), ("C", 1, "garbled", OPE, 1))
    wide = f"Support,Wind,,Snow,\n,FX,FY,FX,FY\nin-wide,{6 * TENTH},0,1,0\nH-7,1,0,1,0\n"
    (plant / "wide.csv").write_text(wide, encoding="utf-8")
    return screened(plant)


@pytest.mark.parametrize(
    ("support", "ratio"),
    [("by-mark", 0.2), ("by-tag", 0.3), ("in-a", 0.4), ("in-b", 0.5), ("H-8", 0.3), ("of-b", 0.1), ("in-wide", 0.6)],
)
def test_a_support_finds_its_loads_by_mark_or_by_problem_and_node(outcome, support, ratio):
    assert (outcome[support]["status"], outcome[support]["ratio"]) == ("PASS", pytest.approx(ratio))


@pytest.mark.parametrize(
    ("support", "words"),
    [
        ("absent", "No load file has its restraint (mark absent)"),
        ("of-a", "No load file has its restraint (model A, mark H-1)"),
        ("in-any", "several nodes or models"),
        ("two-nodes", "several nodes or models"),
        ("H-7", "shares one sum with another mark (model A, node 40)"),
        ("renumbered", "also stands at model A, node 85"),
        ("short", f"has the case {OPE}, but not at model A, node 5"),
        ("garbled", "*******"),
    ],
)
def test_a_support_whose_loads_are_in_doubt_cannot_pass_on_others(outcome, support, words):
    assert outcome.is_blocked(support, words)


def test_loads_that_reach_no_joint_are_listed(outcome):
    (orphan,) = outcome.problems_of("orphan")
    assert (orphan["file"], orphan["value"], "no support" in orphan["message"]) == ("piping/a.csv", "60", True)
    assert outcome.problems_of("unloaded") == []
    assert "reach no joint of its support" in outcome["unlinked"]["warnings"]


def test_a_plain_table_of_restraints(tmp_path):
    rows = [
        at(tag="parts", node=1, fx=TENTH),
        at(tag="parts", node=1, fy=TENTH),
        at(tag="marked-once", node=2),
        at("SSE", node=2, fx=2 * TENTH),
        at(tag="spring", node=3, fx=TENTH),
        at(tag="bad", node=4, fx="?"),
    ]
    settings = US + source("r.csv", 'at = "restraint"')
    joints = [*map(linked, ("parts", "marked-once", "spring", "bad"))]
    outcome = screened(write_plant(tmp_path / "plant", joints, settings=settings, r=rows))
    assert outcome.is_blocked("parts", "Add them into one row")
    assert outcome.is_blocked("bad", "fx is '?'")
    assert outcome["marked-once"]["ratio"] == pytest.approx(0.2)
    assert (outcome["spring"]["status"], "has the case SSE" in outcome["spring"]["warnings"]) == ("PASS", True)


@pytest.mark.parametrize(
    ("place", "first", "second", "words"),
    [
        ("restraint", {"tag": "S1"}, {}, "line 3: this row has no tag or node"),
        ("restraint", {"problem": "A", "node": 1}, {"node": 1}, "line 3: this row has no model"),
        ("restraint", {}, {}, "no column tag or node"),
        ("member", {"member": 1, "node": 1}, {"node": 1}, "line 3: this row has no member"),
        ("reaction", {"node": 1}, {}, "line 3: this row has no node"),
    ],
)
def test_loads_that_name_no_place_are_refused(tmp_path, place, first, second, words):
    settings = US + source("r.csv", f'at = "{place}"')
    plant = write_plant(tmp_path / "plant", [linked("S1")], settings=settings, r=[at(**first), at("SSE", **second)])
    assert words in refusal(plant)


def test_each_frame_file_that_feeds_no_joint_is_listed(tmp_path):
    settings = US + source("frames/*", 'at = "member"')
    plant = write_plant(tmp_path / "plant", [joint(model="a", member=1, node=1)], settings=settings)
    for name in "ab":
        write_table(plant / "frames" / f"{name}.csv", [at(member=1, node=node, fx=TENTH * node) for node in (1, 2)])
    outcome = screened(plant)
    assert outcome["S1"]["ratio"] == pytest.approx(0.1)
    assert [problem["file"] for problem in outcome.problems] == ["frames/b.csv"]


def test_an_export_keeps_its_own_units_whatever_its_source_says(tmp_path):
    plant = write_plant(tmp_path / "plant", [linked("H-7")], settings=US + source("r.csv", 'at = "restraint"'))
    (plant / "r.csv").write_text(csv_text(caesar(units=("kip", "ft.kip"))), encoding="utf-8")
    assert screened(plant).governing_load("H-7") == pytest.approx((0, 600_500, 111_000, 0, 0, 0))
    write_plant(plant, settings=US + source("r.csv", 'at = "restraint"', 'columns = { load_case = "CASE" }'))
    assert "taken for a caesar2 export" in refusal(plant)


def test_an_export_with_no_rows_is_refused(tmp_path):
    plant = write_plant(tmp_path / "plant", [joint()], [load()], US + source("r.csv"))
    (plant / "r.csv").write_text(csv_text([CAESAR_HEADER]), encoding="utf-8")
    assert "r.csv has the headings of a caesar2 export, but no loads" in refusal(plant)


def test_a_sources_patterns_are_matched_over_all_its_files_every_night(tmp_path):
    settings = source("piping/*", 'cases = { "*(OPE)*" = "Hot" }', 'levels = { hot = "C", "*SUS*" = "normal" }')
    plant = write_plant(tmp_path / "plant", [linked("A"), linked("B")], settings=US + settings)
    write_caesar(plant / "piping" / "a.csv", ("A", 1, "A", OPE, 1.33 * TENTH))
    for tenths in (2, 3):
        write_caesar(plant / "piping" / "b.csv", ("B", 1, "B", SUS, tenths * TENTH))
        outcome = screened(plant)
        assert [outcome[name]["ratio"] for name in "AB"] == pytest.approx([0.1, tenths / 10])
    assert (outcome["A"]["load_case"], outcome["A"]["level"], outcome.summary["reused"]) == ("Hot", "C", 1)
    (plant / "piping" / "a.csv").unlink()
    assert '"*(OPE)*" in cases matches no load case' in refusal(plant)
