"""One row of the FEniCSx table: `mpiexec -n RANKS python fenicsx.py SIDE STRAIN` pulls a clamped cube of Hill steel."""

import resource
import sys
from time import perf_counter

import basix.ufl
import numpy as np
from dolfinx import fem, mesh
from mpi4py import MPI

import logplast
from logplast.fenicsx import Analysis, Solid

WORLD = MPI.COMM_WORLD
STEEL = logplast.Material([101, 206900, 0.29, 302, 450, 265, 16.93, 129.24, 202, 0.92, 1.08, 1, 1, 1, 1])


class TimedSolid(Solid):
    seconds, calls = 0.0, 0

    def update(self, duration: float | None = None, time: float | None = None) -> None:
        started = perf_counter()
        super().update(duration, time)
        self.seconds, self.calls = self.seconds + perf_counter() - started, self.calls + 1


def peak_bytes() -> float:
    return float(WORLD.allreduce(1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss))


counts, at_start = [int(sys.argv[1])] * 3, peak_bytes()
block = mesh.create_box(WORLD, [[0, 0, 0], counts], counts, mesh.CellType.hexahedron)
variants = basix.LagrangeVariant.equispaced, basix.DPCVariant.simplex_equispaced
space = fem.functionspace(block, basix.ufl.element("serendipity", "hexahedron", 2, *variants, shape=(3,)))
u, grips = fem.Function(space), fem.Function(space)
ends = mesh.locate_entities_boundary(block, 2, lambda x: np.isclose(x[2], 0) | np.isclose(x[2], counts[2]))
solid = TimedSolid(STEEL, u, quadrature_degree=3)
analysis = Analysis(
    solid,
    [fem.dirichletbc(grips, fem.locate_dofs_topological(space, 2, ends))],
    lambda strain: grips.interpolate(lambda x: np.outer([0, 0, strain], x[2])),
)

started = perf_counter()
list(analysis.advance(float(sys.argv[2]), 0.003))
seconds, points = perf_counter() - started, 8 * int(np.prod(counts))
own = WORLD.allreduce(solid.stress.x.array.nbytes + solid.tangent.x.array.nbytes + 2 * solid.state.array.nbytes)
cells = [
    f"{points:,}",
    sys.argv[2],
    f"{seconds:.0f}",
    f"{seconds / solid.calls:.2f}",
    f"{solid.seconds / solid.calls / points * WORLD.size * 1e9:.0f}",
    f"{100 * solid.seconds / seconds:.1f} %",
    f"{own / points:.0f}",
    f"{(peak_bytes() - at_start) / points:,.0f}",
]
if WORLD.rank == 0:
    print("|", " | ".join(map(str, cells)), "|")
