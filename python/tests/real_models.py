"""Further cases that `test_fenicsx.py` runs under MPI: against closed forms, and against differences."""

import sys
import warnings
from pathlib import Path

import basix.ufl
import numpy as np
import pytest
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from numpy.testing import assert_allclose
from petsc4py import PETSc

from logplast import Material, Note
from logplast.fenicsx import Analysis, Cutback, Solid, _linear

WORLD, CELLS = MPI.COMM_WORLD, mesh.CellType
STEEL = [101, 2e5, 0.3, 301, 400, 1000]


class Body:
    """A box of linear elements. Each face is named by its axis and its side."""

    def __init__(self, counts, cell, degree=1):
        create = mesh.create_unit_square if len(counts) == 2 else mesh.create_unit_cube
        self.mesh, self.size = create(WORLD, *counts, cell), len(counts)
        self.space = fem.functionspace(self.mesh, ("Lagrange", degree, (self.size,)))
        self.u, self.time = fem.Function(self.space), fem.Constant(self.mesh, 0.0)
        self.zero, self.x = fem.Constant(self.mesh, 0.0), ufl.SpatialCoordinate(self.mesh)
        self.faces = {
            (axis, side): mesh.locate_entities_boundary(
                self.mesh, self.size - 1, lambda x, a=axis, s=side: abs(x[a] - s) < 1e-9
            )
            for axis in range(self.size)
            for side in (0, 1)
        }

    def hold(self, face, component=None, value=None):
        space = self.space if component is None else self.space.sub(component)
        value = value if value is not None else np.zeros(self.size) if component is None else self.zero
        return fem.dirichletbc(value, fem.locate_dofs_topological(space, self.size - 1, self.faces[face]), space)

    def ds(self, face):
        return ufl.ds(subdomain_data=mesh.meshtags(self.mesh, self.size - 1, np.sort(self.faces[face]), 1))(1)

    def set_time(self, time):
        self.time.value = time

    def pulled(self, solid, **options):
        self.end = self.hold((0, 1), 0, self.time)
        return Analysis(solid, [self.end, *(self.hold((a, 0), a) for a in range(self.size))], self.set_time, **options)


def limit_pressure(cell, shape, f_bar=True):
    """Of a quarter of a tube in plane strain or of a sphere's half, with the radii 1 and 2, which flows at 300."""
    body = Body((8, 12, 1)[: mesh.cell_dim(cell)], cell)
    x = body.mesh.geometry.x
    x[:, :2] = (1 + x[:, :1]) * np.c_[np.cos(np.pi / 2 * x[:, 1]), np.sin(np.pi / 2 * x[:, 1])]
    x[:, 2] *= 0.15
    steel, is_sphere = Material([101, 2e5, 0.3, 301, 300, 0, 802]), shape == "sphere"
    solid = Solid(
        steel,
        body.u,
        quadrature_degree=2 if is_sphere or not body.mesh.ufl_cell().is_simplex else 1,
        f_bar=f_bar,
        axisymmetric=is_sphere,
    )
    moved = fem.Function(body.space)
    inner = fem.dirichletbc(moved, fem.locate_dofs_topological(body.space, body.size - 1, body.faces[0, 0]))
    planes = [
        body.hold((1, 0), 1),
        body.hold((1, 1), 0),
        *(body.hold((2, side), 2) for side in (0, 1) if body.size == 3),
    ]
    analysis = Analysis(
        solid, [inner, *planes], lambda time: moved.interpolate(lambda x: time * (x * [[1], [1], [0]])[: body.size])
    )
    list(analysis.advance(0.08, 0.01))
    # The work of the forces in the unit motion of the bore, over its area.
    moved.interpolate(lambda x: (x * [[1], [1], [0]] * (np.hypot(x[0], x[1]) < 1.01))[: body.size])
    work = WORLD.allreduce(fem.assemble_scalar(fem.form(ufl.action(solid.residual, moved))))
    return work / (2 * np.pi if is_sphere else np.pi / 2 * (0.15 if body.size == 3 else 1))


def limit_loads():
    tube, sphere = 600 / 3**0.5 * np.log(2), 600 * np.log(2)
    for cell in (CELLS.hexahedron, CELLS.tetrahedron, CELLS.quadrilateral, CELLS.triangle):
        assert_allclose(limit_pressure(cell, "tube"), tube, 0.01, err_msg=str(cell))
    for cell in (CELLS.quadrilateral, CELLS.triangle):
        assert_allclose(limit_pressure(cell, "sphere"), sphere, 0.01, err_msg=str(cell))
    with pytest.warns(Note, match="lock.*f_bar"):
        assert limit_pressure(CELLS.hexahedron, "tube", f_bar=False) > 1.05 * tube


