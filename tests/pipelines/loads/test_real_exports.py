"""Excerpts of public exports, through `requal read` and a plant. Their licences keep them out of the project."""

import json
from pathlib import Path

import pytest

from tests.pipelines.loads.inputs import linked, source
from tests.pipelines.outcome import NEWTONS, SIX, screened, weld_ratio
from tests.plants import US, joint, requal, write_plant

FILES = Path(__file__).parents[4] / "shared" / "formats"
pytestmark = pytest.mark.skipif(not FILES.is_dir(), reason="the public exports are not beside the checkout")
# The format, and one value as the file prints it: its node, case, component and size in lb.
CAESAR = ("caesar2", "20030", "CASE 19 (SUS) W+P1", "fy", -8470.163086 / NEWTONS)
EXPORTS = {
    "caesar2_restraints.csv": CAESAR,
    "caesar2_restraints_summary.csv": CAESAR,
    "autopipe_results.xlsx": ("autopipe", "2", "Gravity{1}", "fy", -625.5202),
    "staad_reactions.anl": ("staad", "1", "3021", "fx", 13_030 / NEWTONS),
    "staad_beam_end_forces.xlsx": ("staad", "9", "100 1.4DLO", "fx", -12_782),
    "etabs_forces.xlsx": ("etabs", "13", "Live", "fz", -258_337.5 / NEWTONS),
    "gtstrudl_list_forces.txt": ("gtstrudl", "1", "DW", "fx", -1250),
    "wide_support_loads.xlsx": ("wide", "0001‐10000", "Surge", "fx", -705 / NEWTONS),
}
WIDE = ('directions = { "N-S" = "x", "E-W" = "y", "Vert" = "z" }', 'zero = ["mx", "my", "mz"]')


@pytest.mark.parametrize("name", EXPORTS)
def test_every_place_of_an_export_reaches_a_joint(tmp_path, name):
    program, node, case, component, value = EXPORTS[name]
    rows = json.loads(requal("read", FILES / name, "--format", "json").stdout)
    known = next(row for row in rows if (row["node"], row["load_case"]) == (node, case))
    assert (known["format"], known[component]) == (program, pytest.approx(value))

    worst, joints, supports = {}, {}, {}
    for row in rows:
        mark = f"{row['member']} at {row['node']}"
        worst[mark] = max(worst.get(mark, 0), weld_ratio(*[row[load] or 0 for load in SIX]))
        supports[mark] = {"support_id": mark, "node": row["node"]}
        if row["member"]:
            joints[mark] = joint(mark, member=row["member"], node=row["node"])
        elif program in ("staad", "etabs"):
            joints[mark] = linked(mark, model="frame", node=row["node"])
        else:
            joints[mark] = linked(mark)
    settings = source((FILES / name).as_posix(), 'model = "frame"', *(WIDE if program == "wide" else ()))
    plant = write_plant(tmp_path / "plant", [*joints.values()], settings=US + settings, supports=[*supports.values()])
    outcome = screened(plant)
    # Two excerpts lack a case at one member.
    short = {problem["support_id"] for problem in outcome.problems if "has the case" in problem["message"]}
    assert {problem["support_id"] for problem in outcome.problems} == short
    assert len(short) == (2 if name in ("staad_beam_end_forces.xlsx", "gtstrudl_list_forces.txt") else 0)
    assert all(outcome[mark]["status"] != "PASS" for mark in short)
    whole = worst.keys() - short
    assert {mark: outcome[mark]["ratio"] for mark in whole} == pytest.approx({mark: worst[mark] for mark in whole})
