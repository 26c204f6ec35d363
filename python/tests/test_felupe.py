import felupe
import numpy as np
import pytest
from numpy.testing import assert_allclose

import logplast.felupe
from logplast import Material


def pull(body, field, moves):
    """The last force."""
    boundaries = felupe.dof.uniaxial(field, return_loadcase=False)
    step = felupe.Step([body], ramp={boundaries["move"]: moves}, boundaries=boundaries)
    curve = felupe.CharacteristicCurve([step], boundaries["move"])
    curve.evaluate(verbose=0, tol=1e-10)
    return curve.y[-1][0]


def cube():
    return felupe.FieldContainer([felupe.Field(felupe.RegionHexahedron(felupe.Cube(n=2)), dim=3)])


@pytest.mark.parametrize("holds", [0, 2])
def test_the_stress_for_output_is_that_of_the_last_increment(holds):
    viscous, field, moves = Material([101, 2e5, 0.3, 301, 200, 0, 501, 40.4, 5]), cube(), np.arange(1, 11) / 500
    moves = np.r_[moves, [0.02] * holds]
    body = felupe.SolidBody(logplast.felupe.material(viscous, duration=1e-4), field)
    pull(body, field, moves)
    point = viscous.run(e11=np.log1p([0, *moves]), time=1e-4 * np.arange(len(moves) + 1), steps=1)
    for _ in range(2):
        assert_allclose(body.evaluate.cauchy_stress(field)[0, 0], point["s11"][-1], 1e-8)


def test_the_cauchy_stress_of_a_sheet_knows_its_thickness():
    steel = Material([101, 2e5, 0.3, 301, 200, 500])
    field = felupe.FieldContainer([felupe.FieldPlaneStrain(felupe.RegionQuad(felupe.Rectangle(n=2)), dim=2)])
    body = felupe.SolidBody(logplast.felupe.material(steel, plane_stress=True), field)
    pull(body, field, np.geomspace(1e-3, 0.2, 30))
    assert_allclose(body.evaluate.cauchy_stress(field)[0, 0], steel.run(e11=[0, np.log(1.2)])["s11"][1], 1e-6)


def test_a_second_bulk_modulus_is_refused_and_three_fields_work():
    steel = Material([101, 2e5, 0.3, 301, 200, 500])
    with pytest.raises(TypeError, match="ThreeFieldVariation"):
        pull(felupe.SolidBodyNearlyIncompressible(logplast.felupe.material(steel), field := cube(), 1e5), field, [1e-3])
    field = felupe.FieldsMixed(felupe.RegionHexahedron(felupe.Cube(n=2)), n=3)
    body = felupe.SolidBody(felupe.ThreeFieldVariation(logplast.felupe.material(steel)), field)
    assert_allclose(pull(body, field, np.arange(1, 11) / 1000), (200 + 500 * np.log(1.01)) / 1.0025 / 1.01, 1e-8)
