"""Material axes that differ from point to point. Each point is updated in its own basis Q, with Qᵀ F Q."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, real, spread

ROWS, COLUMNS = np.array([0, 1, 2, 0, 0, 1]), np.array([0, 1, 2, 1, 2, 2])


def basis(axes: ArrayLike, points: tuple[int, ...], plane_stress: bool) -> Array:
    """Q, made orthonormal to the last digit, since its error would be a strain."""
    given = real("axes", axes)
    if given.shape[-2:] != (3, 3):
        raise ValueError(f"axes has the shape {given.shape}, but needs (..., 3, 3)")
    miss = given.swapaxes(-1, -2) @ given - np.eye(3)
    if not np.all(np.abs(miss) < 1e-6):
        raise ValueError("the columns of axes must be orthonormal, to 1e-6")
    if plane_stress and not np.all(np.abs(given[..., :2, 2]) < 1e-12):
        raise ValueError("in plane stress, the third column of axes must be normal to the plane")
    return spread("axes", given - given @ (0.5 * miss - 0.375 * miss @ miss), (*points, 3, 3))


def turn_back(q: Array, stress: Array, tangent: Array | None) -> None:
    """Takes a stress s and its tangent D from Q to the caller's basis: K s and K D Kᵀ."""
    points = q.shape[:-2]
    k = q[..., :, None, :, None] * q[..., None, :, None, :]
    if stress.shape[-1] == 6:
        k = k[..., ROWS, COLUMNS, :, :]
        k = (k[..., ROWS, COLUMNS] + k[..., COLUMNS, ROWS]) * np.where(ROWS == COLUMNS, 0.5, 1.0)
    else:
        k = k.reshape(*points, 9, 9)
    stress[...] = (k @ stress.reshape(*k.shape[:-1], 1)).reshape(stress.shape)
    if tangent is not None:
        tangent[...] = (k @ tangent.reshape(k.shape) @ k.swapaxes(-1, -2)).reshape(tangent.shape)
