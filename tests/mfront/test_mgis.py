"""The interface through its own reader, MGIS."""

import mgis.behaviour as mgis
import numpy as np
import pytest
from numpy.testing import assert_allclose

import logplast

GENERAL = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)]
SYMMETRIC = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]
WEIGHTS = np.sqrt([1, 1, 1, 2, 2, 2])
HYPOTHESES = ["Tridimensional", "PlaneStrain", "Axisymmetrical", "PlaneStress"]
TANGENTS = {"CAUCHY": "DSIG_DF", "PK2": "DS_DEGL", "PK1": "DPK1_DF"}
# Its tangent is not symmetric.
SHEET = [101, 2e5, 0.3, 301, 300, 1000, 202, 1, 0.8, 1.2, 0.7, 1.1, 0.9, 401, 3e4, 100, 701, 2, 1, 0, -1, 2, 0]
START = np.array([[1.2, 0.3, 0.1], [-0.2, 0.9, 0.05], [0.02, -0.1, 0.9]])
STEP = np.array([[0.01, 0.02, -0.01], [0.005, -0.02, 0.01], [0.0, 0.01, 0.012]])


def general(tensor):
    return np.array([tensor[at] for at in GENERAL])


def mandel(tensor):
    return np.array([tensor[at] for at in SYMMETRIC]) * WEIGHTS


def matrix(stress):
    return np.array(stress)[[[0, 3, 4], [3, 1, 5], [4, 5, 2]]]


def within(hypothesis, f):
    return f if hypothesis == "Tridimensional" else f * [[1, 1, 0], [1, 1, 0], [0, 0, 1]]


class Point:
    def __init__(self, library, hypothesis="Tridimensional", stress="CAUCHY", tangent=None, small=False):
        options = mgis.FiniteStrainBehaviourOptions()
        options.stress_measure = getattr(mgis.FiniteStrainBehaviourOptionsStressMeasure, stress)
        options.tangent_operator = getattr(
            mgis.FiniteStrainBehaviourOptionsTangentOperator, tangent or TANGENTS[stress]
        )
        self.law = mgis.load(*[] if small else [options], library, "logplast", getattr(mgis.Hypothesis, hypothesis))
        self.data, self.small = mgis.BehaviourData(self.law), small
        self.codes = [] if small else [list(TANGENTS).index(stress), int(options.tangent_operator)]
        self.old, self.new = self.data.s0, self.data.s1
        self.old.gradients[:] = self.listed(np.eye(3))

    def listed(self, f):
        return (mandel(f - np.eye(3)) if self.small else general(f))[: len(self.old.gradients)]

    def call(self, f, code=4, status=1):
        self.new.gradients[:], self.data.dt, self.data.rdt = self.listed(f), 1.0, 1.0
        self.data.K.flat[: 1 + len(self.codes)] = [code, *self.codes]
        assert mgis.integrate(self.data, self.law) == status
        stress = self.new.thermodynamic_forces.copy()
        width = len(stress if self.codes[1:] == [1] else self.new.gradients)
        return stress, self.data.K.ravel()[: len(stress) * width].reshape(-1, width).copy()

    def go_to(self, f):
        stress, _ = self.call(f)
        mgis.update(self.data)
        return stress


def assert_near(actual, expected, tolerance):
    assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


@pytest.mark.parametrize("hypothesis", HYPOTHESES)
@pytest.mark.parametrize("measure", TANGENTS)
def test_each_stress_is_the_points_and_each_tangent_is_its_slope(behaviour, hypothesis, measure):
    point, thin = Point(behaviour(SHEET)[0], hypothesis, measure), hypothesis == "PlaneStress"
    start, f = within(hypothesis, START), within(hypothesis, START + STEP)
    point.go_to(start)
    stress, tangent = point.call(f)

    material = logplast.Material(SHEET)
    state = material.update(start, plane_stress=thin).state
    first = material.update(f, state, measure="first_piola", plane_stress=thin).stress
    cauchy, _, state = material.update(f, state, plane_stress=thin)
    expected = {"CAUCHY": cauchy * WEIGHTS, "PK1": general(first), "PK2": mandel(np.linalg.solve(f, first))}[measure]
    assert_near(stress, expected[: len(stress)], 1e-12)
    assert [it.name for it in point.law.internal_state_variables] == list(state.names)
    assert_near(point.new.internal_state_variables, state.array, 1e-12)

    for at in GENERAL[: len(point.new.gradients)]:
        change = np.zeros((3, 3))
        change[at] = 1e-6
        slope = (point.call(f + change)[0] - point.call(f - change)[0]) / 2
        strain = mandel(f.T @ change + change.T @ f) / 2 if measure == "PK2" else general(change)
        assert_allclose(tangent @ strain[: tangent.shape[1]], slope, atol=1e-7 * 0.2)


