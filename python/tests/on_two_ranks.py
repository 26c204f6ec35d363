"""The cases that `test_fenicsx.py` runs under MPI, on a bar of unit section that may contract freely."""

import sys
from pathlib import Path

import numpy as np
import pytest
import ufl
from dolfinx import fem, graph, mesh
from mpi4py import MPI
from numpy.testing import assert_allclose

from logplast import Material
from logplast.fenicsx import Analysis, Cutback, Solid

WORLD = MPI.COMM_WORLD
STEEL = [101, 2e5, 0.3, 301, 400, 1000]


class Bar:
    def __init__(self, props=STEEL, dimension=3, cells=4, length=1):
        if dimension == 3:
            # The default, ParMETIS, cannot share out a single cell.
            scotch = mesh.create_cell_partitioner(graph.partitioner_scotch(), mesh.GhostMode.shared_facet, 2)
            corners = [[0, 0, 0], [length, 1, 1]]
            self.mesh = mesh.create_box(WORLD, corners, [cells, 1, 1], mesh.CellType.hexahedron, partitioner=scotch)
        else:
            self.mesh = mesh.create_unit_square(WORLD, cells, 1, mesh.CellType.quadrilateral)
        self.material, self.space = Material(props), fem.functionspace(self.mesh, ("Lagrange", 1, (dimension,)))
        self.u, self.pull = fem.Function(self.space), fem.Constant(self.mesh, 0.0)
        self.end = self.hold(0, length, self.pull)
        self.sides = [self.hold(axis, 0, fem.Constant(self.mesh, 0.0)) for axis in range(dimension)]

    def hold(self, axis, place, value):
        below = self.mesh.topology.dim - 1
        facets = mesh.locate_entities_boundary(self.mesh, below, lambda x: np.isclose(x[axis], place))
        return fem.dirichletbc(
            value, fem.locate_dofs_topological(self.space.sub(axis), below, facets), self.space.sub(axis)
        )

    def set_time(self, time):
        self.pull.value = time

    def analysis(self, set_time=None, **options):
        self.solid = Solid(self.material, self.u, quadrature_degree=3, **options)
        return Analysis(self.solid, [self.end, *self.sides], set_time or self.set_time)


def force(stretch, k0=400, hardening=1000, young=2e5):
    return (k0 + hardening * np.log(stretch)) / (1 + hardening / young) / stretch


def cutback():
    """A point of rank 1 alone fails in every long increment."""
    bar = Bar([*STEEL, 511, 1, 1500, 20])
    temperature = fem.Function(fem.functionspace(bar.mesh, ("DG", 0)))

    def set_time(time):
        bar.set_time(time)
        temperature.x.array[0] = np.nan if WORLD.rank == 1 and (time - analysis.time > 0.03 or time > 0.15) else 0

    analysis = bar.analysis(set_time, temperature=temperature)
    increments = list(analysis.advance(0.1, 0.1))
    assert "on rank 1" in increments[0].cutbacks[0] and increments[0].time == 0.025
    assert WORLD.allgather(increments) == [increments] * 2
    assert_allclose(analysis.reaction(bar.end), force(1.1), 1e-9)

    with pytest.raises(Cutback, match="no increment works"):
        list(analysis.advance(0.2, 0.02))
    assert 0.149 < analysis.time <= 0.15
    assert_allclose(bar.solid.gradient()[..., 0, 0], 1 + analysis.time)
    assert_allclose(analysis.reaction(bar.end), force(1 + analysis.time), 1e-9)


def planned_times():
    """The pull turns at 0.04, and the first increment is cut back."""
    bar = Bar([*STEEL, 511, 1, 1500, 20])
    temperature = fem.Constant(bar.mesh, 0.0)

    def set_time(time):
        bar.set_time(min(time, 0.04 - 0.01 * (time - 0.04)))
        temperature.value = np.nan if analysis.time == 0 and time > 0.01 else 0

    analysis = bar.analysis(set_time, temperature=temperature)
    times = {round(increment.time, 12) for increment in analysis.advance(0.08, 0.02)}
    assert times > {0.02, 0.04, 0.06, 0.08}
    assert_allclose(bar.solid.field("gamma").x.array, np.log(1.04) - force(1.04) * 1.04 / 2e5, 1e-8)


