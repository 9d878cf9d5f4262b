"""The instantaneous-centre method as a textbook does it: one load at a time, on finely divided elements.

It shares no code with the product's solver, so that each can judge the other.
"""

import numpy as np
from scipy.optimize import root


def elements(lines, pieces):
    """Each element's middle, direction and length. The lines' ends join them with no length, since they break first."""
    lines = lines[(lines[:, :2] != lines[:, 2:]).any(axis=1)]
    start, span = lines[:, 0] + 1j * lines[:, 1], lines[:, 2] - lines[:, 0] + 1j * (lines[:, 3] - lines[:, 1])
    places = np.r_[0, (np.arange(pieces) + 0.5) / pieces, 1]
    shares = np.r_[0, np.full(pieces, 1 / pieces), 0]
    middles = start[:, None] + span[:, None] * places
    return middles.ravel(), np.repeat(span / abs(span), pieces + 2), np.outer(abs(span), shares).ravel()


def resistance(welds, slide, rotation, capped):
    """Force along y and z, and moment, for a strength of 1 lb/in. Points and vectors are complex: y + iz."""
    middles, directions, lengths = welds
    motion = slide + 1j * rotation * middles
    relative = motion / directions
    theta = np.degrees(np.arctan2(abs(relative.imag), abs(relative.real)))
    ultimate = np.minimum(1.087 * (theta + 6) ** -0.65, 0.17)
    deformation = abs(motion) / (abs(motion) / ultimate).max()
    p = deformation / (0.209 * (theta + 2) ** -0.32)
    stress = (1 + 0.5 * np.sin(np.radians(theta)) ** 1.5) * (p * (1.9 - 0.9 * p)) ** 0.3
    forces = np.minimum(stress, 1 if capped else np.inf) * lengths * motion / np.maximum(abs(motion), 1e-300)
    return np.array([forces.real.sum(), forces.imag.sum(), (middles.conj() * forces).imag.sum()])


def equilibria(lines, fy, fz, mx, capped, pieces=200):
    """Load over strength, in lb/in, at the equilibrium reached from each of a series of starting points."""
    welds = elements(lines, pieces)
    radius = np.sqrt(np.average(abs(welds[0]) ** 2, weights=welds[2]))
    units = np.array([1, 1, radius])
    load = np.array([fy, fz, mx]) / units
    size = np.linalg.norm(load)

    def unbalanced(unknowns):
        """The motion's length is the unknown load factor, which makes three equations in three unknowns."""
        force = resistance(welds, complex(*unknowns[:2]), unknowns[2] / radius, capped) / units
        return force / welds[2].sum() - np.linalg.norm(unknowns) * load / size

    turns = np.outer([0, 0.001, -0.001, 0.01, -0.01, 0.05, -0.05, 0.2, -0.2, 0.5, -0.5], [0, 0, 1])
    for shift in np.vstack([turns, np.random.default_rng(0).normal(0, 0.3, (20, 3))]):
        found = root(unbalanced, load / size + shift, options={"xtol": 1e-7})
        if np.abs(found.fun).max() < 1e-6:
            yield size / (np.linalg.norm(found.x) * welds[2].sum())
