"""The cure for locking: the material sees F̄ = (θ/J)^⅓ F, where θ is an average of J = det F.

θ is J's projection with a lumped mass: onto constants in a hexahedron or a quadrilateral, and onto the vertices of
simplices, which have only one J each. The energy W(F̄) then gives the stress ∂W/∂F + p ∂J/∂F, where p is the same
projection of ∂W/∂θ. At small strain J is tr F, and F̄ = F + ⅓ (θ − J) I.
"""

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, la
from dolfinx.fem import petsc
from petsc4py import PETSc

from .._arrays import Array
from ._points import Points


def _outer(a: Array, b: Array) -> Array:
    return a[..., None, None] * b[..., None, None, :, :]


def _inverse_transposed(f: Array) -> tuple[Array, Array]:
    """F⁻ᵀ, and its slope in F."""
    g = np.linalg.inv(f).swapaxes(-1, -2)
    return g, -np.einsum("...il,...kj->...ijkl", g, g)


class FBar:
    """`regions` has each cell's material, from 0. No average reaches across two of them."""

    def __init__(self, points: Points, regions: Array, count: int, is_small: bool) -> None:
        mesh, self._points, self._is_small = points.mesh, points, is_small
        is_simplex = mesh.ufl_cell().is_simplex
        own = points.function(count if is_simplex else 1)
        points.store(own, slice(None), np.eye(own.ufl_shape[0])[regions * is_simplex][:, None])
        element = basix.ufl.element(
            "P" if is_simplex else "DG", mesh.basix_cell(), int(is_simplex), shape=own.ufl_shape
        )
        space = fem.functionspace(mesh, element)
        test, trial = (ufl.dot(own, function(space)) for function in (ufl.TestFunction, ufl.TrialFunction))
        self._average = fem.Function(space)
        self._at_points = points.expression(ufl.dot(own, self._average))

        # ∂W/∂θ with its slopes in θ and in F, and the slope of ∂W/∂F in θ.
        self._pressure, self._bulk = points.function(), points.function()
        self._pressure_slope, self._stress_slope = points.function(3, 3), points.function(3, 3)
        f, dx = points.gradient, points.measure
        volume, slope = (ufl.tr(f), ufl.Identity(3)) if is_small else (ufl.det(f), ufl.cofac(f))
        self._volume_form, self._pressure_form = fem.form(test * volume * dx), fem.form(test * self._pressure * dx)
        self._forms = fem.form(
            [
                test * ufl.inner(slope, points.trial) * dx,
                test * ufl.inner(self._pressure_slope, points.trial) * dx,
                ufl.inner(points.test, self._stress_slope) * trial * dx,
                test * self._bulk * trial * dx,
            ]
        )
        self._matrices = [petsc.create_matrix(form) for form in self._forms]
        self._inverse_mass = fem.Function(space)
        self._inverse_mass.x.array[:] = 1.0
        self._project(fem.form(test * dx))
        mass = self._average.x.array
        self._inverse_mass.x.array[:] = np.divide(1, mass, out=np.zeros_like(mass), where=mass != 0)

    def _project(self, form: fem.Form) -> None:
        values = self._average.x
        values.array[:] = 0.0
        fem.assemble_vector(values.array, form)
        values.scatter_reverse(la.InsertMode.add)
        values.array[:] *= self._inverse_mass.x.array
        values.scatter_forward()

    def average_volumes(self) -> None:
        self._project(self._volume_form)

    def modify(self, f: Array, cells: slice) -> Array:
        """F̄, after `average_volumes`. It is not finite where F is inverted."""
        theta = self._points.values(self._at_points, cells)[..., None, None]
        if self._is_small:
            return np.asarray(f + (theta - np.trace(f, axis1=-2, axis2=-1)[..., None, None]) / 3 * np.eye(3))
        with np.errstate(all="ignore"):
            return np.asarray((theta / np.linalg.det(f).clip(0)[..., None, None]) ** (1 / 3) * f)

    def at_fixed_average(self, f: Array, bar: Array, stress: Array, tangent: Array, cells: slice) -> None:
        """Turns the material's P and dP/dF̄ into ∂W/∂F and its slope, and keeps the slopes in θ."""
        # W depends on θ through s = ln θ − ln J, with dF̄ = α dF + ⅓ `along` ds and ds = dθ/θ − G:dF.
        along = np.broadcast_to(np.eye(3), f.shape) if self._is_small else bar
        mean = np.einsum("...ij,...ij", stress, along) / 3
        right, left = np.einsum("...ijkl,...kl", tangent, along) / 3, np.einsum("...ij,...ijkl", along, tangent) / 3
        bulk = np.einsum("...ij,...ij", along, right) / 3
        g, theta, bulk_at_fixed_f = along, np.ones_like(mean), bulk
        if not self._is_small:
            (g, curvature), theta = _inverse_transposed(f), np.linalg.det(bar)
            alpha = np.cbrt(theta / np.linalg.det(f))[..., None, None]
            right, left, bulk = alpha * (right + stress / 3), alpha * (left + stress / 3), bulk + mean / 3
            bulk_at_fixed_f = bulk - mean
            stress *= alpha
            tangent *= alpha[..., None, None] ** 2
            tangent -= mean[..., None, None, None, None] * curvature
        right = right - bulk[..., None, None] * g
        stress -= mean[..., None, None] * g
        tangent -= _outer(right, g) + _outer(g, left)
        for function, values in [
            (self._pressure, mean / theta),
            (self._bulk, bulk_at_fixed_f / theta**2),
            (self._stress_slope, right / theta[..., None, None]),
            (self._pressure_slope, (left - bulk[..., None, None] * g) / theta[..., None, None]),
        ]:
            self._points.store(function, cells, values)

    def average_pressures(self) -> None:
        self._project(self._pressure_form)

    def of_pressure(self, f: Array, cells: slice) -> tuple[Array, Array]:
        """p ∂J/∂F and its slope at a fixed p, after `average_pressures`."""
        pressure = self._points.values(self._at_points, cells)[..., None, None]
        if self._is_small:
            return pressure * np.eye(3), np.zeros((*f.shape, 3, 3))
        (g, curvature), scale = _inverse_transposed(f), pressure * np.linalg.det(f)[..., None, None]
        return scale * g, scale[..., None, None] * (_outer(g, g) + curvature)

    def stiffness(self) -> PETSc.Mat:
        """What the averages add to the Jacobian: K_uθ D + Dᵀ (K_θu + K_θθ D), where D = dθ/du."""
        for matrix, form in zip(self._matrices, self._forms, strict=True):
            matrix.zeroEntries()
            petsc.assemble_matrix(matrix, form)
            matrix.assemble()
        slope, of_pressure, of_stress, bulk = self._matrices
        slope.diagonalScale(self._inverse_mass.x.petsc_vec)
        inner, outer = bulk.matMult(slope), of_stress.matMult(slope)
        inner.axpy(1.0, of_pressure, PETSc.Mat.Structure.SUBSET_NONZERO_PATTERN)
        whole = slope.transposeMatMult(inner)
        whole.axpy(1.0, outer, PETSc.Mat.Structure.SUBSET_NONZERO_PATTERN)
        inner.destroy()
        outer.destroy()
        return whole
