import importlib.util
import re
import sys
import xml.etree.ElementTree as xml
from itertools import pairwise

import meshio
import numpy as np
import pytest
from numpy.testing import assert_allclose

pytestmark = pytest.mark.skipif(
    importlib.util.find_spec("dolfinx") is None, reason="LEFT OUT: FEniCSx is not installed; see scripts/python"
)


@pytest.fixture(scope="module")
def mpi(repository, shell):
    def run(ranks, script, *arguments, cwd=None):
        on_this_machine = ["-launcher", "fork", "-iface", "lo", "-hosts", "127.0.0.1"]
        command = ["mpiexec", *on_this_machine, "-n", ranks, sys.executable, "-m", "mpi4py", repository / script]
        cache = repository / "target/python/cache"
        return shell(*command, *arguments, cwd=cwd, timeout=400, XDG_CACHE_HOME=cache, UCX_TLS="self,sm")

    return run


@pytest.fixture(scope="module")
def bar(mpi, tmp_path_factory):
    """Each increment's displacement, force and residuals, and the output folder."""

    def run(ranks, to, *arguments):
        folder = tmp_path_factory.mktemp("bar")
        output = mpi(ranks, "examples/fenicsx/necking.py", "--to", to, "--output", folder, *arguments)
        rows = [
            [float(word) for word in line.split() if word[0].isdigit()]
            for line in output.splitlines()
            if " kN " in line
        ]
        return np.array([row[:2] for row in rows]), [row[2:] for row in rows], folder

    return run


@pytest.fixture(scope="module")
def whole(bar):
    return bar(2, 4)


def test_the_force_is_calculixs_up_to_the_peak(whole, repository, shell, tmp_path):
    deck = (repository / "examples/oval.inp").read_text()
    step = (
        "*STEP,NLGEOM\n*STATIC,DIRECT\n0.125,3\n*BOUNDARY\nEND,3,3,3\n*NODE PRINT,NSET=END,TOTALS=ONLY\nRF\n*END STEP\n"
    )
    (tmp_path / "oval.msh").write_text((repository / "examples/oval.msh").read_text())
    (tmp_path / "job.inp").write_text(deck.partition("*STEP")[0] + step)
    shell(repository / "target/calculix/ccx", "job", cwd=tmp_path)
    rows = [line.split() for line in (tmp_path / "job.dat").read_text().splitlines()]
    forces = np.array([4e-3 * float(row[2]) for row in rows if len(row) == 3 and row[0][-1].isdigit()])
    assert len(forces) == 24 and forces.argmax() < 23
    assert_allclose(whole[0][:24, 1], forces, 1e-3)


def test_newtons_method_converges_quadratically(whole):
    pairs = [pair for row in whole[1] for pair in pairwise(row) if 1e-10 < pair[0] < 1e-5]
    assert len(pairs) > 20 and all(after < max(100 * before**2, 5e-12) for before, after in pairs)


@pytest.mark.parametrize("ranks", [1, 4])
def test_any_number_of_ranks_agrees(ranks, bar, whole):
    curve = bar(ranks, 4 if ranks == 1 else 0.5)[0]
    assert len(curve) >= 4
    assert_allclose(curve, whole[0][: len(curve)], 1e-9)


@pytest.mark.parametrize("ranks", [2, 1])
def test_a_restart_equals_an_unbroken_run(ranks, bar, whole, first_half):
    curve, residuals, _ = bar(ranks, 4, "--restart", first_half)
    assert_allclose(curve, whole[0][-len(curve) :], 1e-11)
    assert len(curve) == 6 and [row[0] for row in residuals] == [row[0] for row in whole[1][-6:]]


@pytest.fixture(scope="module")
def first_half(bar):
    return bar(2, 3.25)[2]


def test_the_fields_show_an_oval_neck(whole):
    last = xml.parse(whole[2] / "bar.pvd").findall(".//DataSet")[-1]
    pieces = []
    for piece in xml.parse(whole[2] / last.get("file")).findall(".//Piece"):
        # meshio reads the same format under an older version's number.
        file = whole[2] / piece.get("Source")
        file.write_text(file.read_text().replace('version="2.2"', 'version="1.0"'))
        pieces.append(meshio.read(file))
    points = np.concatenate([it.points for it in pieces])
    neck = (points + np.concatenate([it.point_data["displacement"] for it in pieces]))[points[:, 2] < 1e-6]
    assert len(pieces) == 2 and neck[:, 0].max() < 0.9 * neck[:, 1].max()
    assert max(it.cell_data["gamma"][0].max() for it in pieces) > 0.25
    assert 700 < max(it.cell_data["von_mises"][0].max() for it in pieces) < 800
    assert pieces[0].cell_data["stress"][0].shape[1] == pieces[0].cell_data["strain"][0].shape[1] == 9


@pytest.mark.parametrize("case", ["cutback", "planned_times", "errors", "fields", "plane", "loads", "checkpoints"])
def test_on_two_ranks(case, mpi, tmp_path):
    assert mpi(2, "python/tests/on_two_ranks.py", case, cwd=tmp_path).count("passed") == 2


@pytest.mark.parametrize(
    "case", ["limit_loads", "jacobians", "in_series", "results", "relaxation", "solvers", "overshoot"]
)
def test_real_models(case, mpi, tmp_path):
    for ranks in (1, 2):
        assert mpi(ranks, "python/tests/real_models.py", case, cwd=tmp_path).count("passed") == ranks


def test_the_round_bar_is_that_of_calculix_far_into_the_neck(mpi, repository, shell, tmp_path):
    deck = (
        (repository / "examples/necking.inp").read_text().replace("necking.msh", f"{repository}/examples/necking.msh")
    )
    step = "*STEP,NLGEOM\n*CONTROLS,PARAMETERS=FIELD\n1e-6,1e-5\n*STATIC,DIRECT\n0.125,6\n*BOUNDARY\nEND,2,2,6\n"
    (tmp_path / "job.inp").write_text(
        f"{deck.partition('*STEP')[0]}{step}*NODE PRINT,NSET=END,TOTALS=ONLY\nRF\n*END STEP\n"
    )
    shell(repository / "target/calculix/ccx", "job", cwd=tmp_path)
    theirs = 180 * np.array(re.findall(r"total force.*\s+\S+\s+(\S+)", (tmp_path / "job.dat").read_text()), float)
    one, two = (
        np.array(re.findall(r"force (\S+)", mpi(ranks, "python/tests/real_models.py", "round_bar")), float)
        for ranks in (1, 2)
    )
    assert len(theirs) == 48 and theirs[-1] < 0.6 * theirs.max()
    assert_allclose(one, theirs, 1e-3)
    assert_allclose(two, one, 1e-8)


def test_the_manuals_job_needs_more_than_the_force_without_friction(mpi, repository, tmp_path):
    (tmp_path / "examples").symlink_to(repository / "examples")
    (tmp_path / "job.py").write_text(
        re.findall("```python\n(.*?)```", (repository / "docs/python.md").read_text(), re.DOTALL)[-1]
    )
    # The area grows by 5/4, and Voce's law has reached 738 MPa.
    assert 1 < float(mpi(1, tmp_path / "job.py", cwd=tmp_path).split()[0]) / (np.pi * 125 * 0.738) < 1.1
    assert (tmp_path / "upset.pvd").exists()
