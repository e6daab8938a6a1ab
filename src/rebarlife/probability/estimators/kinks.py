"""Kinks in a failure boundary, as abs, min and max make them. No plane or parabola fits one."""

import numpy as np
from scipy import special

from rebarlife.arrays import Array
from rebarlife.probability.estimators.form import DesignPoint, Margin

# Distances in standard deviations. SORM's differences reach further than FORM's.
_ON = {"form": 0.005, "sorm": 0.05}
_NEAR = 1.5
_LEAST_JUMP = 0.01
_TOLERATED_CHANGE = 0.1
_NODES = np.arange(-8, 9)
_ZOOMS = 3


def is_on_kink(margin: Margin, point: DesignPoint, method: str) -> bool:
    distance, jump = _sharpest(margin, point, max(_ON.values()))
    return bool(((distance < _ON[method]) & (jump > _LEAST_JUMP)).any())


def is_near_kink(margin: Margin, point: DesignPoint) -> bool:
    """Whether kinks beside the point change its probability by over a tenth, to first order."""
    distance, jump = _sharpest(margin, point, _NEAR)
    # Past a kink the boundary leaves the plane in proportion to the way gone; this is the mean.
    shift = jump @ (_density(distance) - distance * special.ndtr(-distance))
    beta = np.abs(point.beta)
    return bool(shift * _density(beta) > _TOLERATED_CHANGE * special.ndtr(-beta))


def _density(z: Array) -> Array:
    return np.asarray(np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi))


def _sharpest(margin: Margin, point: DesignPoint, reach: float) -> tuple[Array, Array]:
    """On each line through the point: how far off the slope jumps most, and by what share.

    Each round looks closer at the sharpest bend. A smooth one evens out, and a kink stays.
    """
    lines = _lines(margin, point, reach)
    count = lines.shape[1]
    centre, jump, step = np.zeros(count), np.zeros(count), reach / _NODES[-1]
    for _ in range(_ZOOMS if count else 0):
        offsets = centre[:, None] + step * _NODES
        points = point.z[:, None, None] + lines[:, :, None] * offsets
        with np.errstate(all="ignore"):
            values = margin(points.reshape(len(point.z), -1)).reshape(count, -1)
            bends = np.nan_to_num(np.diff(values, 2) / (step * point.slope), posinf=0, neginf=0)
        excess = np.abs(bends - np.median(bends, axis=1, keepdims=True))
        centre = offsets[np.arange(count), excess.argmax(axis=1) + 1]
        # A kink between two nodes is shared by both.
        jump = (excess[:, :-1] + excess[:, 1:]).max(axis=1)
        step /= _NODES[-1]
    return np.abs(centre), jump


def _lines(margin: Margin, point: DesignPoint, reach: float) -> Array:
    """The tangents. Across the boundary a kink does harm only if the margin turns back."""
    with np.errstate(all="ignore"):
        behind, before = margin(point.z[:, None] + np.outer(point.direction, [reach, -reach]))
    if behind > 0 or before <= 0:
        return np.column_stack([point.tangents, point.direction])
    return point.tangents
