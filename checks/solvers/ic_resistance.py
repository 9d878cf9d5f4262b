"""The force with which a weld group resists a rigid motion in its plane, at the point of rupture (AISC 360, J2.4).

A motion is (slide along y, slide along z, rotation); only its direction matters, since it is scaled until the first
point of the weld reaches its ultimate deformation. Lengths are in polar radii of gyration, deformations in legs, and
forces in 0.6 FEXX times the group's throat area. The last axis of every array runs over the rows of a batch.
"""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

# Single precision is much faster, and its rounding is far below the solver's tolerance.
Singles = NDArray[np.float32]
_Float = TypeVar("_Float", bound=np.floating[Any])

# Degrees from a weld's axis at which Δu leaves its limit of 0.17, and rupture is furthest past the peak.
WEAKEST_ANGLE = (1.087 / 0.17) ** (1 / 0.65) - 6

# More than the cache holds: with fewer, threads spend longer passing Python's lock than computing.
_POINTS_AT_ONCE = 200_000
_TINY = 1e-12
# arctan(t) / t in degrees for t in -1..1, by powers of t²: as close as single precision can hold it.
_ARCTAN = (
    np.polynomial.Chebyshev.interpolate(lambda square: np.degrees(np.arctan(square**0.5)) / square**0.5, 7, [0, 1])
    .convert(kind=np.polynomial.Polynomial)
    .coef.astype(np.float32)
)


def _crowded_gauss(points: int, crowding: float) -> Singles:
    """Gauss positions and weights on 0..1, crowded towards 0.

    The map is a polynomial so that a uniform force has exactly no moment, whichever end the points start from.
    """
    nodes, weights = np.polynomial.legendre.leggauss(points)
    x = (nodes + 1) / 2
    rule = [x + crowding * x * (x - 1), weights / 2 * (1 + crowding * (2 * x - 1))]
    return np.array(rule, dtype=np.float32)[:, :, None, None, None]


# By `capped`: the cap puts a kink in the force along a line, which takes more points.
_RULES = {False: _crowded_gauss(4, 0.85), True: _crowded_gauss(7, 0.85)}


@dataclass(frozen=True)
class Welds:
    """Weld groups with the same number of lines.

    `lines` is (6, lines, rows): each line's direction cosines, its middle's distance from the centroid across and
    along the line, half its length, and its share of the group's length. `pointwise` lines have no half-length:
    each stands for a short piece of a circle.
    """

    lines: Singles
    capped: bool
    pointwise: bool

    def take(self, rows: NDArray[np.intp]) -> "Welds":
        return replace(self, lines=self.lines.take(rows, axis=2))

    def alignment(self) -> Singles:
        """1 where all the lines are parallel, and 0 where no direction prevails."""
        cos, sin, *_, share = self.lines
        return np.asarray(np.hypot(total(share * (cos * cos - sin * sin)), total(share * 2 * cos * sin)))

    def resistance(self, motion: Singles) -> Singles:
        """Force along y, force along z and moment, as (3, rows)."""
        points = self.lines.shape[1] * (1 if self.pointwise else 2 * _RULES[self.capped].shape[1])
        step = max(1, _POINTS_AT_ONCE // points)
        result = np.empty_like(motion)
        for start in range(0, motion.shape[1], step):
            rows = slice(start, start + step)
            result[:, rows] = _resistance(self.lines[:, :, rows], motion[:, rows], self.capped, self.pointwise)
        return result


def _resistance(lines: Singles, motion: Singles, capped: bool, pointwise: bool) -> Singles:
    cos, sin, offset, middle, half, share = lines
    slide_y, slide_z, rotation = motion
    along = slide_y * cos + slide_z * sin + rotation * offset
    across = slide_z * cos - slide_y * sin + rotation * middle
    spread = rotation * half

    # Deformation and its angle both grow towards a line's far end, so that end ruptures first.
    far = np.abs(across) + np.abs(spread)
    lengthwise = np.abs(along) + _TINY
    ultimate = np.minimum(1.087 * _power(_degrees(far, lengthwise) + 6, -0.65), 0.17)
    scale = 1 / (np.sqrt(far * far + along * along) / ultimate).max(axis=0)

    if pointwise:
        stiffness = _force_over_motion(far, lengthwise, scale, capped) * share
        force_along, force_across, own_moment = stiffness * along, stiffness * across, np.zeros_like(half)
    else:
        # The force turns sharply at the point nearest the instantaneous centre: integrate outwards from there.
        nearest = np.clip(-across / np.copysign(np.abs(spread) + _TINY, spread), -1, 1)
        reach = np.stack([-1 - nearest, 1 - nearest])
        nodes, weights = _RULES[capped]
        position = nearest + nodes * reach
        crosswise = across + spread * position
        stiffness = _force_over_motion(np.abs(crosswise), lengthwise, scale, capped)
        stiffness *= weights
        stiffness *= np.abs(reach) * (share / 2)
        force_along = total(total(stiffness)) * along
        stiffness *= crosswise
        force_across = total(total(stiffness))
        stiffness *= position
        own_moment = total(total(stiffness)) * half
    moment = own_moment + force_along * offset + force_across * middle
    parts = (force_along * cos - force_across * sin, force_along * sin + force_across * cos, moment)
    return total(np.stack(parts, axis=1))


def _force_over_motion(crosswise: Singles, lengthwise: Singles, scale: Singles, capped: bool) -> Singles:
    size = np.sqrt(crosswise * crosswise + lengthwise * lengthwise)
    p = _power(_degrees(crosswise, lengthwise) + 2, 0.32)
    p *= size
    p *= scale / 0.209
    force: Singles = _power(p * (1.9 - 0.9 * p), 0.3)
    sine = crosswise / size
    force *= 1 + 0.5 * sine * np.sqrt(sine)
    if capped:
        np.minimum(force, 1, out=force)
    force /= size
    return force


def _degrees(crosswise: Singles, lengthwise: Singles) -> Any:
    """The angle to the weld's axis, found from 45°. On most processors numpy's own arctan takes five times as long."""
    tangent = crosswise - lengthwise
    tangent /= crosswise + lengthwise
    square = tangent * tangent
    angle = square * _ARCTAN[-1]
    for coefficient in _ARCTAN[-2:0:-1]:
        angle += coefficient
        angle *= square
    angle += _ARCTAN[0]
    angle *= tangent
    angle += 45
    return angle


def _power(base: Any, exponent: float) -> Any:
    """numpy vectorises exp and log on most processors, and its own power on few."""
    result = np.log(base)
    result *= exponent
    return np.exp(result, out=result)


def total(terms: NDArray[_Float]) -> NDArray[_Float]:
    """The sum over the first axis. numpy's own picks its order by the array's shape, so by the size of the batch."""
    return np.asarray(sum(terms[1:], terms[0]))
