import copy
import signal
import time

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from logplast import Material, fit

SHEET = Material([101, 2e5, 0.3, 301, 300, 500, 202, 1, 0.8, 1.2, 0.7, 1.1, 0.9, 401, 2e4, 100, 401, 1e3, 0])


def test_a_state_is_copied_sliced_and_broadcast():
    f = np.eye(3) + np.arange(6).reshape(2, 3, 1, 1) * 0.01 * np.eye(3, k=1)
    state = SHEET.update(f).state
    assert state[1].shape == (3,) and state[..., 1:].shape == (2, 2) and state[state.gamma > 0].shape == (5,)
    assert_array_equal(state[:, 2].gamma, state.gamma[:, 2])
    for other in (state.copy(), copy.copy(state), state[1, 2].broadcast_to((2, 3))):
        other[0] = state[1]
        assert_array_equal(other.gamma[0], state.gamma[1])
    assert state.gamma[0, 0] == 0
    assert_array_equal(SHEET.update(f, state[1, 2]).stress, SHEET.update(f, state[1, 2].broadcast_to((2, 3))).stress)


def test_constants_go_by_name():
    other = SHEET.replace({"backstress.2.C": 7.0, "hill.R22": 0.9})
    assert other.props[other.props != SHEET.props].tolist() == [0.9, 7]
    assert other.constants["backstress.2.C"] == 7 and other.replace(SHEET.constants) == SHEET
    with pytest.raises(KeyError, match="only isotropic_elasticity.E"):
        SHEET.replace({"E": 1})
    with pytest.raises(ValueError, match="nu is 0.6"):
        SHEET.replace({"isotropic_elasticity.nu": 0.6})


def test_a_run_at_an_angle_in_equal_steps_has_the_state_of_the_updates():
    perfect = Material([*SHEET.props[:13], 802]).replace({"linear_hardening.H": 0})
    assert_allclose(perfect.run(e11=[0, 0.01], angle=90)["s11"][1], 0.8 * 300, 1e-9)
    turn, state = np.array([[0.8, -0.6, 0], [0.6, 0.8, 0], [0, 0, 1]]), None
    for step in range(1, 5):
        state = SHEET.update(turn @ (np.eye(3) + np.diag([step / 10, 0], 1)) @ turn.T, state).state
    curve = SHEET.run(F12=[0, 0.2, 0.4], steps=2, angle=np.degrees(np.arctan2(0.6, 0.8)))
    assert_allclose(curve.state[-1].array, state.array, 1e-9, 1e-11)


@pytest.mark.parametrize("column", ["e11", "F12"])
@pytest.mark.parametrize("measure", [[], [802]])
def test_a_run_goes_on_from_a_state(column, measure):
    material = Material([*SHEET.props[:13], 401, 500, 0, *measure])
    whole = material.run(**{column: [0, 0.3, 0.1]}, angle=30, steps=50)
    rest = material.run(**{column: [0.3, 0.1]}, angle=30, steps=50, state=whole.state[1])
    for name, values in whole.items():
        assert name == "time" or rest[name] == pytest.approx(values[1:], rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("work", ["run", "neck", "cyclic"])
def test_ctrl_c_ends_long_work(work, tmp_path):
    class Interrupted(Exception):
        pass

    def interrupt(*_):
        raise Interrupted

    strain = np.sin(np.linspace(0, 40, 2000)) / 50
    cycles, curve = (strain, SHEET.run(e11=strain)["s11"]), np.linspace(0, 0.4, 400)
    bar = curve, np.minimum(2e4 * curve, 500 - 2500 * (curve - 0.2) ** 2)
    specimen = dict(measure="engineering", width=12, thickness=2, gauge_length=50, output=tmp_path / "m.toml")
    jobs = {
        "run": lambda: SHEET.run(e11=[0, 1] * 200_000),
        "neck": lambda: fit.tension(bar, **specimen),
        "cyclic": lambda: fit.cyclic(cycles, measure="true", law="yoshida-uemori", output=tmp_path / "m.toml"),
    }
    before = signal.signal(signal.SIGALRM, interrupt)
    try:
        with pytest.raises(Interrupted):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            jobs[work]()
    finally:
        signal.signal(signal.SIGALRM, before)
    # Work that had run to its end would have written it.
    time.sleep(0.1)
    assert not (tmp_path / "m.toml").exists()
