"""Weld groups as many short pieces: a derivation that shares nothing with the closed formulas of the checks."""

from itertools import product

import numpy as np

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")


def outline(pattern, b, d):
    """The pattern's lines, as pairs of (y, z) from a corner."""
    top, bottom = ((d, 0), (d, b)), ((0, 0), (0, b))
    left, right, middle = ((0, 0), (d, 0)), ((0, b), (d, b)), ((0, b / 2), (d, b / 2))
    ring = [(d / 2 * np.cos(angle), d / 2 * np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 2001)]
    lines = {
        "line": [left],
        "along": [left, right],
        "across": [top, bottom],
        "all_around": [top, bottom, left, right],
        "c": [top, bottom, left],
        "u": [left, right, top],
        "l": [left, top],
        "t": [top, middle, middle],
        "i": [top, bottom, middle, middle],
        "circle": np.stack([ring[:-1], ring[1:]], axis=1),
    }
    return np.array(lines[pattern], dtype=float)


def pieces(lines, count=2000):
    """The middle of each piece from the centroid, its length, and every piece's two ends."""
    cuts = np.linspace(0, 1, max(2, count // len(lines) + 1))[None, :, None]
    points = lines[:, :1] * (1 - cuts) + lines[:, 1:] * cuts
    middles = ((points[:, 1:] + points[:, :-1]) / 2).reshape(-1, 2)
    lengths = np.linalg.norm(np.diff(points, axis=1), axis=2).ravel()
    centroid = lengths @ middles / lengths.sum()
    return middles - centroid, lengths, points.reshape(-1, 2) - centroid


def _moves(points):
    """How each point moves for each of the six motions of a rigid part: (points, 3, 6)."""
    places = np.column_stack([np.zeros(len(points)), points])
    turns = np.stack([np.cross(axis, places) for axis in np.eye(3)], axis=2)
    return np.concatenate([np.broadcast_to(np.eye(3), turns.shape), turns], axis=2)


def influence(lines):
    """The unit force at each point for each load component, from a rigid part on equal springs: (points, 3, 6)."""
    middles, lengths, points = pieces(lines)
    stiffness = np.einsum("n,nia,nib->ab", lengths, _moves(middles), _moves(middles))
    return _moves(points) @ np.linalg.pinv(stiffness, rcond=1e-12)


def at_centroid(load, offset):
    return np.concatenate([load[:3], load[3:] + np.cross(offset, load[:3])])


def largest_force(forces, load, offset=(0, 0, 0)):
    return np.linalg.norm(forces @ at_centroid(load, offset), axis=1).max()


def worst_of_all_signs(forces, load, offset=(0, 0, 0)):
    return max(largest_force(forces, load * signs, offset) for signs in product((1, -1), repeat=6))


def magnitudes_added(forces, load, offset):
    """The rule for either sign: at the centroid, and then at each point, every term adds in magnitude."""
    moved = np.abs(np.column_stack([at_centroid(unit, offset) for unit in np.eye(6)])) @ np.abs(load)
    return np.linalg.norm(np.abs(forces) @ moved, axis=1).max()
