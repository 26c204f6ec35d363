import ctypes
import pickle
import threading
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import logplast
from logplast import Material, PointsFailed

# Its tangent has no major symmetry, so any transposition shows.
PROPS = [102, 210e3, 190e3, 200e3, 0.28, 0.3, 0.32, 76e3, 80e3, 72e3, 202, 1, 0.9, 1.1, 0.8, 1.2, 0.95]
PROPS += [302, 450, 265, 16.93, 129.24, 401, 6e4, 600]
HILL = Material(PROPS)


def gradients(*shape, seed=1):
    return np.eye(3) + 0.01 * np.random.default_rng(seed).normal(size=(*shape, 3, 3))


@pytest.mark.parametrize(("measure", "flag", "one"), [("cauchy", 0, (6,)), ("first_piola", 1, (3, 3))])
def test_it_is_the_c_batch_in_numpys_order(measure, flag, one):
    f, old = gradients(7, 11), HILL.update(gradients(7, 11, seed=2)).state
    stress, tangent, state = HILL.update(f, old, measure=measure)

    def fortran(array, rank):
        return np.ascontiguousarray(array.transpose(0, 1, *range(rank + 1, 1, -1)))

    library = ctypes.CDLL(str(Path(logplast.__file__).parent / "files/liblogplast.so"))
    outputs = [np.empty_like(old.array), np.empty((7, 11, *one)), np.empty((7, 11, *one, *one))]
    arrays = [HILL.props, fortran(f, 2), old.array, *outputs, np.empty(77, np.intc)]
    props, gradient, before, after, their_stress, their_tangent, status = (
        ctypes.c_void_p(it.ctypes.data) for it in arrays
    )
    sizes = len(PROPS), flag, ctypes.c_size_t(77), 16, ctypes.c_double(1)
    assert (
        library.logplast_batch(props, *sizes, gradient, None, before, after, their_stress, their_tangent, None, status)
        == 0
    )
    assert_array_equal(state, outputs[0])
    assert_array_equal(stress, fortran(outputs[1], len(one)))
    assert_array_equal(tangent, fortran(outputs[2], 2 * len(one)))


def test_the_tangents_indices_are_those_of_p_and_f():
    f, old = gradients(), HILL.update(gradients(seed=2)).state
    changes = 1e-7 * np.eye(9).reshape(3, 3, 3, 3)
    states = np.broadcast_to(old, (3, 3, 16))
    above, below = (HILL.update(f + sign * changes, states, measure="first_piola").stress for sign in (1, -1))
    expected = ((above - below) / 2e-7).transpose(2, 3, 0, 1)
    assert_allclose(HILL.update(f, old, measure="first_piola").tangent, expected, atol=0.05)


def test_the_parts_of_the_state():
    shear = np.array([[1, 1e-3, 0], [0, 1, 0], [0, 0, 1]])
    rigid = Material([101, 2e9, 0.3, 301, 3.0, 0, 401, 900, 0])
    state = rigid.update(shear).state
    assert_allclose(state.gamma, 1e-3 / np.sqrt(3), 1e-5)
    assert_allclose(state.backstresses[0, 3], 900 * 1e-3 / 3, 1e-5)
    elastic = shear @ np.linalg.inv(state.plastic_gradient)
    assert_allclose(elastic.T @ elastic, np.eye(3), atol=1e-8)
    assert state["x1_12"] == state.backstresses[0, 3]
    with pytest.raises(KeyError, match="GAMMA"):
        state["PEEQ"]


@pytest.mark.parametrize("measure", ["cauchy", "first_piola"])
@pytest.mark.parametrize(("variant", "plane_stress"), [([], False), ([802], False), ([], True)])
def test_axes_at_each_point_are_block_701(measure, variant, plane_stress):
    q = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3, 3)))[0]
    if plane_stress:
        q = np.array([[[np.cos(a), -np.sin(a), 0], [np.sin(a), np.cos(a), 0], [0, 0, 1]] for a in (0.3, 1, 2)])
    f, options = gradients(2, 3), {"measure": measure, "plane_stress": plane_stress}
    material = Material(PROPS + variant)
    ours = material.update(f[1], material.update(f[0], axes=q, **options).state, axes=q, **options)
    for at in range(3):
        turned = Material([*PROPS, *variant, 701, *q[at, :, 0], *q[at, :, 1]])
        expected = turned.update(f[1, at], turned.update(f[0, at], **options).state, **options)
        assert_allclose(ours.stress[at], expected.stress, atol=1e-7)
        assert_allclose(ours.tangent[at], expected.tangent, atol=1e-4)


def test_axes_in_single_precision_make_no_stress():
    q = np.linalg.qr(gradients(seed=5) * 50 - 49 * np.eye(3))[0].astype(np.float32)
    assert np.abs(HILL.update(np.eye(3), axes=q).stress).max() < 1e-9


