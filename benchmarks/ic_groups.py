"""Synthetic weld groups and loads for the instantaneous-centre tests and benchmark."""

import numpy as np

PATTERNS = ("line", "along", "across", "all_around", "c", "u", "l", "t", "i")


def pattern(name, width, depth):
    """The lines y1 z1 y2 z2 of a pattern, measured from its centroid."""
    y, z = depth / 2, width / 2
    top, bottom, left, right, web = (y, -z, y, z), (-y, -z, -y, z), (-y, -z, y, -z), (-y, z, y, z), (-y, 0, y, 0)
    if name == "circle":
        turn = np.linspace(0, 2 * np.pi, 33)
        corners = y * np.column_stack([np.cos(turn), np.sin(turn)])
        return np.hstack([corners[:-1], corners[1:]])
    lines = {
        "line": [web],
        "along": [left, right],
        "across": [top, bottom],
        "all_around": [top, bottom, left, right],
        "c": [top, bottom, left],
        "u": [left, right, top],
        "l": [left, top],
        "t": [top, web, web],
        "i": [top, bottom, web, web],
    }[name]
    return centred(np.array(lines, dtype=float))


def centred(lines):
    centroid = np.average((lines[:, :2] + lines[:, 2:]) / 2, axis=0, weights=lengths(lines))
    return lines - np.tile(centroid, 2)


def lengths(lines):
    return np.hypot(lines[..., 2] - lines[..., 0], lines[..., 3] - lines[..., 1])


def random_rows(count, seed, names=PATTERNS, eccentricities=(0.01, 10)):
    """Lines, fy, fz and mx, with the load at any angle and at `eccentricities` times the group's size."""
    rng = np.random.default_rng(seed)
    sizes = rng.uniform(2, 12, (count, 2))
    groups = [
        centred(rng.uniform(0, size[0], (rng.integers(1, 5), 4))) if name == "custom" else pattern(name, *size)
        for name, size in zip(rng.choice(names, count), sizes, strict=True)
    ]
    lines = np.zeros((count, max(map(len, groups)), 4))
    for slots, group in zip(lines, groups, strict=True):
        slots[: len(group)] = group
    force, angle = rng.uniform(100, 20_000, count), rng.uniform(0, 2 * np.pi, count)
    arm = sizes.max(axis=1) * np.exp(rng.uniform(*np.log(eccentricities), count)) * rng.choice([-1, 1], count)
    return lines, force * np.cos(angle), force * np.sin(angle), force * arm
