"""The material at the quadrature points of a mesh."""

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem

from .._arrays import Array
from .._material import Material
from .._update import PointsFailed
from ._ranks import together

# So many are updated at once, which keeps the temporary arrays in the cache.
POINTS_AT_ONCE = 1024


class Cutback(ArithmeticError):
    """The increment cannot be done, on some rank. A smaller one may work."""


def _in_3d(matrix: ufl.core.expr.Expr) -> ufl.core.expr.Expr:
    size = matrix.ufl_shape[0]
    return ufl.as_matrix([[matrix[i, j] if max(i, j) < size else 0 for j in range(3)] for i in range(3)])


class Solid:
    """A material on the whole mesh of a `displacement`, in 3D, or in 2D in plane strain or plane stress.

    Args:
        quadrature_degree: 3 gives a hexahedron 2 × 2 × 2 points, with which serendipity elements of degree 2 do
            not lock. Linear elements lock in plastic flow, however they are integrated here.
        axes: a UFL matrix with the material axes as its columns, in the reference configuration.
        temperature: a UFL scalar, such as a Function or a Constant, which is read at each update.

    Attributes:
        residual, jacobian: the internal virtual work and its derivative, as UFL forms.
        stress, tangent: P and dP/dF, as functions on quadrature spaces. Forms with them need the measure `dx`.
        state: the committed state of this rank's cells, with the shape (cell, point, variable).
    """

    def __init__(
        self,
        material: Material,
        displacement: fem.Function,
        *,
        quadrature_degree: int,
        axes: ufl.core.expr.Expr | None = None,
        temperature: ufl.core.expr.Expr | None = None,
        plane_stress: bool = False,
    ) -> None:
        space = displacement.function_space
        self.material, self.displacement, self.mesh = material, displacement, space.mesh
        dimension = self.mesh.topology.dim
        if dimension < 2 or displacement.ufl_shape != (dimension,) or self.mesh.geometry.dim != dimension:
            raise ValueError("the displacement must be a vector with the dimension of its mesh, which is 2 or 3")
        if displacement.x.array.dtype != np.float64:
            raise TypeError("the displacement must hold real doubles")
        if plane_stress and dimension != 2:
            raise ValueError("plane stress needs a mesh in 2D")
        for name, field, shape in (("axes", axes, (3, 3)), ("temperature", temperature, ())):
            if field is not None and getattr(field, "ufl_shape", None) != shape:
                raise ValueError(f"{name} must be a UFL expression of the shape {shape}")

        def on_points(*shape: int) -> fem.Function:
            element = basix.ufl.quadrature_element(self.mesh.basix_cell(), shape, degree=quadrature_degree)
            return fem.Function(fem.functionspace(self.mesh, element))

        self.stress, self.tangent = on_points(3, 3), on_points(81)
        self.dx = ufl.dx(self.mesh, metadata={"quadrature_degree": quadrature_degree})
        test, trial = (_in_3d(ufl.grad(function(space))) for function in (ufl.TestFunction, ufl.TrialFunction))
        pairs = [(i, j) for i in range(dimension) for j in range(dimension)]
        self.residual = ufl.inner(self.stress, test) * self.dx
        change = {
            (i, j): sum(self.tangent[27 * i + 9 * j + 3 * k + m] * trial[k, m] for k, m in pairs) for i, j in pairs
        }
        self.jacobian = sum(test[pair] * change[pair] for pair in pairs) * self.dx

        points, weights = basix.make_quadrature(self.mesh.basix_cell(), quadrature_degree)
        self._cells = np.arange(self.mesh.topology.index_map(dimension).size_local, dtype=np.int32)
        self._plane_stress, self._points = plane_stress, points
        self._gradient = self._expression(ufl.Identity(3) + _in_3d(ufl.grad(displacement)))
        self._temperature = None if temperature is None else self._expression(temperature)
        self._axes = None if axes is None else self._values(self._expression(axes), (3, 3))
        self._volumes = self._values(self._expression(abs(ufl.JacobianDeterminant(self.mesh)))) * weights
        degree = space.ufl_element().degree
        self._lengths = self._volumes.sum(axis=1, keepdims=True) ** (1 / dimension) / degree
        self.state = material.new_state(self._volumes.shape, plane_stress=plane_stress)
        self._trial = material.new_state(self._volumes.shape, plane_stress=plane_stress)
        self._has_trial = False

    def _expression(self, field: ufl.core.expr.Expr) -> fem.Expression:
        return fem.Expression(field, self._points, self.mesh.comm)

    def _values(self, expression: fem.Expression, shape: tuple[int, ...] = (), part: slice = slice(None)) -> Array:
        cells = self._cells[part]
        values = expression.eval(self.mesh, cells) if len(cells) else np.empty(0)
        return np.reshape(values, (len(cells), len(self._points), *shape))

    def gradient(self) -> Array:
        """F at this rank's points, with the shape (cell, point, 3, 3)."""
        return self._values(self._gradient, (3, 3))

    def update(self, duration: float | None = None, time: float | None = None) -> None:
        """Finds `stress` and `tangent` for the displacement as it is, starting from the committed state.

        Raises:
            Cutback: on all ranks, if a point fails on any.
        """
        self._has_trial = False
        self.displacement.x.scatter_forward()
        step = max(1, POINTS_AT_ONCE // len(self._points))
        with together(self.mesh.comm):
            for first in range(0, len(self._cells), step):
                self._update_cells(slice(first, min(first + step, len(self._cells))), duration, time)
        self._has_trial = True

    def _update_cells(self, part: slice, duration: float | None, time: float | None) -> None:
        try:
            stress, tangent, state = self.material.update(
                self._values(self._gradient, (3, 3), part),
                self.state.array[part],
                measure="first_piola",
                duration=duration,
                time=time,
                temperature=None if self._temperature is None else self._values(self._temperature, (), part),
                length=self._lengths[part],
                axes=None if self._axes is None else self._axes[part],
                plane_stress=self._plane_stress,
            )
        except PointsFailed as error:
            cell = self.mesh.topology.original_cell_index[part][error.failed.any(axis=1)][0]
            raise Cutback(f"the material fails in cell {cell}, on rank {self.mesh.comm.rank}") from None
        self._trial.array[part] = state.array
        for function, values, size in [(self.stress, stress, 9), (self.tangent, tangent, 81)]:
            places = function.function_space.dofmap.list[part].ravel()
            function.x.array.reshape(-1, size)[places] = values.reshape(-1, size)

    def commit(self) -> None:
        """Accepts the last update. Without this it is rolled back, since each update starts from `state`."""
        if not self._has_trial:
            raise RuntimeError("there is no successful update to commit")
        self.state.array[...], self._has_trial = self._trial.array, False

    def field(self, name: str) -> fem.Function:
        """The mean of a committed state variable in each cell, for output."""
        function = fem.Function(fem.functionspace(self.mesh, ("DG", 0)), name=name)
        means = (self.state[name] * self._volumes).sum(axis=1) / self._volumes.sum(axis=1)
        function.x.array[function.function_space.dofmap.list[self._cells, 0]] = means
        function.x.scatter_forward()
        return function
