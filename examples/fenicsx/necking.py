"""The anisotropic necking bar of `oval.inp`, in FEniCSx: `mpiexec -n 2 python necking.py`.

Its serendipity hexahedra with 2 × 2 × 2 points do not lock. ParaView opens `necking/bar.pvd`.
"""

import argparse
from pathlib import Path

import basix.ufl
import numpy as np
from dolfinx import fem, io, mesh
from mpi4py import MPI

import logplast
from logplast.fenicsx import Analysis, Solid

EXAMPLES = Path(__file__).resolve().parents[1]
SERENDIPITY = basix.ufl.element(
    "serendipity", "hexahedron", 2, basix.LagrangeVariant.equispaced, basix.DPCVariant.simplex_equispaced, shape=(3,)
)
# For each of Basix's twenty nodes, its place in a C3D20.
NODE_ORDER = [0, 1, 3, 2, 4, 5, 7, 6, 8, 11, 16, 9, 17, 10, 19, 18, 12, 15, 13, 14]


def eighth_of_the_bar() -> mesh.Mesh:
    nodes, cells = np.empty((0, 4)), np.empty((0, 21))
    if MPI.COMM_WORLD.rank == 0:
        cards = (EXAMPLES / "oval.msh").read_text().split("\n*")[1:3]
        nodes, cells = (np.array(card.partition("\n")[2].replace(",", " ").split(), float) for card in cards)
    x, topology = nodes.reshape(-1, 4)[:, 1:].copy(), cells.reshape(-1, 21)[:, 1:][:, NODE_ORDER].astype(np.int64) - 1
    # Basix's coefficient on an edge is the mean along it, not the value in its middle. Simpson's rule gives that.
    ends = topology[:, basix.topology(basix.CellType.hexahedron)[1]]
    x[topology[:, 8:]] = (x[ends].sum(axis=2) + 4 * x[topology[:, 8:]]) / 6
    return mesh.create_mesh(MPI.COMM_WORLD, np.ascontiguousarray(topology), SERENDIPITY, x)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--to", type=float, default=5.5, help="the end's last displacement, in mm")
    parser.add_argument("--output", type=Path, default=Path("necking"), help="a folder for fields and a checkpoint")
    parser.add_argument("--restart", type=Path, help="the output folder of an earlier run")
    arguments = parser.parse_args()

    bar = eighth_of_the_bar()
    space = fem.functionspace(bar, SERENDIPITY)
    component = space.sub(0).collapse()[0]
    u, zero, pull = fem.Function(space), fem.Function(component), fem.Function(component)

    def hold(axis: int, place: float, value: fem.Function) -> fem.DirichletBC:
        facets = mesh.locate_entities_boundary(bar, 2, lambda x: np.isclose(x[axis], place, atol=1e-3))
        dofs = fem.locate_dofs_topological((space.sub(axis), component), 2, facets)
        return fem.dirichletbc(value, dofs, space.sub(axis))

    def set_time(time: float) -> None:
        pull.interpolate(lambda x: np.full(x.shape[1], time))

    end = hold(2, 26.667, pull)
    solid = Solid(logplast.Material.from_file(EXAMPLES / "oval.inp"), u, quadrature_degree=3)
    analysis = Analysis(solid, [end, *(hold(axis, 0, zero) for axis in range(3))], set_time)
    if arguments.restart:
        analysis.load(arguments.restart / "checkpoint")

    with io.VTKFile(bar.comm, arguments.output / "bar.pvd", "w") as fields:
        for increment in analysis.advance(arguments.to, duration=0.125):
            force = 4 * analysis.reaction(end) / 1000
            if bar.comm.rank == 0:
                print(f"{increment.time!r} mm {force!r} kN", *(f"{it:.1e}" for it in increment.residuals), flush=True)
            solid.write(fields, increment.time)
    analysis.save(arguments.output / "checkpoint")


if __name__ == "__main__":
    main()
