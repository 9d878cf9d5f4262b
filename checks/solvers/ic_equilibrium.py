"""Find the motion at which a weld group's resistance points along its load, for many rows at once.

In the units of `ic_resistance` the elastic solution is a motion along the load itself. So the two unknowns are the
motion's `tilt` away from the load, and the two residuals are the resistance's.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from checks.solvers.ic_resistance import Singles, Welds

# The answer is exact for a load whose direction is within this many radians of the one asked for.
TOLERANCE = 5e-5
_FIRST_SLOPE = 0.7
_LONGEST_STEP = 0.3
_SECANT_STEPS = 14
_DESCENT_STEPS = 60
_PROBE = 3e-4
_NEARLY_CONCENTRIC = 0.2
_MOSTLY_PARALLEL = 0.6
_SLIGHT_ROTATION = 4 * _PROBE
_LARGE_ROTATION = 0.7
_IDENTITY = np.eye(2, dtype=np.float32)[:, :, None]


@dataclass(frozen=True)
class _Problem:
    welds: Welds
    axes: Singles  # (3, 3, rows): the load's direction and two at right angles to it

    def take(self, rows: NDArray[np.intp]) -> "_Problem":
        return _Problem(self.welds.take(rows), self.axes.take(rows, axis=2))

    def turned(self, rotation: Singles) -> Singles:
        """The tilt of a motion that slides along the force with this rotation."""
        moment, force = self.axes[0, 2], self.axes[2, 2]
        return np.stack([np.zeros_like(force), (rotation - moment) / force])

    def balance(self, tilt: Singles) -> tuple[Singles, Singles]:
        """The resistance along the load, and the residuals."""
        load, first, second = self.axes
        force = self.welds.resistance(load + tilt[0] * first + tilt[1] * second)
        parts = self.axes[:, 0] * force[0] + self.axes[:, 1] * force[1] + self.axes[:, 2] * force[2]
        return parts[0], parts[1:] / np.sqrt(parts[0] ** 2 + _dot(parts[1:], parts[1:]))

    def slopes(self, tilt: Singles, residual: Singles) -> Singles:
        """The residuals' derivatives, as (tilt, residual, rows)."""
        probes = _IDENTITY * np.float32(_PROBE)
        return np.array([(self.balance(tilt + probe)[1] - residual) / _PROBE for probe in probes], dtype=np.float32)


def strength(welds: Welds, load: NDArray[np.float64]) -> Singles:
    """The resistance along each unit `load` of (3, rows); NaN where no equilibrium is found."""
    fy, fz, moment = load
    force = np.hypot(fy, fz)
    cos, sin = np.where(force > 0, fy / force, 1), np.where(force > 0, fz / force, 0)
    axes = [load, [-sin, cos, np.zeros_like(cos)], [-moment * cos, -moment * sin, force]]
    problem = _Problem(welds, np.array(axes, dtype=np.float32))
    result = _solve(problem, np.zeros((2, len(force)), np.float32))
    near = np.flatnonzero((np.abs(moment) < _NEARLY_CONCENTRIC) & (welds.alignment() > _MOSTLY_PARALLEL))
    if len(near):
        result[near] = np.minimum(result[near], _weakest_rival(problem.take(near)))
    return result


def _solve(problem: _Problem, tilt: Singles) -> Singles:
    result = _by_secants(problem, tilt, np.repeat(_IDENTITY * _FIRST_SLOPE, tilt.shape[1], axis=2))
    rest = np.flatnonzero(np.isnan(result))
    if len(rest):
        result[rest] = _by_descent(problem.take(rest), tilt[:, rest])
    return result


