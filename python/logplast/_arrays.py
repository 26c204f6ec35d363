"""The caller's numbers as arrays, or an error that names them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


def real(name: str, value: ArrayLike) -> Array:
    """Contiguous doubles, copied only if they are not that yet."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is no array: {error}") from None
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    return np.require(array, np.float64, ["C", "A"])


def spread(name: str, value: ArrayLike, shape: tuple[int, ...]) -> Array:
    """One value for all points, or one for each."""
    array = real(name, value)
    try:
        return array if array.shape == shape else np.broadcast_to(array, shape).copy()
    except ValueError:
        raise ValueError(f"{name} has the shape {array.shape}, which does not broadcast to {shape}") from None


def columns(named: dict[str, ArrayLike]) -> dict[str, Array]:
    """Columns of one length. A single number fills its column."""
    arrays = {name: real(name, value) for name, value in named.items()}
    shapes = {name: array.shape for name, array in arrays.items() if array.ndim > 0}
    if len(set(shapes.values())) != 1 or any(len(shape) != 1 for shape in shapes.values()):
        raise ValueError(f"give one-dimensional arrays of one length, not the shapes {shapes}")
    return {name: spread(name, array, next(iter(shapes.values()))) for name, array in arrays.items()}
