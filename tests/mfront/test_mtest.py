import re

import numpy as np
from numpy.testing import assert_allclose

NAMES = {"XX": (0, 0), "YY": (1, 1), "ZZ": (2, 2), "XY": (0, 1), "YX": (1, 0)}
NAMES |= {"XZ": (0, 2), "ZX": (2, 0), "YZ": (1, 2), "ZY": (2, 1)}


def run(shell, folder, usage, lines):
    """With what the command says to type."""
    typed = "".join(re.findall(r"@.*\n", usage))
    (folder / "point.mtest").write_text(f"{typed}@OutputFilePrecision 17;\n{lines}")
    shell("mtest", "point.mtest")
    return np.loadtxt(folder / "point.res")[1:]


def test_oblique_hill_agrees_with_the_point(behaviour, shell, tmp_path, hill, path, point):
    lines = f"@Times {{0, {len(path)} in {len(path)}}};\n"
    for name, at in NAMES.items():
        values = ", ".join(f"{time}: {f[at]}" for time, f in enumerate([np.eye(3), *path]))
        lines += f"@ImposedDeformationGradient 'F{name}' {{{values}}};\n"
    rows = run(shell, tmp_path, behaviour(hill.oblique)[1], lines)
    stress, gamma = point(hill.oblique, path)
    assert_allclose(rows[:, 10:16] / np.sqrt([1, 1, 1, 2, 2, 2]), stress, rtol=0, atol=1e-9 * stress.max())
    assert_allclose(rows[:, 16], gamma, rtol=1e-9)


def test_a_sheet_in_tension_follows_its_hardening(behaviour, shell, tmp_path):
    usage = behaviour([101, 2e5, 0.3, 301, 300, 1000])[1].replace("'Tridimensional'", "'PlaneStress'")
    lines = "@Times {0, 1 in 50};\n@ImposedDeformationGradient 'FXX' {0: 1, 1: 1.2};\n"
    lines += "@ImposedDeformationGradient 'FXY' 0;\n@ImposedDeformationGradient 'FYX' 0;\n@StressEpsilon 1e-8;\n"
    last = run(shell, tmp_path, usage, lines)[-1]
    kirchhoff = (np.log(1.2) + 0.3) / (1 / 1000 + 1 / 2e5)
    assert_allclose(last[6], kirchhoff / np.exp(0.4 * kirchhoff / 2e5), rtol=1e-9)
