"""Small campaigns, their views, and other processes that use their database."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pipelines
from pipelines import run_plant
from tests.plants import WELD_CAPACITY, joint, load, select, write_plant, write_table

# The views that depend on the latest input alone, and those that show the campaign's history too.
LATEST = (
    "joint_results",
    "check_results",
    "exceptions",
    "support_results",
    "supports",
    "input_problems",
    "input_files",
)
VIEWS = (*LATEST, "runs", "changes", "lost_cases", "joint_history", "dispositions")
# Generous, for a loaded machine. No test waits this long unless it fails.
PATIENCE = 180
ROOT = Path(pipelines.__file__).parent.parent


def views(db, names=LATEST):
    return {name: select(db, f"FROM {name} ORDER BY ALL") for name in names}


def column(db, query):
    return [next(iter(row.values())) for row in select(db, query)]


def at_ratio(ratio, name="J1", case="DW", support="S1"):
    return load(support, name, case, fx=ratio * WELD_CAPACITY)


class Nights:
    """A plant of welds on one support, whose ratios a test sets from night to night."""

    def __init__(self, folder, db="results.duckdb"):
        self.plant, self.db = folder / "plant", folder / db
        self.work = self.db.with_name(f"{self.db.name}.work")

    def write(self, **ratios):
        """A ratio of None leaves the joint with an unreadable load."""
        loads = [load(name=name, fx="?") if r is None else at_ratio(r, name) for name, r in ratios.items()]
        write_plant(self.plant, [joint(name=name) for name in ratios], loads)
        return self

    def table(self, name, rows):
        write_table(self.plant / f"{name}.csv", rows)

    def run(self, **options):
        return run_plant(self.plant, self.db, **options)

    def run_numbers(self):
        return column(self.db, "SELECT run_id FROM runs")


def start(*arguments, root=ROOT, **options):
    """Another Python process, with this requal."""
    environment = os.environ | {"PYTHONPATH": str(root), "PYTHONIOENCODING": "utf-8"} | options.pop("env", {})
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, *map(str, arguments)]
    return subprocess.Popen(command, env=environment, cwd=root, encoding="utf-8", **pipes | options)


def finish(process):
    try:
        stdout, stderr = process.communicate(timeout=PATIENCE)
    finally:
        process.kill()
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


_SESSION = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
print("open", flush=True)
for statement in sys.stdin:
    print(connection.execute(statement).fetchall(), flush=True)
connection.close()
"""


@contextmanager
def session(db, read_only):
    """A colleague's SQL client, in another process. `ask` sends it a statement, and returns the rows as text."""
    with start("-c", _SESSION, db, read_only) as process:

        def ask(statement):
            print(statement, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        assert process.stdout.readline() == "open\n"
        process.ask = ask
        yield process