def test_any_dtype_stride_and_leading_shape():
    f = gradients(4, 6).astype(np.float32)
    expected = HILL.update(f.astype(float))
    for same in [f, f.tolist(), np.asfortranarray(f), f.astype(">f8"), np.repeat(f, 2, axis=1)[:, ::2]]:
        assert_array_equal(HILL.update(same).stress, expected.stress)
    assert HILL.update(np.eye(3, dtype=int)).stress.shape == (6,)
    assert HILL.update(np.empty((0, 5, 3, 3))).tangent.shape == (0, 5, 6, 6)
    assert HILL.update(f, tangent=False).tangent.size == 0


def test_it_writes_into_the_callers_arrays():
    first, second = gradients(2, 40)
    start = HILL.update(first)
    expected = HILL.update(second, start.state)
    strided = (np.zeros((6, 40)).T, np.zeros((40, 6, 6), np.float32), np.zeros((40, 32))[:, ::2])
    for out in [strided, HILL.update(first), start]:
        response = HILL.update(second, start.state, out=out)
        assert response.stress is out[0]
        for given, wanted in zip(out, expected, strict=True):
            assert_allclose(given, wanted, 1e-7 if np.asarray(given).dtype == np.float32 else 0)


def test_temperatures_lengths_and_time_reach_each_point():
    material = Material([101, 2e5, 0.3, 301, 400, 0, 511, 1, 1000, 0, 502, 0.1, 1e-3, 802])
    shear = np.tile([[1, 0.1, 0], [0, 1, 0], [0, 0, 1]], (70, 2, 1, 1))
    temperature = np.linspace(0, 900, 70)[:, None]
    stress, _, state = material.update(shear, temperature=temperature, duration=0.5)
    assert_allclose(
        stress[..., 3] * np.sqrt(3), 400 * (1 - temperature / 1000) * (1 + 0.1 * np.log(state.gamma / 5e-4))
    )

    failing, lengths = (
        Material([101, 2e5, 0.3, 301, 400, 0, 651, 1, 0.01, 0, 661, 1, 802]),
        np.linspace(1, 2, 70)[:, None],
    )
    before = failing.update(shear, length=lengths).state
    after = failing.update(2 * shear - np.eye(3), before, length=lengths).state
    assert_allclose(after["damage"] - before["damage"], lengths * (after.gamma - before.gamma))


def test_a_failed_point_is_never_passed_over():
    f = gradients(3, 20)
    good = HILL.update(f)
    f[2, 13], f[2, 17, 0, 0] = -np.eye(3), np.nan
    with pytest.raises(PointsFailed, match=r"2 of 60 points, first the one at \(2, 13\)") as caught:
        HILL.update(f)
    error = pickle.loads(pickle.dumps(caught.value))
    assert np.isnan(error.response.stress[error.failed]).all() and not error.response.state.array[error.failed].any()
    assert_array_equal(error.response.stress[~error.failed], good.stress[~error.failed])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"gradient": np.zeros((3, 3, 5))}, r"gradient has the shape \(3, 3, 5\)"),
        ({"gradient": gradients(5) + 0j}, "gradient must hold real numbers"),
        ({"gradient": [[1, 0], [1]]}, "gradient is no array"),
        ({"gradient": np.ma.masked_less(gradients(5), 0)}, "gradient has masked"),
        ({"state": np.zeros((5, 10))}, r"state has the shape \(5, 10\), but these points need \(5, 16\)"),
        ({"state": np.full((5, 16), -1.0)}, "5 of 5 points.*no update can have written"),
        ({"state": Material([101, 1, 0, 301, 1, 0, 651, 1, 1, 0, 661, 1]).new_state(5)}, "state has the variables"),
        ({"temperature": np.zeros(4)}, "temperature has the shape"),
        ({"measure": "second_piola"}, "measure is"),
        ({"axes": 2 * np.eye(3)}, "orthonormal"),
        ({"out": (np.empty((5, 6)), np.empty((5, 36)), np.empty((5, 16)))}, "out's tangent has the shape"),
        ({"out": (np.empty((5, 6), int), np.empty((5, 6, 6)), np.empty((5, 16)))}, "out's stress must be"),
        ({"out": (np.empty((5, 6)), np.empty((5, 6, 6)), np.empty((5, 16), "f4"))}, "must hold doubles"),
    ],
)
def test_a_wrong_argument_is_named(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        HILL.update(**{"gradient": gradients(5), **arguments})


@pytest.mark.parametrize(
    ("laws", "cause"),
    [([502, 0.1, 1], "duration"), ([511, 1, 900, 0], "temperature"), ([651, 1, 1, 0, 661, 1], "length")],
)
def test_nothing_that_a_law_needs_is_made_up(laws, cause):
    with pytest.raises(ValueError, match=cause):
        Material([101, 2e5, 0.3, 301, 400, 0, *laws]).update(np.eye(3))


def test_other_threads_run_meanwhile():
    """The other thread sees the first point written and the last not yet, which it cannot while the GIL is held."""
    f = gradients(300_000)
    out = HILL.update(f, tangent=False)
    out.stress[...] = np.inf
    worker = threading.Thread(target=HILL.update, args=[f], kwargs={"tangent": False, "out": out})
    worker.start()
    is_seen = False
    while worker.is_alive() and not is_seen:
        is_seen = np.isfinite(out.stress[0, 0]) and np.isinf(out.stress[-1, 0])
    worker.join()
    assert is_seen
