"""A logplast material as FElupe's."""

import inspect
from typing import Any

import felupe
import numpy as np

from ._arrays import Array
from ._material import Material
from ._update import Response

__all__ = ["material"]


class _Reached(np.ndarray):
    """A state, with the F that it belongs to until the next increment starts.

    FElupe finds a stress for output by calling the material again from the new state, which would let time pass twice.
    Only a new increment asks for a tangent.
    """

    gradient: Array | None = None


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
        _refuse_a_second_bulk_modulus()
        plane_stress = conditions.get("plane_stress", False)
        used = x[0][:2, :2] if plane_stress else x[0]
        reached = getattr(x[-1], "gradient", None)
        if reached is not None and np.array_equal(used, reached):
            conditions["duration"] = 0.0
        response = respond(x, False, conditions)
        if plane_stress:
            # FElupe's Cauchy stress divides by the determinant of this array.
            x[0][2, 2] = np.exp(response.state["THICKNESS_STRAIN"])
        state = _points_last(response.state.array, 1).view(_Reached)
        state.gradient = used.copy()
        return [_points_last(response.stress, 2), state]

    def elasticity(x: list[Array], **conditions: Any) -> list[Array]:  # noqa: ANN401
        if isinstance(x[-1], _Reached):
            x[-1].gradient = None
        return [_points_last(respond(x, True, conditions).tangent, 4)]

    state = laws.new_state(plane_stress=conditions.get("plane_stress", False))
    return felupe.Material(stress, elasticity, nstatevars=len(state.names), **conditions)


def _refuse_a_second_bulk_modulus() -> None:
    """FElupe does not tell a material which body it is in, so this looks at the callers."""
    frame = inspect.currentframe()
    for _ in range(4):
        frame = frame.f_back if frame else None
        if frame and isinstance(frame.f_locals.get("self"), felupe.SolidBodyNearlyIncompressible):
            raise TypeError(
                "SolidBodyNearlyIncompressible would add its bulk modulus to the material's, and still lock. "
                "Use SolidBody(ThreeFieldVariation(material), FieldsMixed(region, n=3))"
            )


def _points_last(array: Array, rank: int) -> Array:
    return np.ascontiguousarray(np.moveaxis(array, range(-rank, 0), range(rank)))
