"""Bolt forces found apart from the checks, and synthetic joints to compare them on."""

import numpy as np

ANCHORS = {"tension_allowable": 1750, "shear_allowable": 2875}
SQUARE = {"rows": 2, "columns": 2, "row_spacing": 8, "column_spacing": 6}
COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")


def by_statics(points, fx, fy, fz, mx, my, mz):
    """Each bolt's tension and shear, as the least forces that balance the load."""
    y, z = np.array(points).T
    one, zero = np.ones_like(y), np.zeros_like(y)
    tension = np.linalg.pinv([one, z, -y]) @ [max(fx, 0), my, mz]
    shear = np.linalg.pinv([[*one, *zero], [*zero, *one], [*-z, *y]]) @ [fy, fz, mx]
    return np.maximum(tension, 0), np.hypot(*shear.reshape(2, -1))


def random_cases(count):
    rng = np.random.default_rng(3)
    for number in range(count):
        if number % 2:
            joint = {"bolt_points": "; ".join(f"{y} {z}" for y, z in rng.uniform(-9, 20, (rng.integers(3, 8), 2)))}
        else:
            joint = dict(zip(SQUARE, [*rng.integers(2, 5, 2).tolist(), *rng.uniform(3, 9, 2).tolist()], strict=True))
        yield joint | ANCHORS, dict(zip(COMPONENTS, rng.normal(0, [2e3] * 3 + [1e4] * 3), strict=True))