def test_the_slope_of_kirchhoffs_stress_in_the_increments_gradient(behaviour):
    point = Point(behaviour(SHEET)[0], tangent="DTAU_DDF")
    point.go_to(START)

    def kirchhoff(relative):
        return point.call(relative @ START)[0] * np.linalg.det(relative @ START)

    relative, change = np.eye(3) + STEP, 1e-6 * START.T
    slope = (kirchhoff(relative + change) - kirchhoff(relative - change)) / 2
    assert_near(point.call(relative @ START)[1] @ general(change), slope, 1e-7)


@pytest.mark.parametrize("hypothesis", HYPOTHESES)
def test_small_strain(behaviour, hypothesis):
    point, strain = Point(behaviour([*SHEET, 802])[0], hypothesis, small=True), within(hypothesis, STEP + STEP.T)
    stress, tangent = point.call(np.eye(3) + strain)
    expected = logplast.Material([*SHEET, 802]).update(np.eye(3) + strain, plane_stress=hypothesis == "PlaneStress")
    assert_near(stress, (expected.stress * WEIGHTS)[: len(stress)], 1e-12)
    assert_near(tangent, (expected.tangent * np.outer(WEIGHTS, WEIGHTS))[: len(stress), : len(stress)], 1e-12)


@pytest.mark.parametrize("measure", TANGENTS)
def test_the_hosts_axes_are_block_701(behaviour, hill, measure):
    own, oblique = (Point(behaviour(it, f"{len(it)}.so")[0], stress=measure) for it in (hill.props, hill.oblique))
    gradient, rotation = general(START), hill.axes.ravel()
    mgis.rotateGradients(gradient, own.law, rotation)
    stress, tangent = own.call(gradient[[[0, 3, 5], [4, 1, 7], [6, 8, 2]]])
    mgis.rotateThermodynamicForces(stress, own.law, rotation)
    mgis.rotateTangentOperatorBlocks(tangent.ravel(), own.law, rotation)
    for actual, expected in zip((stress, tangent), oblique.call(START), strict=True):
        assert_near(actual, expected, 1e-11)


@pytest.mark.parametrize("props", [SHEET, [101, 2e5, 0.3, 301, 100, 0, 401, 1e5, 0]])
def test_a_prediction_goes_on_loading_and_the_elastic_tangent_is_there_for_the_asking(behaviour, props):
    point = Point(behaviour(props)[0], stress="PK1")
    # Beyond the second, the last material flows against its stress.
    for amount in (0.02, 0.015):
        f = np.eye(3) + amount * np.diag([1, -0.5, -0.5])
        way = 1e-8 * np.sign(f - np.diag(point.old.gradients[:3]))
        point.go_to(f)
        (_, loading), (_, unloading) = point.call(f + way), point.call(f - way)
        assert np.abs(loading - unloading).max() > 1e4
        for code, expected in [(-3, loading), (4, loading), (-1, unloading), (1, unloading)]:
            assert_near(point.call(f, code)[1], expected, 1e-4)


def test_energies_and_an_initial_stress(behaviour):
    point = Point(behaviour([101, 2e5, 0.3, 301, 300, 0])[0])
    point.old.thermodynamic_forces[:] = initial = mandel(np.diag([200.0, 0, 0]))
    assert_near(point.go_to(np.eye(3)), initial, 1e-3)
    assert_near(point.old.stored_energy, 200**2 / 4e5, 2e-3)
    for amount in (0.1, 0.2):
        point.go_to(np.eye(3) + amount * np.eye(3, k=1))
    assert_near(point.old.dissipated_energy, 300 * point.old.internal_state_variables[0], 1e-12)


def test_a_failure_asks_for_a_smaller_step(behaviour):
    point = Point(behaviour(SHEET)[0])
    point.call(np.diag([1, 1, -1.0]), status=-1)
    assert point.data.rdt == 0.25


def test_only_the_variables_that_are_read_are_asked_for(behaviour):
    plain = Point(behaviour(SHEET, "plain.so")[0])
    assert [it.name for it in plain.law.external_state_variables] == ["Temperature"]
    props = [101, 2e5, 0.3, 301, 300, 0, 503, 1e-14, 4, -0.3, 511, 1, 900, 0, 651, 1, 0.001, 0, 661, 0.5]
    point = Point(behaviour(props)[0])
    assert [it.name for it in point.law.external_state_variables] == ["Temperature", "Time", "ElementSize"]
    point.new.external_state_variables[:] = [400, 3, 2]
    expected = logplast.Material(props).update(np.eye(3) + STEP, duration=1, time=3, temperature=400, length=2)
    assert_near(point.call(np.eye(3) + STEP)[0], expected.stress * WEIGHTS, 1e-12)


def test_a_sheets_surface_is_only_offered_in_plane_stress(behaviour):
    library, usage = behaviour([101, 7e4, 0.33, 301, 300, 0, 206, 8, *[1] * 8])
    assert "for plane stress only" in usage
    assert Point(library, "PlaneStress").go_to(np.diag([1.1, 1.1, 1]))[0] == pytest.approx(300, rel=5e-3)
