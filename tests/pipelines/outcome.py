"""What a run stored, for the tests of plants and loads; and the weld of `tests.plants`, worked by hand."""

import math
from dataclasses import dataclass
from pathlib import Path

from tests.plants import requal, run, select

SIX = ("fx", "fy", "fz", "mx", "my", "mz")
NEWTONS = 4.4482216152605
# lb/in on a 1/4 in fillet of E70 on A36: the base metal governs up to level C, and the weld metal's cap at D.
CAPACITY = {"A": 3600, "B": 3600, "C": 1.33 * 3600, "D": 0.42 * 70_000 * 0.707 * 0.25}


def weld_ratio(fx=0, fy=0, fz=0, mx=0, my=0, mz=0, level="A"):
    """At the worst corner of a 4 × 4 in square: L = 16 in, S = 64/3 in², J = 256/3 in³."""
    normal = abs(fx) / 16 + (abs(my) + abs(mz)) * 3 / 64
    twist = abs(mx) * 2 * 3 / 256
    return math.hypot(normal, abs(fy) / 16 + twist, abs(fz) / 16 + twist) / CAPACITY[level]


@dataclass
class Outcome:
    db: Path
    summary: dict
    # By support_id where a support has one joint, and always by (support_id, joint_id).
    joints: dict
    problems: list

    def __getitem__(self, joint):
        return self.joints[joint]

    def problems_of(self, support):
        return [problem for problem in self.problems if problem["support_id"] == support]

    def is_blocked(self, joint, words):
        row = self[joint]
        assert (row["status"], row["ratio"]) == ("NOT_EVALUATED", None), row
        assert words in row["reason"]
        return True

    def governing_load(self, support, joint="J1"):
        query = f"""SELECT {", ".join(SIX)} FROM store.loads l JOIN store.joints j USING (version_id)
                    WHERE support_id = '{support}' AND joint_id = '{joint}' AND retired_run IS NULL
                    AND l.load_case = j.load_case AND load_number IS NOT NULL"""
        return tuple(select(self.db, query)[0].values())


def screened(plant, *arguments):
    db = plant.parent / f"{plant.name}.duckdb"
    summary = run(plant, db, *arguments)
    assert summary["joints"] == summary["passed"] + summary["failed"] + summary["not_evaluated"]
    rows = select(db, "FROM joint_results")
    joints = {row["support_id"]: row for row in rows} | {(row["support_id"], row["joint_id"]): row for row in rows}
    return Outcome(db, summary, joints, select(db, "FROM input_problems"))


def refusal(plant, *arguments):
    """The message, once it is sure that nothing was stored."""
    db = plant.parent / "refused.duckdb"
    result = requal("run", plant, "--db", db, *arguments)
    assert (result.exit_code, result.stdout) == (2, ""), result.stderr
    assert not db.exists()
    return result.stderr
