"""The linear solver of an analysis, and its choice."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import combinations

import numpy as np
from dolfinx import fem, la
from petsc4py import PETSc

from ._solid import Cutback

DIRECT = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}
# Newton's method mends what a loose solution leaves.
ITERATIVE = {"ksp_rtol": 1e-4, "ksp_max_it": 2000, "ksp_gmres_restart": 100, "pc_type": "gamg"}
# By the mesh's dimension. A direct solver's factors grow far faster in 3D.
MOST_UNKNOWNS_FOR_DIRECT = {2: 1_000_000, 3: 30_000}


def _rigid_body_modes(space: fem.FunctionSpace) -> PETSc.NullSpace:
    size = space.mesh.topology.dim
    units = np.eye(size)
    motions = [(unit, 0 * units) for unit in units]
    motions += [(0 * a, np.outer(a, b) - np.outer(b, a)) for a, b in combinations(units, 2)]
    modes = [fem.Function(space) for _ in motions]
    for mode, (shift, spin) in zip(modes, motions, strict=True):
        mode.interpolate(lambda x, shift=shift, spin=spin: shift[:, None] + spin @ x[:size])
    la.orthonormalize([mode.x for mode in modes])
    return PETSc.NullSpace().create(vectors=[mode.x.petsc_vec.copy() for mode in modes], comm=space.mesh.comm)


class LinearSolver:
    def __init__(self, space: fem.FunctionSpace, is_symmetric: bool, options: Mapping[str, object] | None) -> None:
        unknowns = space.dofmap.index_map.size_global * space.dofmap.index_map_bs
        self._is_ours = options is None
        if options is None:
            is_small = unknowns <= MOST_UNKNOWNS_FOR_DIRECT[space.mesh.topology.dim]
            options = DIRECT if is_small else {**ITERATIVE, "ksp_type": "cg" if is_symmetric else "gmres"}
        self._options, self._modes = dict(options), None if options is DIRECT else _rigid_body_modes(space)
        self.ksp = PETSc.KSP().create(space.mesh.comm)
        self.ksp.setOptionsPrefix("logplast_")
        self._is_set_up = False

    @contextmanager
    def _own_options(self) -> Iterator[None]:
        """PETSc has one store of them, and reads some only when it solves."""
        store = PETSc.Options("logplast_")
        for name, value in self._options.items():
            store[name] = value
        try:
            yield
        finally:
            for name in self._options:
                del store[name]

    def solve(self, matrix: PETSc.Mat, right: PETSc.Vec, solution: PETSc.Vec) -> None:
        if self._modes is not None:
            matrix.setNearNullSpace(self._modes)
        self.ksp.setOperators(matrix)
        with self._own_options():
            if not self._is_set_up:
                self.ksp.setFromOptions()
                self._is_set_up = True
            self.ksp.solve(right, solution)
            # A neck or softening makes the tangent indefinite, which CG cannot take.
            if self._is_ours and self.ksp.getType() == "cg" and self.ksp.getConvergedReason() <= 0:
                self.ksp.setType("gmres")
                self.ksp.setGMRESRestart(ITERATIVE["ksp_gmres_restart"])
                self.ksp.solve(right, solution)
        if self.ksp.getConvergedReason() <= 0:
            raise Cutback(f"the linear solver fails, with PETSc's reason {self.ksp.getConvergedReason()}")
