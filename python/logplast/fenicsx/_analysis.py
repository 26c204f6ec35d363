"""A static analysis: Newton's method in increments of time, which all ranks cut back together."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
import ufl
from dolfinx import fem, la
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

from .._arrays import Array
from . import _checkpoint
from ._ranks import together
from ._solid import Cutback, Solid

DIRECT_SOLVER = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}
MOST_ITERATIONS = 15
# After no more than these, the next increment is half as long again.
FEW_ITERATIONS = 6


class Increment(NamedTuple):
    """One that has converged."""

    time: float
    residuals: list[float]
    """Before each of Newton's steps and after the last, over the largest forces so far."""
    cutbacks: list[str]
    """Why each longer attempt failed."""


@dataclass
class _Progress:
    time: float = 0.0
    next_duration: float = math.inf
    largest_force: float = 0.0
    planned_time: float = 0.0


class Analysis:
    """The equilibrium of a `Solid` over time.

    Args:
        bcs: on the displacement's space or its components.
        set_time: is called with the time at the end of each attempt, to set the loads and the temperature.
        loads: the external virtual work, as a UFL form. It may depend on the displacement.
        tolerance: of the residual's norm, over that of the largest forces so far.
        petsc_options: of the linear solver. The default is a direct one, MUMPS.
    """

    def __init__(
        self,
        solid: Solid,
        bcs: Sequence[fem.DirichletBC],
        set_time: Callable[[float], None],
        *,
        loads: ufl.Form | None = None,
        tolerance: float = 1e-10,
        petsc_options: Mapping[str, object] = DIRECT_SOLVER,
    ) -> None:
        self.solid, self._bcs, self._set_time, self._tolerance = solid, list(bcs), set_time, tolerance
        self._u, self._comm, self._progress = solid.displacement, solid.mesh.comm, _Progress()
        space = self._u.function_space
        self._internal = fem.form(solid.residual)
        self._external = None if loads is None else fem.form(loads)
        self._jacobian = fem.form(solid.jacobian if loads is None else solid.jacobian - ufl.derivative(loads, self._u))
        self._matrix = petsc.create_matrix(self._jacobian)
        self._velocity, self._forces, self._right, self._step = (fem.Function(space) for _ in range(4))
        self._owned = slice(space.dofmap.index_map.size_local * space.dofmap.index_map_bs)

        self._solver = PETSc.KSP().create(self._comm)
        self._solver.setOptionsPrefix("logplast_")
        options = PETSc.Options("logplast_")
        for name, value in petsc_options.items():
            options[name] = value
        self._solver.setOperators(self._matrix)
        self._solver.setFromOptions()

    @property
    def time(self) -> float:
        """At the end of the last increment."""
        return self._progress.time

    def advance(self, end: float, duration: float, shortest: float | None = None) -> Iterator[Increment]:
        """Yields each increment up to the time `end`, after it is committed. None is longer than `duration`.

        The times that are whole multiples of `duration` from the start are all met, also after a cutback.

        Raises:
            Cutback: if one would be below `shortest`, by default 1e-4 of `duration`. The last one still stands.
        """
        if not (duration > 0 and math.isfinite(end)):
            raise ValueError("duration must be above 0, and end finite")
        progress, cutbacks = self._progress, list[str]()
        while progress.time < end:
            if progress.planned_time <= progress.time:
                progress.planned_time = progress.time + duration
            length = min(duration, progress.next_duration)
            goal = end if progress.planned_time + 1e-9 * duration >= end else progress.planned_time
            time = goal if progress.time + length * (1 + 1e-9) >= goal else progress.time + length
            start, forces, taken = self._u.x.array.copy(), self._forces.x.array.copy(), time - progress.time
            try:
                residuals = self._solve(taken, time)
            except Exception as error:
                self._u.x.array[:], self._forces.x.array[:], self._velocity.x.array[:] = start, forces, 0.0
                if not isinstance(error, Cutback):
                    raise
                if taken / 4 < (1e-4 * duration if shortest is None else shortest):
                    raise Cutback(f"no increment works from the time {progress.time}: {error}") from None
                cutbacks.append(str(error))
                progress.next_duration = taken / 4
                continue
            self.solid.commit()
            self._velocity.x.array[:] = (self._u.x.array - start) / taken
            progress.time, progress.next_duration = time, length * (1.5 if len(residuals) <= FEW_ITERATIONS + 1 else 1)
            if time == end:
                progress.planned_time = end
            yield Increment(time, residuals, cutbacks)
            cutbacks = []

    def _solve(self, duration: float, time: float) -> list[float]:
        with together(self._comm):
            self._set_time(time)
        u, right, step = self._u.x, self._right.x, self._step.x
        u.array[:] += duration * self._velocity.x.array
        residuals, is_settled = list[float](), False
        for _ in range(MOST_ITERATIONS):
            self.solid.update(duration, time)
            scale = max(self._assemble_forces(), self._progress.largest_force)

            # What the boundary has still to move enters through the tangent.
            right.array[:] = 0.0
            self._set_boundary(right.array, u.array)
            is_in_place = self._norm(right.array) <= 1e-13 * self._norm(u.array)
            right.array[:] = 0.0
            if not is_in_place:
                fem.apply_lifting(right.array, [self._jacobian], [self._bcs], [u.array])
                right.scatter_reverse(la.InsertMode.add)
            right.array[:] -= self._forces.x.array
            self._set_boundary(right.array, u.array, 0.0)
            size = self._norm(right.array)
            residuals.append(size / max(scale, size) if size else 0.0)
            if is_in_place and (residuals[-1] <= self._tolerance or is_settled):
                self._progress.largest_force = scale
                return residuals

            self._set_boundary(right.array, u.array)
            self._matrix.zeroEntries()
            petsc.assemble_matrix(self._matrix, self._jacobian, bcs=self._bcs)
            self._matrix.assemble()
            self._solver.solve(right.petsc_vec, step.petsc_vec)
            if self._solver.getConvergedReason() <= 0:
                raise Cutback(f"the linear solver fails, with PETSc's reason {self._solver.getConvergedReason()}")
            u.array[self._owned] += step.array[self._owned]
            self._set_boundary(u.array, None)
            # A body that expands freely has no force to compare with.
            is_settled = self._norm(step.array) <= 1e-13 * self._norm(u.array)
        raise Cutback(f"Newton's method has not converged in {MOST_ITERATIONS} iterations")

    def _assemble_forces(self) -> float:
        """Leaves the internal forces less the external ones in `_forces`, and returns the size of the first."""
        forces, external = self._forces.x, self._step.x
        for vector, form in [(forces, self._internal), (external, self._external)]:
            vector.array[:] = 0.0
            if form is not None:
                fem.assemble_vector(vector.array, form)
                vector.scatter_reverse(la.InsertMode.add)
        size = self._norm(forces.array)
        forces.array[:] -= external.array
        return size

    def _set_boundary(self, values: Array, less: Array | None, factor: float = 1.0) -> None:
        for bc in self._bcs:
            bc.set(values, less, factor)

    def _norm(self, values: Array) -> float:
        return math.sqrt(self._comm.allreduce(float(values[self._owned] @ values[self._owned]), MPI.SUM))

    def reaction(self, bc: fem.DirichletBC) -> float:
        """The sum of the forces that hold `bc`, which is on one component, at the end of the last increment."""
        dofs, owned = bc.dof_indices()
        # Their work in a unit translation, whose coefficients are not all 1 in every element.
        unit = self._step
        unit.interpolate(lambda x: np.ones((self._u.ufl_shape[0], x.shape[1])))
        return float(self._comm.allreduce(self._forces.x.array[dofs[:owned]] @ unit.x.array[dofs[:owned]], MPI.SUM))

    def _nodal_fields(self) -> dict[str, fem.Function]:
        return {"displacement": self._u, "velocity": self._velocity, "forces": self._forces}

    def save(self, folder: str | PathLike[str]) -> None:
        """Writes a checkpoint. An older one in that folder stands until the new one is whole."""
        self._forces.x.scatter_forward()
        _checkpoint.save(Path(folder), self.solid, self._nodal_fields(), asdict(self._progress))

    def load(self, folder: str | PathLike[str]) -> None:
        """Goes on from a checkpoint of the same mesh, element and material, from any number of ranks."""
        numbers = _checkpoint.load(Path(folder), self.solid, self._nodal_fields())
        self._progress.__dict__.update(numbers)
        with together(self._comm):
            self._set_time(self.time)
