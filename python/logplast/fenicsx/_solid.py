"""The material at the quadrature points of a mesh."""

import warnings
from collections.abc import Mapping

import numpy as np
import ufl
from dolfinx import fem, io, mesh

from .._arrays import Array
from .._material import Material
from .._messages import Note
from .._state import State
from .._update import PointsFailed
from ._f_bar import FBar
from ._materials import Materials
from ._points import Field, Points
from ._ranks import together


class Cutback(ArithmeticError):
    """The increment cannot be done, on some rank. A smaller one may work."""


class Solid:
    """Materials on the mesh of a `displacement`: in 3D, or in 2D in plane strain, plane stress or axisymmetry.

    Args:
        material: one for all cells, or a mapping from the values of `cell_tags` to materials.
        quadrature_degree: 3 gives a hexahedron 2 × 2 × 2 points, with which elements of degree 2 do not lock.
        f_bar: averages the change of volume, so that linear elements do not lock.
        axisymmetric: x is the radius and y the axis. Forces are those of the whole ring.
        axes: a UFL matrix with the material axes as its columns, in the reference configuration.
        temperature: a UFL scalar, such as a Function or a Constant. It and `axes` are read at each update.
        constants: UFL scalars under names such as "voce.k0". Each cell takes their means, as they are now.

    Attributes:
        residual, jacobian: the internal virtual work and its derivative, as UFL forms. With `f_bar` the derivative
            has a further part, which only `Analysis` adds.
        stress, tangent: P and dP/dF, as functions on quadrature spaces. Forms with them need the measure `dx`.
        state: the committed state of this rank's cells, with the shape (cell, point, variable).
    """

    def __init__(
        self,
        material: Material | Mapping[int, Material],
        displacement: fem.Function,
        *,
        quadrature_degree: int,
        cell_tags: mesh.MeshTags | None = None,
        constants: Mapping[str, Field] | None = None,
        axes: Field | None = None,
        temperature: Field | None = None,
        plane_stress: bool = False,
        axisymmetric: bool = False,
        f_bar: bool = False,
    ) -> None:
        self.material, self.displacement, self.mesh = material, displacement, displacement.function_space.mesh
        dimension, degree = self.mesh.topology.dim, displacement.function_space.ufl_element().degree
        if dimension < 2 or displacement.ufl_shape != (dimension,) or self.mesh.geometry.dim != dimension:
            raise ValueError("the displacement must be a vector with the dimension of its mesh, which is 2 or 3")
        if displacement.x.array.dtype != np.float64:
            raise TypeError("the displacement must hold real doubles")
        if (plane_stress or axisymmetric) and (dimension != 2 or plane_stress == axisymmetric):
            raise ValueError("plane stress needs a mesh in 2D, and so does axisymmetry; choose one of them")
        if f_bar and (plane_stress or degree != 1):
            raise ValueError("f_bar is for linear elements, and plane stress does not lock")
        for name, field, shape in (("axes", axes, (3, 3)), ("temperature", temperature, ())):
            if field is not None and getattr(field, "ufl_shape", None) != shape:
                raise ValueError(f"{name} must be a UFL expression of the shape {shape}")
        with together(self.mesh.comm):
            if axisymmetric and self.mesh.geometry.x[:, 0].min(initial=0) < -1e-9 * self.mesh.geometry.x.max(initial=0):
                raise ValueError("in axisymmetry x is the radius, and must not be negative")

        self._points = points = Points(displacement, quadrature_degree, axisymmetric)
        self._materials = materials = Materials(points, material, cell_tags, constants or {}, plane_stress)
        self.dx, self.stress, self.tangent = points.dx, points.function(3, 3), points.function(81)
        self.residual = ufl.inner(self.stress, points.test) * points.measure
        change = {
            (i, j): sum(self.tangent[27 * i + 9 * j + 3 * k + m] * points.trial[k, m] for k, m in points.pairs)
            for i, j in points.pairs
        }
        self.jacobian = sum(points.test[pair] * change[pair] for pair in points.pairs) * points.measure

        self._plane_stress, self._gradient = plane_stress, points.expression(points.gradient)
        given = {"axes": axes, "temperature": temperature}
        self._conditions = {name: points.expression(field) for name, field in given.items() if field is not None}
        self.state = State(np.zeros((*points.volumes.shape, len(materials.names))), materials.names)
        self._trial, self._has_trial = self.state.copy(), False

        self._is_small = np.array(["small_strain" in it._laws() for it in materials.given])
        if f_bar and self._is_small.any() != self._is_small.all():
            raise ValueError("with f_bar, all materials must have small strain, or none")
        self._f_bar = FBar(points, materials.regions, len(materials.given), self._is_small[0]) if f_bar else None
        is_fully_integrated = quadrature_degree >= 2 * degree and not self.mesh.ufl_cell().is_simplex
        may_lock = degree == 1 or (degree == 2 and is_fully_integrated)
        if may_lock and not (f_bar or plane_stress) and any(it._native.flows() for it in materials.given):
            cure = "f_bar=True" if degree == 1 else "quadrature_degree=3"
            warnings.warn(f"these elements lock in plastic flow, and will be too stiff; give {cure}", Note, 2)

    def gradient(self) -> Array:
        """F at this rank's points, with the shape (cell, point, 3, 3)."""
        return self._points.values(self._gradient)

    def update(self, duration: float | None = None, time: float | None = None) -> None:
        """Finds `stress` and `tangent` for the displacement as it is, starting from the committed state.

        Raises:
            Cutback: on all ranks, if a point fails on any.
        """
        self._has_trial, points, f_bar = False, self._points, self._f_bar
        self.displacement.x.scatter_forward()
        if f_bar:
            f_bar.average_volumes()
        with together(self.mesh.comm):
            for part in points.in_parts():
                f = points.values(self._gradient, part)
                seen = f_bar.modify(f, part) if f_bar else f
                stress, tangent = self._respond(seen, part, duration, time)
                if f_bar:
                    f_bar.at_fixed_average(f, seen, stress, tangent, part)
                points.store(self.stress, part, stress)
                points.store(self.tangent, part, tangent)
        if f_bar:
            f_bar.average_pressures()
            for part in points.in_parts():
                shares = f_bar.of_pressure(points.values(self._gradient, part), part)
                for function, share in zip((self.stress, self.tangent), shares, strict=True):
                    points.store(function, part, points.stored(function, part).reshape(share.shape) + share)
        self._has_trial = True

    def _respond(self, f: Array, part: slice, duration: float | None, time: float | None) -> tuple[Array, Array]:
        conditions = {name: self._points.values(field, part) for name, field in self._conditions.items()}
        conditions["length"], kinds = self._points.lengths[part], self._materials.kinds[part]
        old, new = self.state.array[part], self._trial.array[part]
        stress, tangent = np.empty(f.shape), np.empty((*f.shape, 3, 3))
        for kind in (present := np.unique(kinds)):
            material, columns = self._materials.distinct[kind]
            cells = np.flatnonzero(kinds == kind) if len(present) > 1 else slice(None)
            try:
                stress[cells], tangent[cells], state = material.update(
                    f[cells],
                    old[cells][..., columns],
                    measure="first_piola",
                    duration=duration,
                    time=time,
                    plane_stress=self._plane_stress,
                    **{name: values[cells] for name, values in conditions.items()},
                )
            except PointsFailed as error:
                cell = self.mesh.topology.original_cell_index[part][cells][error.failed.any(axis=1)][0]
                raise Cutback(f"the material fails in cell {cell}, on rank {self.mesh.comm.rank}") from None
            widened = new[cells]
            widened[..., columns] = state.array
            new[cells] = widened
        return stress, tangent

    def commit(self) -> None:
        """Accepts the last update. Without this it is rolled back, since each update starts from `state`."""
        if not self._has_trial:
            raise RuntimeError("there is no successful update to commit")
        self.state.array[...], self._has_trial = self._trial.array, False

    def _at_points(self, name: str) -> Array:
        if name not in ("stress", "von_mises", "strain"):
            return self.state[name]
        f, is_small = self.gradient(), self._is_small[self._materials.regions]
        if self._plane_stress:
            thickness = self.state["THICKNESS_STRAIN"]
            f[..., 2, 2] = np.where(is_small[:, None], 1 + thickness, np.exp(thickness))
        if name == "strain":
            squares, vectors = np.linalg.eigh(f @ f.swapaxes(-1, -2))
            strain = vectors * np.log(squares)[..., None, :] / 2 @ vectors.swapaxes(-1, -2)
            return np.where(is_small[:, None, None, None], (f + f.swapaxes(-1, -2)) / 2 - np.eye(3), strain)
        f[is_small] = np.eye(3)
        stress = self._points.stored(self.stress) @ f.swapaxes(-1, -2) / np.linalg.det(f)[..., None, None]
        deviator = stress - np.trace(stress, axis1=-2, axis2=-1)[..., None, None] / 3 * np.eye(3)
        return np.asarray(stress if name == "stress" else np.sqrt(1.5 * (deviator**2).sum(axis=(-2, -1))))

    def field(self, name: str) -> fem.Function:
        """The mean in each cell of a committed state variable, or of "stress", "von_mises" or "strain".

        The stress is Cauchy's, from the last update. The strain is ln V, or with block 802 the small strain.
        """
        means = self._points.cell_means(self._at_points(name))
        function = fem.Function(fem.functionspace(self.mesh, ("DG", 0, means.shape[1:])), name=name)
        self._points.store(function, slice(None), means[:, None])
        function.x.scatter_forward()
        return function

    def write(self, file: io.VTKFile, time: float) -> None:
        """The displacement, stress, von Mises stress and strain, with γ and the other scalars of the state."""
        degree = self.displacement.function_space.ufl_element().degree
        space = fem.functionspace(self.mesh, ("Lagrange", degree, self.displacement.ufl_shape))
        shown = fem.Function(space, name="displacement")
        shown.interpolate(self.displacement)
        scalars = [name.lower() for name in self.state.names if not name[-2:].isdigit() or name.startswith("OMEGA")]
        file.write_function([shown, *map(self.field, ["stress", "von_mises", "strain", *scalars])], time)
