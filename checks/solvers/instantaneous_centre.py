"""The strength of fillet weld groups under loads in their plane, by the instantaneous centre (AISC 360, J2.4).

`lines` is (rows, n, 4): y1 z1 y2 z2 of each straight weld, from the group's centroid, with unused slots of zero length.
The loads act at the centroid, with mx = y fz - z fy. The leg does not enter: every deformation is proportional to it.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from checks.solvers.ic_either_sign import loads_to_try
from checks.solvers.ic_equilibrium import strength
from checks.solvers.ic_resistance import Welds, total

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

_LINES_AT_ONCE = 160_000
_FEWEST_SIDES_OF_A_CIRCLE = 24


def load_over_strength(
    lines: Floats, fy: Floats, fz: Floats, mx: Floats, *, capped: bool, signed: Flags | bool = True
) -> Floats:
    """The unit force f (lb/in) for which f / (0.6 FEXX × throat) is the load over the nominal strength Rn.

    `capped` limits the stress in every element to 0.6 FEXX. A row is NaN if it holds a value that is not finite, has
    no weld, or does not converge. One that is not `signed` gets the worst with each component reversed or left out:
    one component can strengthen the welds against another, so the largest load is not always the worst.
    """
    result, keeps_signs = np.full(len(lines), np.nan), np.broadcast_to(signed, len(lines))
    with np.errstate(all="ignore"):
        for rows, welds, length, radius in _batches(lines, capped):
            load = np.stack([fy[rows], fz[rows], mx[rows] / radius])
            result[rows] = _solve_worst(welds, load, keeps_signs[rows]) / length
    return result


def worst_load_over_strength(lines: Floats, fy: Floats, fz: Floats, mx: Floats, *, capped: bool) -> Floats:
    """For loads that are all of unknown sign."""
    return load_over_strength(lines, fy, fz, mx, capped=capped, signed=False)


def _solve_worst(welds: Welds, load: Floats, signed: Flags) -> Floats:
    if signed.all():
        return _solve(welds, load)
    unsigned = np.flatnonzero(~signed)
    owners, trials = loads_to_try(welds.take(unsigned), np.abs(load[:, unsigned]))
    rows, trials = np.concatenate([np.flatnonzero(signed), unsigned[owners]]), np.hstack([load[:, signed], trials])
    worst = np.zeros(load.shape[1])
    np.maximum.at(worst, rows, _solve(welds.take(rows), trials))  # One NaN makes its row NaN.
    return worst


def _solve(welds: Welds, load: Floats) -> Floats:
    size = np.hypot(np.hypot(load[0], load[1]), load[2])
    result = np.where(size == 0, 0, np.nan)
    loaded = np.flatnonzero(np.isfinite(size) & (size > 0))
    direction, lines = load[:, loaded] / size[loaded], welds.lines
    # A joint's cases stand together, and those with a single component share one strength.
    repeats = np.flatnonzero((direction[:, 1:] == direction[:, :-1]).all(axis=0)) + 1
    repeats = repeats[(lines[:, :, loaded[repeats]] == lines[:, :, loaded[repeats - 1]]).all(axis=(0, 1))]
    solved = np.ones(len(loaded), dtype=bool)
    solved[repeats] = False
    result[loaded] = size[loaded] / strength(welds.take(loaded[solved]), direction[:, solved])[np.cumsum(solved) - 1]
    return result


def _batches(lines: Floats, capped: bool) -> Iterator[tuple[NDArray[np.intp], Welds, Floats, Floats]]:
    """Rows with equally many lines, with their welds, total lengths and polar radii of gyration."""
    step = max(1, _LINES_AT_ONCE // max(1, lines.shape[1]))
    for start in range(0, len(lines), step):
        chunk = lines[start : start + step]
        lengths = np.sqrt((chunk[..., 2] - chunk[..., 0]) ** 2 + (chunk[..., 3] - chunk[..., 1]) ** 2)
        used = lengths > 0
        counts = np.where(np.isfinite(lengths).all(axis=1), used.sum(axis=1), 0)
        for count in np.unique(counts[counts > 0]):
            rows = np.flatnonzero(counts == count)
            geometry, length, radius = _describe(chunk[rows][used[rows]].reshape(len(rows), count, 4).T.copy())
            circles = _are_circles(geometry)
            # A polygon's corners would break first, which changes a circle's strength by some 3% either way.
            geometry[4][:, circles] = 0
            for pointwise in np.unique(circles):
                part = np.flatnonzero(circles == pointwise)
                welds = Welds(geometry.astype(np.float32), capped, bool(pointwise)).take(part)
                yield start + rows[part], welds, length[part], radius[part]


def _are_circles(geometry: Floats) -> Flags:
    """Many equal chords of a circle about the centroid, long enough together to close it."""
    _, _, offset, middle, half, _ = geometry
    sides = len(half)
    chords = (np.abs(np.abs(offset) - 1) < 0.01) & (np.abs(middle) < 0.01) & (np.abs(half * sides / np.pi - 1) < 0.01)
    return np.asarray(chords.all(axis=0) & (sides >= _FEWEST_SIDES_OF_A_CIRCLE))


def _describe(ends: Floats) -> tuple[Floats, Floats, Floats]:
    y1, z1, y2, z2 = ends
    lengths = np.sqrt((y2 - y1) ** 2 + (z2 - z1) ** 2)
    cos, sin, y, z = (y2 - y1) / lengths, (z2 - z1) / lengths, (y1 + y2) / 2, (z1 + z2) / 2
    length = total(lengths)
    radius = np.sqrt(total(lengths * (y**2 + z**2 + lengths**2 / 12)) / length)
    distances = np.stack([y * sin - z * cos, y * cos + z * sin, lengths / 2]) / radius
    return np.stack([cos, sin, *distances, lengths / length]), length, radius
