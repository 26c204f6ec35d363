import io

import numpy as np
import pytest
from numpy.testing import assert_allclose

from logplast import Material, Note, fit

STEEL = Material([101, 2e5, 0.3, 301, 300, 0, 401, 2e4, 100, 802])


def test_run_gives_the_closed_form_and_the_commands_columns(shell, tmp_path):
    curve = STEEL.run(e11=np.linspace(0, 0.03, 7), s22=0)
    assert_allclose(curve["s11"][1:], 300 + 200 * (1 - np.exp(-100 * curve["gamma"][1:])), 1e-4)
    (tmp_path / "m.toml").write_text(STEEL.card("toml"))
    np.savetxt(tmp_path / "h.csv", np.linspace(0, 0.03, 7), header="e11", comments="")
    csv = shell("logplast", "run", "m.toml", "--history", "h.csv", cwd=tmp_path)
    table = np.genfromtxt(io.StringIO(csv), delimiter=",", names=True)
    assert list(curve) == list(table.dtype.names)
    assert_allclose(curve["s11"], table["s11"], 1e-9)


@pytest.mark.parametrize(
    ("history", "cause"),
    [
        ({"e1": [0, 1]}, '"e1" is unknown'),
        ({"e11": [0, 1], "s11": [0, 1]}, "both a strain and a stress"),
        ({"e11": [0, 1], "time": [0, 1, 2]}, "one length"),
        ({"e11": [0, np.nan]}, "finite"),
        ({"e11": []}, "empty"),
        ({"s11": [0, 600]}, "row 1: the material cannot follow"),
    ],
)
def test_a_wrong_history_is_named(history, cause):
    with pytest.raises(ValueError, match=cause):
        STEEL.run(**history)


def test_an_assumed_temperature_is_a_warning():
    with pytest.warns(Note, match="at the temperature 20") as notes:
        Material([101, 2e5, 0.3, 301, 300, 0, 511, 1, 900, 20]).run(e11=[0.01])
    assert notes[0].filename == __file__


def test_a_machines_file_gives_the_commands_material(repository, shell, tmp_path):
    file = repository / "examples/tension.csv"
    shell("logplast", "fit", "tension", file, "--poisson", "0.29", "-o", "m.toml", cwd=tmp_path)
    fitted = fit.tension(file, poisson=0.29)
    assert fitted.material == Material.from_file(tmp_path / "m.toml") and "tensile strength" in fitted.report


def test_cycles_on_arrays_give_their_backstress_back():
    strain = 0.01 * np.r_[np.linspace(0, 1, 80), np.linspace(1, -1, 120)[1:], np.linspace(-1, 1, 120)[1:]]
    curve = (strain, STEEL.run(e11=strain)["s11"])
    fitted = fit.cyclic(curve, measure="true", backstresses=1, fix={"Q": 0, "b": 0}, young=2e5, poisson=0.3)
    assert_allclose(fitted.material.props[-2:], [2e4, 100], 0.01)


def test_johnson_cook_on_arrays():
    gamma = np.linspace(0, 0.1, 400)

    def curve(factor):
        stress = factor * np.r_[np.linspace(0, 490, 30), 500 + 700 * gamma**0.4]
        return np.r_[np.zeros(30), gamma] + stress / 2e5, stress

    fitted = fit.johnson_cook(
        curve(1), curve(1 + 0.02 * np.log(100)), rates=[1e-3, 0.1], temperatures=-20, measure="true", interrupted=True
    )
    assert_allclose(fitted.material.props[3:], [304, 500, 700, 0.4, 502, 0.02, 1e-3], 0.01)


def test_hills_ratios_from_r_values():
    """R22² = r90 (1 + r0)/(r0 (1 + r90))."""
    fitted = fit.yield_surface(np.array([0, 45, 90]), r=[1.8, 1.2, 2.2], base=STEEL)
    props = fitted.material.props.tolist()
    assert_allclose(props[props.index(202) + 2] ** 2, 2.2 * 2.8 / (1.8 * 3.2), 1e-5)


@pytest.mark.parametrize(
    ("options", "cause"), [({"lav": "voce"}, "--law"), ({"law": "cubic"}, "swift-voce"), ({}, "^data 1")]
)
def test_a_wrong_fit_is_named(options, cause):
    with pytest.raises(ValueError, match=cause):
        fit.tension(([0, 1], [0, 1]), **options)


def test_a_fit_writes_its_files_and_gives_arrays(repository, tmp_path):
    files = {"output": tmp_path / "m.toml", "plot": tmp_path / "m.svg", "residuals": tmp_path / "m.csv"}
    fitted = fit.tension(repository / "examples/tension.csv", taper=0.018, poisson=0.29, **files)
    assert "rests on data" in fitted.report
    assert "hardening_table" in files["output"].read_text() and "<svg" in files["plot"].read_text()
    assert len(files["residuals"].read_text().splitlines()) == 1 + len(fitted.residuals["residual"])
    assert dict(zip(fitted.names, fitted.constants, strict=True))["E"] == pytest.approx(206900, rel=0.01)


def test_a_job_is_set_beside_its_test(repository, tmp_path):
    examples = repository / "examples"
    fitted = fit.job(examples / "bar.toml", calculix=repository / "target/calculix/ccx", runs=tmp_path)
    assert np.abs(fitted.residuals["residual"][1:32]).max() < 0.01 * 77


def test_creep_from_arrays():
    time = np.linspace(0, 100, 20)
    tests = [{"time": time, "creep_strain": 1e-15 * stress**5 * time} for stress in (80.0, 120.0)]
    fitted = fit.creep(*tests, stresses=[80, 120], law="norton", young=2e5)
    assert dict(zip(fitted.names, fitted.constants, strict=True))["n"] == pytest.approx(5, rel=1e-4)


def test_rate_tables_from_arrays():
    gamma = 0.2 * np.linspace(0, 1, 200) ** 2
    curves = []
    for factor in (1, 1.2):
        k = factor * 550 * (0.005 + gamma) ** 0.22
        stress = np.r_[np.linspace(0, k[0], 20, endpoint=False), k]
        curves.append((stress / 2e5 + np.r_[np.zeros(20), gamma], stress))
    material = fit.rates(*curves, rates=[0.01, 100], measure="true", interrupted=True).material
    curve = material.run(time=[0, 0.1], e11=[0, 0.1])
    assert_allclose(curve["s11"][-1], 1.1 * 550 * (0.005 + curve["gamma"][-1]) ** 0.22, 3e-3)
    assert eval(repr(material), {"Material": Material}).props.tolist() == material.props.tolist()
