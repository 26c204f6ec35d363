"""A static analysis: Newton's method in increments of time, which all ranks cut back together."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
import ufl
from dolfinx import fem, la
from dolfinx.fem import petsc
from mpi4py import MPI
from numpy.typing import NDArray
from petsc4py import PETSc

from .._arrays import Array
from . import _checkpoint
from ._creep import CreepError
from ._linear import LinearSolver
from ._ranks import together
from ._solid import Cutback, Solid

MOST_ITERATIONS = 15
# After no more than these, the next increment is half as long again.
FEW_ITERATIONS = 6
MOST_SEARCHES = 4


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


def _own_dofs(bc: fem.DirichletBC) -> NDArray[np.int32]:
    dofs, owned = bc.dof_indices()
    return np.asarray(dofs[:owned], np.int32)


class Analysis:
    """The equilibrium of a `Solid` over time.

    Args:
        bcs: on the displacement's space or its components.
        set_time: is called with the time at the end of each attempt, to set the loads and the temperature.
        loads: the external virtual work, as a UFL form. It may depend on the displacement. In axisymmetry
            it needs the factor 2π r.
        tolerance: of the residual's norm, over that of the largest forces so far.
        petsc_options: of the linear solver. The default is MUMPS, and for a large model CG or GMRES with GAMG.
    """

    def __init__(
        self,
        solid: Solid,
        bcs: Sequence[fem.DirichletBC],
        set_time: Callable[[float], None],
        *,
        loads: ufl.Form | None = None,
        tolerance: float = 1e-10,
        petsc_options: Mapping[str, object] | None = None,
    ) -> None:
        self.solid, self._bcs, self._set_time, self._tolerance = solid, list(bcs), set_time, tolerance
        self._u, self._comm, self._progress = solid.displacement, solid.mesh.comm, _Progress()
        space = self._u.function_space
        self._internal = fem.form(solid.residual)
        self._external = None if loads is None else fem.form(loads)
        self._jacobian = fem.form(solid.jacobian if loads is None else solid.jacobian - ufl.derivative(loads, self._u))
        self._matrix = petsc.create_matrix(self._jacobian)
        self._whole: PETSc.Mat | None = None
        self._matrix.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
        self._velocity, self._forces, self._right, self._step = (fem.Function(space) for _ in range(4))
        self._owned = slice(space.dofmap.index_map.size_local * space.dofmap.index_map_bs)
        held = np.concatenate([np.empty(0, np.int32), *map(_own_dofs, bcs)])
        self._held = np.unique(held).astype(PETSc.IntType)

        follows = loads is not None and self._u in loads.coefficients()
        is_symmetric = not follows and all(it._native.has_symmetric_tangent() for it in solid._materials.given)
        self._solver, self._creep = LinearSolver(space, is_symmetric, petsc_options), CreepError(solid)

    @property
    def time(self) -> float:
        """At the end of the last increment."""
        return self._progress.time

    def advance(self, end: float, duration: float, shortest: float | None = None) -> Iterator[Increment]:
        """Yields each increment up to the time `end`, after it is committed. None is longer than `duration`.

        The times that are whole multiples of `duration` from the start are all met, also after a cutback. Where a
        material creeps, increments are also sized by their error.

        Raises:
            Cutback: if one would be below `shortest`, by default 1e-4 of `duration`. The last one still stands.
        """
        if not (duration > 0 and math.isfinite(end)):
            raise ValueError("duration must be above 0, and end finite")
        progress, cutbacks = self._progress, list[str]()
        shortest = 1e-4 * duration if shortest is None else shortest
        while progress.time < end:
            if progress.planned_time <= progress.time:
                progress.planned_time = progress.time + duration
            length = min(duration, progress.next_duration)
            goal = end if progress.planned_time + 1e-9 * duration >= end else progress.planned_time
            time = goal if progress.time + length * (1 + 1e-9) >= goal else progress.time + length
            start, forces, taken = self._u.x.array.copy(), self._forces.x.array.copy(), time - progress.time
            share = 0.25
            try:
                residuals = self._solve(taken, time)
                # The error grows as the square of the duration.
                share = 0.8 / max(self._creep.over_allowed(taken), 1e-12) ** 0.5
                if share < 0.8 and taken > 4 * shortest:
                    share = max(share, 0.25)
                    raise Cutback("the error of creep is too large")
            except BaseException as error:
                self._u.x.array[:], self._forces.x.array[:], self._velocity.x.array[:] = start, forces, 0.0
                if not isinstance(error, Cutback):
                    raise
                if taken * share < shortest:
                    self._go_back()
                    raise Cutback(f"no increment works from the time {progress.time}: {error}") from None
                cutbacks.append(str(error))
                progress.next_duration = taken * share
                continue
            self._creep.accept(taken)
            self.solid.commit()
            self._velocity.x.array[:] = (self._u.x.array - start) / taken
            growth = 1.5 if len(residuals) <= FEW_ITERATIONS + 1 else 1
            progress.time, progress.next_duration = time, min(length * growth, max(taken * share, 4 * shortest))
            if time == end:
                progress.planned_time = end
            yield Increment(time, residuals, cutbacks)
            cutbacks = []

    def _go_back(self) -> None:
        """To the loads and the stress of the committed state, which an update that takes no time gives again."""
        with together(self._comm):
            self._set_time(self.time)
        self.solid.stress.x.array[:] = np.nan
        with suppress(Cutback):
            self.solid.update(0.0, self.time)
        self.solid._has_trial = False

    def _solve(self, duration: float, time: float) -> list[float]:
        with together(self._comm):
            self._set_time(time)
        u, right, step = self._u.x, self._right.x, self._step.x

        def evaluate() -> float:
            self.solid.update(duration, time)
            return max(self._assemble_forces(), self._progress.largest_force)

        u.array[:] += duration * self._velocity.x.array
        residuals, is_settled, scale = list[float](), False, evaluate()
        for _ in range(MOST_ITERATIONS):
            # What the boundary has still to move enters through the tangent.
            step.array[:], right.array[:] = 0.0, 0.0
            self._set_boundary(step.array, u.array)
            is_in_place = self._norm(step.array) <= 1e-13 * self._norm(u.array)
            if not is_in_place:
                matrix = self._assemble_matrix()
                matrix.mult(step.petsc_vec, right.petsc_vec)
            right.array[:] = -right.array - self._forces.x.array
            right.array[self._held] = 0.0
            size = self._norm(right.array)
            residuals.append(size / max(scale, size) if size else 0.0)
            if is_in_place and (residuals[-1] <= self._tolerance or is_settled):
                self._progress.largest_force = scale
                return residuals

            if is_in_place:
                matrix = self._assemble_matrix()
            matrix.zeroRowsColumns(self._held + matrix.getOwnershipRange()[0], 1.0)
            self._solver.solve(matrix, right.petsc_vec, step.petsc_vec)
            change = step.array[self._owned].copy()
            change[self._held] = 0.0
            u.array[self._owned] += change
            self._set_boundary(u.array, None)
            # A body that expands freely has no force to compare with.
            is_settled = self._norm(change) <= 1e-13 * self._norm(u.array)
            scale = evaluate()
            if is_in_place and not is_settled:
                scale = self._search(change, self._dot(change, right.array), evaluate) or scale
        raise Cutback(f"Newton's method has not converged in {MOST_ITERATIONS} iterations")

    def _search(self, change: Array, work_before: float, evaluate: Callable[[], float]) -> float | None:
        """Where a step has overshot, goes back along it to where the forces do little work on it."""
        share, scale = 1.0, None
        for _ in range(MOST_SEARCHES):
            work = -self._dot(change, self._forces.x.array)
            if not work < -0.8 * work_before < 0:
                break
            shorter = share * max(work_before / (work_before - work), 0.2)
            self._u.x.array[self._owned] += (shorter - share) * change
            share, scale = shorter, evaluate()
        return scale

    def _assemble_matrix(self) -> PETSc.Mat:
        self._matrix.zeroEntries()
        petsc.assemble_matrix(self._matrix, self._jacobian)
        self._matrix.assemble()
        if self.solid._f_bar is None:
            return self._matrix
        further = self.solid._f_bar.stiffness()
        # One matrix serves all iterations, so that the solver keeps its analysis.
        if self._whole is None:
            self._whole = further.duplicate()
            self._whole.setOption(PETSc.Mat.Option.KEEP_NONZERO_PATTERN, True)
        further.copy(self._whole, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        further.destroy()
        self._whole.axpy(1.0, self._matrix, PETSc.Mat.Structure.SUBSET_NONZERO_PATTERN)
        return self._whole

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

    def _set_boundary(self, values: Array, less: Array | None) -> None:
        for bc in self._bcs:
            bc.set(values, less)

    def _dot(self, a: Array, b: Array) -> float:
        return float(self._comm.allreduce(float(a[self._owned] @ b[self._owned]), MPI.SUM))

    def _norm(self, values: Array) -> float:
        return math.sqrt(self._dot(values, values))

    def reaction(self, bc: fem.DirichletBC) -> float | Array:
        """The sum of the forces that hold `bc` at the end of the last increment: a vector, unless it is on a component."""
        dofs, size = _own_dofs(bc), self._u.ufl_shape[0]
        # Their work in a unit translation, whose coefficients are not all 1 in every element.
        unit = self._step
        unit.interpolate(lambda x: np.ones((size, x.shape[1])))
        sums = self._comm.allreduce(np.bincount(dofs % size, self._forces.x.array[dofs] * unit.x.array[dofs], size))
        return float(sums.sum()) if len(bc.function_space.component()) else np.asarray(sums, float)

    def _nodal_fields(self) -> dict[str, fem.Function]:
        return {"displacement": self._u, "velocity": self._velocity, "forces": self._forces}

    def save(self, folder: str | PathLike[str]) -> None:
        """Writes a checkpoint. An older one in that folder stands until the new one is whole."""
        self._forces.x.scatter_forward()
        _checkpoint.save(Path(folder), self.solid, self._nodal_fields(), self._creep.rates, asdict(self._progress))

    def load(self, folder: str | PathLike[str]) -> None:
        """Goes on from a checkpoint of the same mesh, element and material, from any number of ranks."""
        numbers = _checkpoint.load(Path(folder), self.solid, self._nodal_fields(), self._creep.rates)
        self._progress.__dict__.update(numbers)
        self._go_back()