def errors():
    bar = Bar()

    def set_time(time):
        if WORLD.rank == 0:
            raise KeyError("on one rank")

    with pytest.raises(KeyError, match="on one rank"):
        list(bar.analysis(set_time).advance(1, 1))
    with pytest.raises(ValueError, match="temperature"):
        list(Bar([*STEEL, 511, 1, 1500, 20]).analysis().advance(1, 1))
    with pytest.raises(RuntimeError, match="no successful update"):
        bar.solid.commit()

    # One rank has no cell.
    bar = Bar(cells=1)
    analysis = bar.analysis()
    list(analysis.advance(0.01, 0.01))
    assert_allclose(analysis.reaction(bar.end), force(1.01), 1e-9)


def fields():
    """Each half has its own axes and temperature. With ν = 0 they are springs in series."""
    elastic = [102, 1e5, 2e5, 2e5, 0, 0, 0, 5e4, 5e4, 5e4]
    bar = Bar([802, 901, 0, *elastic, 901, 100, *elastic[:1], 5e4, *elastic[2:]])
    is_left = ufl.lt(ufl.SpatialCoordinate(bar.mesh)[0], 0.5)
    axes = ufl.conditional(is_left, ufl.Identity(3), ufl.as_matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]]))
    analysis = bar.analysis(axes=axes, temperature=ufl.conditional(is_left, 50, 0))
    list(analysis.advance(0.01, 0.01))
    assert_allclose(analysis.reaction(bar.end), 0.01 / (0.5 / 7.5e4 + 0.5 / 2e5), 1e-9)


def plane():
    bar = Bar(dimension=2)
    analysis = bar.analysis(plane_stress=True)
    list(analysis.advance(0.1, 0.05))
    assert_allclose(analysis.reaction(bar.end), force(1.1), 1e-9)

    bar = Bar([101, 2e5, 0.3, 802], dimension=2)
    analysis = bar.analysis()
    list(analysis.advance(1e-3, 1e-3))
    assert_allclose(analysis.reaction(bar.end), 200 / (1 - 0.3**2), 1e-9)


def loads():
    """A traction on its end loads the bar and unloads it, and leaves the plastic strain."""
    bar = Bar([*STEEL, 802])
    solid = Solid(bar.material, bar.u, quadrature_degree=3)
    on_the_end = ufl.conditional(ufl.gt(ufl.SpatialCoordinate(bar.mesh)[0], 0.9999), bar.pull, 0)
    work = on_the_end * ufl.TestFunction(bar.space)[0] * ufl.ds(metadata={"quadrature_degree": 2})
    analysis = Analysis(solid, bar.sides, lambda time: bar.set_time(500 * (1 - abs(1 - time))), loads=work)
    list(analysis.advance(1, 0.25))
    assert_allclose(analysis.reaction(bar.sides[0]), -500, 1e-9)
    list(analysis.advance(2, 0.25))
    assert_allclose(solid.field("gamma").x.array, 0.1, 1e-8)
    assert_allclose(solid.gradient()[..., 0, 0], 1.1, 1e-8)


def checkpoints():
    bar = Bar()
    analysis = bar.analysis()
    for end in (0.01, 0.02):
        list(analysis.advance(end, 0.01))
        analysis.save("saved")
    assert len(list(Path("saved").iterdir())) == 3

    for other, cause in [
        (Bar([*STEEL[:-1], 900]), "other props"),
        (Bar(cells=6), "other cells"),
        (Bar(length=2), "another mesh"),
    ]:
        with pytest.raises(ValueError, match=cause):
            other.analysis().load("saved")
        assert not other.u.x.array.any() and not other.solid.state.array.any()
    with pytest.raises(FileNotFoundError):
        analysis.load("gone")

    for folder in ("saved", Path(__file__).parents[2] / "tests/data/fenicsx/version-2"):
        bar = Bar()
        analysis = bar.analysis()
        analysis.load(folder)
        assert analysis.time == 0.02
        assert_allclose(analysis.reaction(bar.end), force(1.02), 1e-9)
        list(analysis.advance(0.03, 0.01))
        assert_allclose(analysis.reaction(bar.end), force(1.03), 1e-9)


globals()[sys.argv[1]]()
print("passed")
