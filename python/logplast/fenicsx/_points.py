"""The quadrature points of a displacement's mesh, and F at them."""

from collections.abc import Iterator
from typing import TypeAlias

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem
from numpy.typing import NDArray

from .._arrays import Array

# So many are worked on at once, which keeps the temporary arrays in the cache.
POINTS_AT_ONCE = 1024

Field: TypeAlias = ufl.core.expr.Expr


class Points:
    """Arrays of them start with the axes (cell, point), and hold this rank's own cells.

    Attributes:
        gradient, test, trial: F and its two variations, as 3 × 3 UFL matrices.
        dx, measure: the rule of integration, and the same with the 2π r of axisymmetry.
        lengths: of each cell, for softening.
    """

    def __init__(self, displacement: fem.Function, degree: int, axisymmetric: bool) -> None:
        space = displacement.function_space
        self.mesh, self.degree, size = space.mesh, degree, displacement.ufl_shape[0]
        self.places, weights = basix.make_quadrature(self.mesh.basix_cell(), degree)
        self.cells = np.arange(self.mesh.topology.index_map(size).size_local, dtype=np.int32)
        radius = ufl.SpatialCoordinate(self.mesh)[0]

        def in_3d(u: Field) -> Field:
            rows = [[ufl.grad(u)[i, j] if max(i, j) < size else 0 for j in range(3)] for i in range(3)]
            if axisymmetric:
                rows[2][2] = u[0] / radius
            return ufl.as_matrix(rows)

        self.gradient = ufl.Identity(3) + in_3d(displacement)
        self.test, self.trial = in_3d(ufl.TestFunction(space)), in_3d(ufl.TrialFunction(space))
        self.pairs = [(i, j) for i in range(size) for j in range(size)] + [(2, 2)] * axisymmetric
        self.dx = ufl.dx(self.mesh, metadata={"quadrature_degree": degree})
        self.measure = _Weighted(2 * np.pi * radius, self.dx) if axisymmetric else self.dx

        self.volumes = self.values(self.expression(abs(ufl.JacobianDeterminant(self.mesh)))) * weights
        self.lengths = self.volumes.sum(axis=1, keepdims=True) ** (1 / size) / space.ufl_element().degree
        if axisymmetric:
            self.volumes *= 2 * np.pi * self.values(self.expression(radius))

    def in_parts(self) -> Iterator[slice]:
        step = max(1, POINTS_AT_ONCE // len(self.places))
        return (slice(first, min(first + step, len(self.cells))) for first in range(0, len(self.cells), step))

    def expression(self, field: Field) -> fem.Expression:
        # A field of plain numbers belongs to no mesh.
        if not ufl.domain.extract_domains(field):
            field = field * fem.Constant(self.mesh, 1.0)
        return fem.Expression(field, self.places, self.mesh.comm)

    def values(self, expression: fem.Expression, part: slice = slice(None)) -> Array:
        cells = self.cells[part]
        values = expression.eval(self.mesh, cells) if len(cells) else np.empty(0)
        return np.reshape(values, (len(cells), len(self.places), *expression.ufl_expression.ufl_shape))

    def function(self, *shape: int) -> fem.Function:
        element = basix.ufl.quadrature_element(self.mesh.basix_cell(), shape, degree=self.degree)
        return fem.Function(fem.functionspace(self.mesh, element))

    def _rows(self, function: fem.Function, part: slice) -> tuple[Array, NDArray[np.int32]]:
        space = function.function_space
        return function.x.array.reshape(-1, space.dofmap.index_map_bs), space.dofmap.list[: len(self.cells)][part]

    def stored(self, function: fem.Function, part: slice = slice(None)) -> Array:
        rows, places = self._rows(function, part)
        return np.reshape(rows[places], (*places.shape, *function.ufl_shape))

    def store(self, function: fem.Function, part: slice, values: Array) -> None:
        rows, places = self._rows(function, part)
        rows[places] = np.reshape(values, (*values.shape[:2], rows.shape[1]))

    def cell_means(self, values: Array) -> Array:
        shares = self.volumes / self.volumes.sum(axis=1, keepdims=True)
        return np.asarray(np.einsum("cp,cp...->c...", shares, values))


class _Weighted:
    """A measure with a factor."""

    def __init__(self, weight: Field, dx: ufl.Measure) -> None:
        self._weight, self._dx = weight, dx

    def __rmul__(self, integrand: Field) -> ufl.Form:
        return integrand * self._weight * self._dx
