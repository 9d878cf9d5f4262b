"""Which loads to solve when only the largest size of each component is known. Units are those of `ic_resistance`."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from checks.solvers.ic_resistance import WEAKEST_ANGLE, Welds

Floats = NDArray[np.float64]

# Each component whole, reversed or left out. A load and its exact reverse have one strength, so half are enough.
_FACTORS = [factors for factors in product((1, 0, -1), repeat=3) if factors > (0, 0, 0)]
# A part of the load that is smaller than this share of the whole is too small to govern.
_LEAST_SHARE = 0.5
_ROUNDING = 1e-6


def loads_to_try(welds: Welds, sizes: Floats) -> tuple[NDArray[np.intp], Floats]:
    """The loads that may govern, as (3, trials), and the row of `sizes` that each belongs to."""
    fy, fz, mx = sizes
    # Mirroring z reverses fz and mx, which is the same as reversing fy; and likewise for y.
    fy_sign_is_idle, fz_sign_is_idle = _is_own_mirror_image(welds, 1), _is_own_mirror_image(welds, 0)
    trials = []
    for y, z, x in _FACTORS:
        wanted = (sizes[np.array([y, z, x]) != 0] != 0).all(axis=0)
        if y * x < 0:
            wanted &= ~fy_sign_is_idle
        if z * x < 0:
            wanted &= ~fz_sign_is_idle
        if y * z < 0 and not x:
            wanted &= ~(fy_sign_is_idle | fz_sign_is_idle)
        trials.append((wanted, [y * fy, z * fz, x * mx]))

    # Parallel welds are weakest under a concentric force a little off their axis.
    cos, sin = np.abs(welds.lines[:2])
    slope, none = np.tan(np.radians(WEAKEST_ANGLE)), np.zeros_like(mx)
    trials.append(((sin < _ROUNDING).all(axis=0) & (fz > slope * fy), [fy, slope * fy, none]))
    trials.append(((cos < _ROUNDING).all(axis=0) & (fy > slope * fz), [slope * fz, fz, none]))

    loads = np.stack([load for _, load in trials], axis=1)
    too_small = np.linalg.norm(loads, axis=0) < _LEAST_SHARE * np.linalg.norm(sizes, axis=0)
    which, rows = np.nonzero(np.stack([wanted for wanted, _ in trials]) & ~too_small)
    return rows, loads[:, which, rows]


def _is_own_mirror_image(welds: Welds, axis: int) -> NDArray[np.bool_]:
    """Whether reversing y (axis 0) or z (axis 1) leaves each group as it was."""
    cos, sin, offset, middle, half, share = welds.lines
    if welds.pointwise:
        return np.ones(share.shape[1], dtype=bool)
    y, z = middle * cos + offset * sin, middle * sin - offset * cos
    # With their middles, these three fix the lines whichever way they were drawn.
    features = np.stack([y, z, half, cos * cos, cos * sin])
    mirrored = features.copy()
    mirrored[[axis, 4]] *= -1
    symmetric = np.ones(share.shape[1], dtype=bool)
    for line in range(len(share)):
        twins, images = (
            (np.abs(group - features[:, line, None]) < 10 * _ROUNDING).all(axis=0).sum(axis=0)
            for group in (features, mirrored)
        )
        symmetric &= twins == images
    return symmetric
