"""Time whole processes, start-up included."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Cost:
    seconds: float
    # Of the largest process.
    megabytes: float


def cost_of(*arguments: object) -> Cost:
    started = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    else:
        peak = _watched_peak(process)
    if process.returncode:
        raise SystemExit(f"{arguments} ended with status {process.returncode}")
    return Cost(time.perf_counter() - started, peak / 1e6)


def _watched_peak(process: "subprocess.Popen[bytes]") -> int:
    """On Windows, where a virtual environment's python is a launcher for the real one."""
    peak, parent = 0, psutil.Process(process.pid)
    while process.poll() is None:
        try:
            peak = max(peak, *[each.memory_info().rss for each in (parent, *parent.children(recursive=True))])
        except psutil.Error:
            continue
        time.sleep(0.02)
    return peak


def requal(*arguments: object) -> Cost:
    return cost_of("-m", "pipelines", *arguments)


def floor(loads: Path) -> Cost:
    return cost_of(Path(__file__).with_name("floor.py"), loads)


def first_run(plant: Path, database: Path, *arguments: object) -> Cost:
    """Into a new database, with no cache."""
    database.unlink(missing_ok=True)
    shutil.rmtree(f"{database}.work", ignore_errors=True)
    return requal("run", plant, "--db", database, *arguments)


def side_by_side(contenders: Mapping[str, Callable[[], Cost]], rounds: int) -> dict[str, Cost]:
    """Each in turn, so that a slow spell of the machine falls on all. The median time, and the highest memory."""
    costs = [[contender() for contender in contenders.values()] for _ in range(rounds)]
    return {
        name: Cost(statistics.median(cost.seconds for cost in own), max(cost.megabytes for cost in own))
        for name, own in zip(contenders, zip(*costs, strict=True), strict=True)
    }
