"""The centre stress of a simply supported rectangular plate under a central patch of load.

This is case 1c of Table 26 in Roark's Formulas for Stress and Strain, 5th ed. Navier's double series is summed in
closed form along the plate's long side, which leaves one series over the odd half-waves across the short side.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

POISSON = 0.3
# Terms fall off as exp(-mπv/2a)/m³ for a patch of length v; these counts leave under 0.01% unsummed.
_FEWEST_TERMS = 32
_TERMS_PER_SPAN_OVER_PATCH = 4
_MOST_TERMS = 2**16
_BLOCK = 2**16


def patch_coefficient(plate_width: Floats, plate_depth: Floats, patch_width: Floats, patch_depth: Floats) -> Floats:
    """β in σ = β W/t², the larger of the two directions.

    NaN where a size is missing or not positive, the patch overhangs the plate, or it is all but a point or a line.
    """
    sizes = np.stack([plate_width, plate_depth, patch_width, patch_depth], axis=1)
    sizes = np.where((sizes[:, 0] > sizes[:, 1])[:, None], sizes[:, [1, 0, 3, 2]], sizes)
    with np.errstate(all="ignore"):
        possible = (
            np.isfinite(sizes).all(axis=1)
            & (sizes > 0).all(axis=1)
            & (sizes[:, 2:] <= sizes[:, :2] * (1 + 1e-9)).all(axis=1)
            & (_TERMS_PER_SPAN_OVER_PATCH * sizes[:, 0] <= _MOST_TERMS * sizes[:, 3])
        )
        # Rows as raw bytes sort many times faster than rows of numbers.
        rows = np.ascontiguousarray(sizes[possible], dtype=np.float64)
        _, first, inverse = np.unique(rows.view("V32").ravel(), return_index=True, return_inverse=True)
        beta = np.full(len(sizes), np.nan)
        beta[possible] = _coefficient(rows[first, 1:] / rows[first, :1])[inverse]
    return beta


def _coefficient(shapes: Floats) -> Floats:
    """For rows of plate length, patch width and patch length, each over the short span."""
    terms = 2 ** np.ceil(np.log2(np.maximum(_FEWEST_TERMS, _TERMS_PER_SPAN_OVER_PATCH / shapes[:, 2]))).astype(int)
    beta = np.empty(len(shapes))
    for count in np.unique(terms):
        rows = np.flatnonzero(terms == count)
        for block in np.array_split(rows, -(-len(rows) * count // _BLOCK)):
            beta[block] = _sum_series(shapes[block], count)
    return beta


def _sum_series(shapes: Floats, terms: int) -> Floats:
    length, patch_width, patch_length = shapes.T[:, :, None]
    wave = np.pi * np.arange(1, 2 * terms, 2)
    edge, patch = wave * length / 2, wave * patch_length / 2
    # For one half-wave: `relief` is what the plate takes off a beam's sum of moments, `along` the curvature lengthwise.
    # Written with falling exponentials, since cosh overflows on a long plate.
    near, image, ends = np.exp(-patch), np.exp(patch - 2 * edge), np.exp(-2 * edge)
    relief = (near + image) / (1 + ends)
    along = (patch * near + (2 * edge - patch) * image - 2 * edge * ends * relief) / (2 * (1 + ends))
    load = 4 * np.sin(wave * patch_width / 2) / (wave**3 * patch_width * patch_length)
    beam_moment = ((2 - patch_width) / (8 * patch_length))[:, 0]
    both = beam_moment - (load * relief).sum(axis=1)
    lengthwise = (load * along).sum(axis=1)
    crosswise = both - lengthwise
    return np.asarray(6 * np.maximum(crosswise + POISSON * lengthwise, lengthwise + POISSON * crosswise))