def jacobians():
    """With two materials, of which one has no symmetric tangent."""
    for cell, counts in [(CELLS.hexahedron, (2, 2, 1)), (CELLS.tetrahedron, (2, 1, 1)), (CELLS.triangle, (2, 2))]:
        for measure in ([], [802]):
            body = Body(counts, cell)
            laws = {
                1: Material([*STEEL, *measure]),
                2: Material([*STEEL, 401, 3e4, 50, 202, 1, 0.8, 1.1, 1, 1, 1, *measure]),
            }
            options = dict(cell_tags=halves(body), f_bar=True, axisymmetric=body.size == 2)
            solid = Solid(laws, body.u, quadrature_degree=2, **options)
            analysis, change = Analysis(solid, [], body.set_time), fem.Function(body.space)
            body.u.interpolate(lambda x, n=body.size: 0.05 * np.sin(x + 2 * x[[1, 2, 0]] ** 2)[:n] * x[0])
            solid.update(), solid.commit()
            change.interpolate(lambda x, n=body.size: 1e-7 * np.cos(3 * x + x[[1, 0, 0]])[:n] * x[0])
            forces, start = [], 1.5 * body.u.x.array[:]
            for sign in (1, -1, 0):
                body.u.x.array[:] = start + sign * change.x.array
                solid.update(), analysis._assemble_forces()
                forces.append(analysis._forces.x.array[analysis._owned].copy())
            product = (analysis._assemble_matrix() * change.x.petsc_vec).array
            assert_allclose(
                product,
                (forces[0] - forces[1]) / 2,
                rtol=0,
                atol=1e-6 * WORLD.allreduce(abs(product).max(initial=0), MPI.MAX),
            )


def halves(body):
    cells = np.arange(body.mesh.topology.index_map(body.size).size_local, dtype=np.int32)
    body.mesh.topology.create_connectivity(body.size, body.size)
    right = mesh.compute_midpoints(body.mesh, body.size, cells)[:, 0] > 0.5
    return mesh.meshtags(body.mesh, body.size, cells, (1 + right).astype(np.int32))


def in_series():
    """Two bars, of which one may lie wholly on one rank. With ν = 0 and no flow across, neither holds the other."""
    body, flat = Body((8, 1, 1), CELLS.hexahedron), [203, 1, 0, 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1]
    laws = {1: Material([101, 2e5, 0, 802]), 2: Material([101, 1e5, 0, 301, 300, 0, 401, 1500, 0, *flat, 802])}
    solid = Solid(laws, body.u, quadrature_degree=2, cell_tags=halves(body), f_bar=True)
    analysis = body.pulled(solid)
    list(analysis.advance(0.02, 0.01))
    stress = (0.02 + 0.5 * 300 / 1000) / (0.5 / 2e5 + 0.5 / 1e5 + 0.5 / 1000)
    assert_allclose(analysis.reaction(body.end), stress, 1e-9)
    assert_allclose(solid.field("von_mises").x.array, stress, 1e-9)
    analysis.save("two")
    with pytest.raises(ValueError, match="has no material"):
        Solid({1: laws[1]}, body.u, quadrature_degree=2, cell_tags=halves(body))

    young = 1e5 * (1 + body.x[0])
    solid = Solid(laws[1], body.u, quadrature_degree=2, constants={"isotropic_elasticity.E": young})
    analysis = body.pulled(solid)
    list(analysis.advance(0.01, 0.01))
    assert_allclose(analysis.reaction(body.end), 1e3 / np.mean(1 / (1 + (np.arange(8) + 0.5) / 8)), 1e-9)


