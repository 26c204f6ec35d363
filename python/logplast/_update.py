"""One increment for an array of points: the shapes that go in and come out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Array, real, spread
from ._state import State

STRESS_SHAPES = {"cauchy": (6,), "first_piola": (3, 3)}
CORRUPT = 2


class Response(NamedTuple):
    """What `Material.update` gives. A tangent that was not asked for is empty."""

    stress: Array
    tangent: Array
    state: State


class PointsFailed(ArithmeticError):
    """Some points cannot do the increment; a smaller one may work.

    `failed` marks them. In `response` they have NaN for their stress, the elastic tangent and their old state, and
    all other points have their results.
    """

    def __init__(self, failed: NDArray[np.bool_], response: Response) -> None:
        super().__init__(failed, response)
        self.failed, self.response = failed, response

    def __str__(self) -> str:
        return (
            f"{_count(self.failed)} cannot do this increment: F may be inverted, a number not finite, "
            "or the increment too large"
        )


def _count(points: NDArray[np.bool_]) -> str:
    first = tuple(map(int, np.unravel_index(points.argmax(), points.shape)))
    return f"{points.sum()} of {points.size} points, first the one at {first},"


def _outputs(out: Response | None, shapes: Iterable[tuple[int, ...]], names: tuple[str, ...]) -> Response:
    if out is None:
        stress, tangent, state = map(np.empty, shapes)
        return Response(stress, tangent, State(state, names))
    stress, tangent, given = out
    arrays = [stress, tangent, given.array if isinstance(given, State) else given]
    for name, array, shape in zip(Response._fields, arrays, shapes, strict=True):
        if name == "tangent" and shape == (0,):
            arrays[1] = np.empty(0)
        elif not isinstance(array, np.ndarray) or array.dtype.kind != "f" or not array.flags.writeable:
            raise TypeError(f"out's {name} must be a writeable array of floating-point numbers")
        elif array.shape != shape:
            raise ValueError(f"out's {name} has the shape {array.shape}, but needs {shape}")
    if arrays[2].dtype.itemsize < 8:
        raise TypeError("out's state must hold doubles: the elastic strain is a small difference of its entries")
    return Response(arrays[0], arrays[1], State(arrays[2], names))


def update(
    material: _native.Material,
    gradient: ArrayLike,
    state: State | ArrayLike | None,
    measure: str,
    with_tangent: bool,
    fields: dict[str, ArrayLike | None],
    axes: ArrayLike | None,
    options: dict[str, float],
    out: Response | None,
) -> Response:
    f, plane_stress = real("gradient", gradient), bool(options["plane_stress"])
    if f.shape[-2:] != (3, 3):
        raise ValueError(f"gradient has the shape {f.shape}, but needs (..., 3, 3)")
    if measure not in STRESS_SHAPES:
        raise ValueError(f"measure is {measure!r}, but must be 'cauchy' or 'first_piola'")
    points, names, one = f.shape[:-2], tuple(material.state_names(plane_stress)), STRESS_SHAPES[measure]
    shapes = [(*points, *one), (*points, *one, *one) if with_tangent else (0,), (*points, len(names))]
    if isinstance(state, State) and state.names != names:
        raise ValueError(f"state has the variables {state.names}, but these points need {names}")
    old = np.zeros(shapes[2]) if state is None else real("state", state)
    if old.shape == (len(names),):
        old = spread("state", old, shapes[2])
    if old.shape != shapes[2]:
        raise ValueError(f"state has the shape {old.shape}, but these points need {shapes[2]}")
    if axes is not None and real("axes", axes).shape[-2:] != (3, 3):
        raise ValueError(f"axes has the shape {np.shape(axes)}, but needs (..., 3, 3)")
    inputs = {name: None if value is None else spread(name, value, points) for name, value in fields.items()}
    inputs |= {"gradient": f, "old": old, "axes": None if axes is None else spread("axes", axes, f.shape)}

    response = _outputs(out, shapes, names)
    targets = [response.stress, response.tangent, response.state.array]
    stress, tangent, new = results = _workspace(targets, inputs)
    status = np.zeros(points, np.uint8)
    arrays = {**inputs, "stress": stress, "tangent": tangent if with_tangent else None, "state": new, "status": status}
    flat = {name: None if array is None else array.reshape(-1) for name, array in arrays.items()}
    failures = material.update(flat, {**options, "first_piola": measure == "first_piola"})

    for target, result in zip(targets, results, strict=True):
        if result is not target:
            target[...] = result
    if failures and np.any(status == CORRUPT):
        raise ValueError(f"{_count(status == CORRUPT)} have a state that no update can have written")
    if failures:
        raise PointsFailed(status != 0, response)
    return response


def _workspace(targets: list[Array], inputs: dict[str, Array | None]) -> list[Array]:
    """The targets themselves where the library can write to them, and else new arrays."""
    taken = [array for array in inputs.values() if array is not None]
    arrays = []
    for target in targets:
        is_direct = target.dtype == np.float64 and target.flags.carray
        if is_direct and not any(np.may_share_memory(target, other) for other in taken):
            arrays.append(target)
        else:
            arrays.append(np.empty(target.shape))
        taken.append(target)
    return arrays
