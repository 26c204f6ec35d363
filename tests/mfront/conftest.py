"""`scripts/hosts` runs these, in an environment that has the hosts and the wheel."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import logplast

REPOSITORY = Path(__file__).resolve().parents[2]
PROGRAMS = [Path(sys.prefix) / "bin", Path(sys.base_prefix) / "bin"]


def turn(angle):
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def shear(amount):
    return np.array([[1, amount, 0], [0, 1, 0], [0, 0, 1.0]])


PATHS = {
    "shear": [shear(step / 20) for step in range(1, 21)],
    "turn": [shear(step / 50) for step in range(1, 6)]
    + [turn(np.pi / 30 * step) @ shear(0.1) for step in range(1, 16)],
}


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture(params=PATHS)
def path(request):
    """F at the times 1, 2, 3, …"""
    return np.array(PATHS[request.param])


@pytest.fixture(scope="session")
def hill():
    """Without its axes, which are also given as block 701 and as the columns of a rotation."""
    first, second = np.array([2, 1, 0.5]), np.array([-1, 2, 0.3])
    third = np.cross(first, second)
    axes = np.transpose([it / np.linalg.norm(it) for it in (first, np.cross(third, first), third)])
    props = [101, 2e5, 0.3, 301, 300, 1000, 202, 1, 0.8, 1.2, 0.7, 1.1, 0.9]
    return SimpleNamespace(props=props, oblique=[*props, 701, *first, *second], axes=axes)


@pytest.fixture(scope="session")
def point():
    """The Cauchy stresses and γ of the material point along a path."""

    def follow(props, gradients):
        material, state, rows = logplast.Material(props), None, []
        for gradient in gradients:
            stress, _, state = material.update(gradient, state)
            rows.append([*stress, state.gamma])
        return np.array(rows)[:, :6], np.array(rows)[:, 6]

    return follow


@pytest.fixture
def shell(tmp_path):
    """Runs a command in the test's folder, and returns all that it printed."""

    def run(*command, succeeds=True):
        path = os.pathsep.join([*map(str, PROGRAMS), os.environ["PATH"]])
        env = {**os.environ, "PATH": path, "OMP_NUM_THREADS": "1"}
        done = subprocess.run(
            list(map(str, command)), cwd=tmp_path, env=env, check=False, capture_output=True, text=True
        )
        assert (done.returncode == 0) == succeeds, done.stdout[-500:] + done.stderr[-1500:]
        return done.stdout + done.stderr

    return run


@pytest.fixture
def behaviour(shell, tmp_path):
    """The library of some PROPS, and what the command says to type."""

    def write(props, name="libsteel.so"):
        (tmp_path / "steel.toml").write_text(logplast.Material(props).card("toml"))
        return str(tmp_path / name), shell("logplast", "behaviour", "steel.toml", "-o", name)

    return write


@pytest.fixture
def umat(shell, tmp_path):
    library, shims = (shell("logplast", "paths", part).strip() for part in ("library", "shims"))
    link = [f"-L{library}", f"-Wl,-rpath,{library}", "-llogplast"]
    shell("gfortran", "-shared", "-fPIC", f"{shims}/umat.f", *link, "-o", "liblogplast_umat.so")
    return str(tmp_path / "liblogplast_umat.so")