def results():
    """Fields in plane stress, a vector of reactions, and the stress after a failure and after loading."""
    body = Body((2, 2), CELLS.quadrilateral)
    temperature, axes = fem.Constant(body.mesh, 0.0), ufl.as_matrix(np.eye(3).tolist())
    hot = Material([*STEEL, 511, 1, 1500, 20])
    solid = Solid(hot, body.u, quadrature_degree=2, plane_stress=True, temperature=temperature, axes=axes)
    pull = body.set_time

    def set_time(time):
        pull(time)
        temperature.value = np.nan if time > 0.1 else 0

    body.set_time = set_time
    analysis = body.pulled(solid)
    with pytest.raises(Cutback):
        list(analysis.advance(0.2, 0.05))
    analysis.save("thin")
    point = hot.run(e11=[0, np.log(1.1)], temperature=0)
    for _ in range(2):
        for name, letter in [("stress", "s"), ("strain", "e")]:
            expected = np.diag([point[f"{letter}{a}{a}"][1] for a in "123"])
            assert np.abs(solid.field(name).x.array.reshape(-1, 3, 3) - expected).max() < 1e-6 * expected.max()
        solid.stress.x.array[:] = 0
        analysis.load("thin")

    body = Body((2, 2), CELLS.quadrilateral)
    turn = fem.Constant(body.mesh, np.eye(3))
    solid = Solid(Material([102, 1e5, 2e5, 2e5, 0, 0, 0, 5e4, 5e4, 5e4, 802]), body.u, quadrature_degree=2, axes=turn)
    work = ufl.dot(ufl.as_vector([10, -3]), ufl.TestFunction(body.space)) * body.ds((0, 1))
    analysis = Analysis(solid, [clamp := body.hold((0, 0))], body.set_time, loads=work)
    list(analysis.advance(1, 1))
    assert_allclose(analysis.reaction(clamp), [-10, 3], 1e-9)
    body.u.interpolate(lambda x: np.array([1e-3 * x[0], 0 * x[0]]))
    turn.value = [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    solid.update()
    assert_allclose(solid.field("von_mises").x.array, 200, 1e-9)


def relaxation():
    """σ^(1−n) grows by (n − 1) E A t, and one increment would leave it 40 % too high."""
    body = Body((2, 1), CELLS.quadrilateral)
    solid = Solid(Material([101, 2e5, 0.3, 503, 1e-15, 5, 0, 802]), body.u, quadrature_degree=2, plane_stress=True)
    body.set_time = lambda time: Body.set_time(body, 1e-3)
    analysis = body.pulled(solid)
    assert 10 < len(list(analysis.advance(100, 100))) < 100
    assert_allclose(analysis.reaction(body.end), (200**-4 + 4 * 2e5 * 1e-15 * 100) ** -0.25, 0.02)


def solvers():
    """Each agrees with the direct one, and leaves no option behind."""
    forces, gmres = [], {"ksp_type": "gmres", "pc_type": "bjacobi", "sub_pc_type": "ilu", "ksp_rtol": 1e-8}
    for most, options, method in [(1e9, None, "preonly"), (0, None, "cg"), (0, gmres, "gmres")]:
        _linear.MOST_UNKNOWNS_FOR_DIRECT[3] = most
        body = Body((6, 6, 6), CELLS.hexahedron)
        solid = Solid(Material(STEEL), body.u, quadrature_degree=2, f_bar=True)
        end = body.hold((0, 1), 0, body.time)
        analysis = Analysis(solid, [end, body.hold((0, 0))], body.set_time, petsc_options=options)
        list(analysis.advance(0.02, 0.01))
        assert analysis._solver.ksp.getType() == method and not PETSc.Options().getAll()
        forces.append(analysis.reaction(end))
    assert_allclose(forces, forces[0], 1e-9)
    solid = Solid(Material([*STEEL, 401, 3e4, 50]), body.u, quadrature_degree=2, f_bar=True)
    assert Analysis(solid, [], body.set_time)._solver._options["ksp_type"] == "gmres"


def overshoot():
    """From a guess that flows the wrong way, plain Newton steps leap between tension and compression for ever."""
    body = Body((2, 1), CELLS.quadrilateral)
    solid = Solid(Material([*STEEL, 802]), body.u, quadrature_degree=2, plane_stress=True)
    work = 100 * ufl.TestFunction(body.space)[0] * body.ds((0, 1))
    analysis = Analysis(solid, [body.hold((a, 0), a) for a in range(2)], body.set_time, loads=work)
    body.u.interpolate(lambda x: np.array([0.01 * x[0], -0.005 * x[1]]))
    assert not next(analysis.advance(1, 1)).cutbacks
    assert_allclose(solid.gradient()[..., 0, 0] - 1, 100 / 2e5, 1e-8)


def round_bar():
    """Simo's bar on the mesh of `necking.inp`, with serendipity quadrilaterals. It prints its forces."""
    nodes, cells = np.empty((0, 3)), np.empty((0, 9))
    if WORLD.rank == 0:
        cards = (Path(__file__).parents[2] / "examples/necking.msh").read_text().split("\n*")[1:3]
        nodes, cells = (np.array(card.partition("\n")[2].replace(",", " ").split(), float) for card in cards)
    x, topology = nodes.reshape(-1, 3)[:, 1:].copy(), cells.reshape(-1, 9)[:, [1, 2, 4, 3, 5, 8, 6, 7]].astype(int) - 1
    ends = topology[:, basix.topology(basix.CellType.quadrilateral)[1]]
    x[topology[:, 4:]] = (x[ends].sum(axis=2) + 4 * x[topology[:, 4:]]) / 6
    variants = basix.LagrangeVariant.equispaced, basix.DPCVariant.simplex_equispaced
    element = basix.ufl.element("serendipity", "quadrilateral", 2, *variants, shape=(2,))
    bar = mesh.create_mesh(WORLD, np.ascontiguousarray(topology), element, x)
    space = fem.functionspace(bar, element)
    component = space.sub(0).collapse()[0]
    zero, pull = fem.Function(component), fem.Function(component)

    def hold(axis, place, value):
        facets = mesh.locate_entities_boundary(bar, 1, lambda x: np.isclose(x[axis], place, atol=1e-3))
        return fem.dirichletbc(
            value, fem.locate_dofs_topological((space.sub(axis), component), 1, facets), space.sub(axis)
        )

    steel = Material([101, 206900, 0.29, 302, 450, 265, 16.93, 129.24])
    solid, end = Solid(steel, fem.Function(space), quadrature_degree=3, axisymmetric=True), hold(1, 26.667, pull)
    analysis = Analysis(
        solid, [end, hold(0, 0, zero), hold(1, 0, zero)], lambda t: pull.interpolate(lambda x: 0 * x[0] + t)
    )
    for increment in analysis.advance(6, 0.125):
        force = analysis.reaction(end)
        if WORLD.rank == 0 and increment.time % 0.125 == 0:
            print("force", force, flush=True)


warnings.simplefilter("error", Note)
globals()[sys.argv[1]]()
print("passed")
