"""Time the batch instantaneous-centre solver against a loop that calls scipy's root-finder once a row.

Run it with `python -m benchmarks.instantaneous_centre`. The weld groups and loads are synthetic.
"""

from time import perf_counter

import numpy as np

from benchmarks.ic_groups import random_rows
from benchmarks.ic_reference import equilibria
from checks.solvers.instantaneous_centre import load_over_strength

ROWS = 10_000
LEAST_SPEED_RATIO = 30
LARGEST_DIFFERENCE = 0.005


def measure() -> dict[str, float]:
    """Both solvers on the same rows. Nearer the centroid than these loads, there can be several equilibria."""
    batch = random_rows(ROWS, seed=1, eccentricities=(0.1, 10))
    started = perf_counter()
    ours = load_over_strength(*batch, capped=False)
    between = perf_counter()
    theirs = [next(equilibria(*row, capped=False, pieces=100), np.nan) for row in zip(*batch, strict=True)]
    batch_seconds, loop_seconds = between - started, perf_counter() - between
    return {
        "rows": ROWS,
        "batch_seconds": batch_seconds,
        "loop_seconds": loop_seconds,
        "speed_ratio": loop_seconds / batch_seconds,
        "largest_difference": float(np.abs(ours / theirs - 1).max()),
    }


if __name__ == "__main__":
    figures = measure()
    print("{rows:,} rows: batch {batch_seconds:.3f} s, loop {loop_seconds:.1f} s".format(**figures))
    print(f"speed ratio {figures['speed_ratio']:.0f} (target: at least {LEAST_SPEED_RATIO})")
    print(f"largest difference {figures['largest_difference']:.3%} (target: within {LARGEST_DIFFERENCE:.1%})")
    met = figures["speed_ratio"] >= LEAST_SPEED_RATIO and figures["largest_difference"] <= LARGEST_DIFFERENCE
    raise SystemExit(0 if met else 1)