def _weakest_rival(problem: _Problem) -> Singles:
    """The least strength at the other equilibria of a nearly concentric load; infinite where none is found.

    Parallel welds that slide obliquely are all past their peak at rupture, and a slight rotation relieves them, so
    the moment first falls as they turn. They then have an equilibrium with hardly any rotation and one turned each
    way, up to a fifth apart in strength.
    """
    count = problem.axes.shape[2]
    rows, sense = np.tile(np.arange(count), 2), np.repeat(np.array([1, -1], np.float32), count)
    problem = problem.take(rows)
    tilt = problem.turned(sense * _SLIGHT_ROTATION)
    slopes = problem.slopes(tilt, problem.balance(tilt)[1])
    falling = np.flatnonzero(_least_eigenvalue(slopes) < 0)
    problem = problem.take(falling)
    sliding = _by_secants(problem, tilt[:, falling], slopes[:, :, falling])
    turning = _solve(problem, problem.turned(sense[falling] * _LARGE_ROTATION))
    result = np.full(count, np.inf, np.float32)
    np.fmin.at(result, rows[falling], np.fmin(sliding, turning))
    return result


def _by_secants(problem: _Problem, tilt: Singles, slopes: Singles) -> Singles:
    """Broyden's method: one evaluation a step, and enough for nearly every row."""
    count = problem.axes.shape[2]
    result, rows = np.full(count, np.nan, np.float32), np.arange(count)
    step = previous = np.zeros_like(tilt)
    for number in range(_SECANT_STEPS):
        resistance, residual = problem.balance(tilt)
        if number:
            surprise = residual - previous - slopes[0] * step[0] - slopes[1] * step[1]
            slopes += (step / _dot(step, step))[:, None] * surprise
        left = _record(result, rows, resistance, residual)
        if not len(left):
            break
        problem = problem.take(left)
        rows, tilt, previous, slopes = _keep(left, rows, tilt, residual, slopes)
        step = _newton_step(slopes, previous, _LONGEST_STEP)
        tilt += step
    return result


def _by_descent(problem: _Problem, tilt: Singles) -> Singles:
    """Newton's method, kept moving the way the unbalanced load pushes, with steps that shorten at each reversal."""
    count = problem.axes.shape[2]
    result, rows = np.full(count, np.nan, np.float32), np.arange(count)
    step = np.zeros_like(tilt)
    reach = np.full(count, _LONGEST_STEP / 2, np.float32)
    for _ in range(_DESCENT_STEPS):
        resistance, residual = problem.balance(tilt)
        left = _record(result, rows, resistance, residual)
        if not len(left):
            break
        problem = problem.take(left)
        rows, tilt, step, reach, residual = _keep(left, rows, tilt, step, reach, residual)
        slopes = problem.slopes(tilt, residual)
        # Welds past their peak have flat or falling slopes, which would send the step the wrong way.
        slopes += _IDENTITY * np.maximum(np.sqrt(_dot(residual, residual)) / reach - _least_eigenvalue(slopes), 0)
        last, step = step, _newton_step(slopes, residual, reach)
        reach = np.where(_dot(step, last) < 0, reach / 2, np.minimum(reach * 1.3, _LONGEST_STEP))
        step = _newton_step(slopes, residual, reach)
        tilt += step
    return result


def _record(result: Singles, rows: NDArray[np.intp], resistance: Singles, residual: Singles) -> NDArray[np.intp]:
    """Store the rows that are in equilibrium, and return the positions of the others."""
    done = (_dot(residual, residual) < TOLERANCE**2) & (resistance > 0)
    result[rows[done]] = resistance[done]
    return np.flatnonzero(~done)


def _keep(rows: NDArray[np.intp], *arrays: NDArray[Any]) -> list[Any]:
    return [array.take(rows, axis=-1) for array in arrays]


def _least_eigenvalue(slopes: Singles) -> Singles:
    (a, b), (c, d) = slopes
    least: Singles = (a + d) / 2 - np.sqrt(np.maximum(((a - d) / 2) ** 2 + b * c, 0))
    return least


def _newton_step(slopes: Singles, residual: Singles, reach: Singles | float) -> Singles:
    (a, c), (b, d) = slopes
    step: Singles = np.stack([b * residual[1] - d * residual[0], c * residual[0] - a * residual[1]]) / (a * d - b * c)
    step *= np.minimum(1, reach / np.sqrt(_dot(step, step)))
    return step


def _dot(first: Singles, second: Singles) -> Singles:
    product: Singles = first[0] * second[0] + first[1] * second[1]
    return product
