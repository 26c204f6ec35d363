"""A logplast material as FElupe's."""

from typing import Any

import felupe
import numpy as np

from ._arrays import Array
from ._material import Material
from ._update import Response

__all__ = ["material"]


def material(laws: Material, **conditions: Any) -> felupe.Material:  # noqa: ANN401
    """For a `felupe.SolidBody` in 3D, plane strain or axisymmetry. A point that fails raises `PointsFailed`.

    `conditions` are keywords of `Material.update`, such as `duration`, `temperature` and `axes`. Arrays among them
    start with the axes (quadrature point, cell). Change them between increments in the result's `kwargs`.
    """

    def respond(x: list[Array], tangent: bool, conditions: dict[str, Any]) -> Response:
        # FElupe has the points last.
        gradient, state = np.moveaxis(x[0], (0, 1), (-2, -1)), np.moveaxis(x[-1], 0, -1)
        return laws.update(gradient, state, measure="first_piola", tangent=tangent, **conditions)

    def stress(x: list[Array], **conditions: Any) -> list[Array]:  # noqa: ANN401
        response = respond(x, False, conditions)
        return [_points_last(response.stress, 2), _points_last(response.state.array, 1)]

    def elasticity(x: list[Array], **conditions: Any) -> list[Array]:  # noqa: ANN401
        return [_points_last(respond(x, True, conditions).tangent, 4)]

    state = laws.new_state(plane_stress=conditions.get("plane_stress", False))
    return felupe.Material(stress, elasticity, nstatevars=len(state.names), **conditions)


def _points_last(array: Array, rank: int) -> Array:
    return np.ascontiguousarray(np.moveaxis(array, range(-rank, 0), range(rank)))
