import json
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose


@pytest.fixture
def aster(shell):
    profile = Path(sys.base_prefix) / "share/aster/profile.sh"
    return lambda *script, **options: shell("bash", "-c", f'. {profile}; python "$@"', "job", *script, **options)


@pytest.fixture
def brick(aster, tmp_path):
    def run(path, succeeds=True, angles=(0.0, 0.0, 0.0), **job):
        (tmp_path / "brick.json").write_text(json.dumps({"path": path.tolist(), "angles": angles, **job}))
        log = aster(Path(__file__).with_name("brick.py"), succeeds=succeeds)
        return np.array(json.loads((tmp_path / "results.json").read_text())) if succeeds else None, log

    return run


def nautical(axes):
    """About z, about the new y, and about the new x."""
    angles = [np.arctan2(axes[1, 0], axes[0, 0]), -np.arcsin(axes[2, 0]), np.arctan2(axes[2, 1], axes[2, 2])]
    return np.degrees(angles).tolist()


@pytest.mark.parametrize("whose_axes", ["the material's", "the host's"])
def test_oblique_hill_agrees_with_the_point(behaviour, brick, hill, path, point, whose_axes):
    props, angles = (hill.props, nautical(hill.axes)) if whose_axes == "the host's" else (hill.oblique, [0.0] * 3)
    rows, _ = brick(path, library=behaviour(props)[0], deformation="GREEN_LAGRANGE", angles=angles)
    stress, gamma = point(hill.oblique, path)
    assert_allclose(rows[:, :6], stress, rtol=0, atol=1e-9 * stress.max())
    assert_allclose(rows[:, 6], gamma, rtol=1e-9)


SHEAR = np.array([np.eye(3) + np.diag([step / 20, 0], 1) for step in range(1, 6)])


def test_small_strain_is_right_by_both_routes(behaviour, umat, brick, hill, point):
    stress, _ = point([*hill.oblique, 802], SHEAR)
    by_umat, log = brick(SHEAR, library=umat, props=[*hill.oblique, 802], deformation="PETIT")
    library, _ = behaviour([*hill.props, 802])
    by_behaviour, _ = brick(SHEAR, library=library, deformation="PETIT", angles=nautical(hill.axes))
    for rows in (by_umat, by_behaviour):
        assert_allclose(rows[:, :6], stress, rtol=0, atol=1e-9 * stress.max())
    assert "logplast: warning" not in log


def test_the_umat_refuses_the_hosts_axes_and_tells_once_of_the_additive_model(umat, brick, hill):
    _, log = brick(SHEAR, False, nautical(hill.axes), library=umat, props=hill.props, deformation="PETIT")
    assert "give them as block 701" in log
    _, log = brick(SHEAR, library=umat, props=hill.oblique, deformation="GDEF_LOG")
    assert len(re.findall("additive model.*logplast behaviour", log)) == 1


def test_the_necking_bar_is_that_of_calculix(aster, shell, repository, tmp_path):
    shell("logplast", "behaviour", repository / "examples/steel.toml", "-o", "libsteel.so")

    def run(*arguments):
        aster(repository / "examples/code_aster/necking_bar.py", *arguments)
        return np.genfromtxt(tmp_path / "necking.csv", delimiter=",", names=True)

    ours, built_in = run(), run("built-in")
    assert len(ours) == 71 and ours["iterations"].sum() <= built_in["iterations"].sum()

    deck = (
        (repository / "examples/necking.inp").read_text().replace("necking.msh", f"{repository}/examples/necking.msh")
    )
    (tmp_path / "bar.inp").write_text(deck.replace("0.005,1,1e-5,0.02", "0.35,70,1e-3,1"))
    shell(repository / "target/calculix/ccx", "bar")
    results = (tmp_path / "bar.dat").read_text()
    times, forces = np.array(re.findall(r"total force.*time\s+(\S+)\s+\S+\s+(\S+)", results), float).T
    moves = np.array(re.findall(r"set NECK.*\s+\d+\s+(\S+)", results), float)
    later = ours["displacement"] > 0.5
    for name, theirs in [("force", forces * 0.18), ("radius", 0.982 * 6.413 + moves)]:
        assert_allclose(ours[name][later], np.interp(ours["displacement"][later], times / 10, theirs), rtol=2e-3)
