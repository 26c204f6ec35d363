"""`Material.update` against the C batch of the same wheel, for 1e5 plastic points with orthotropic Hill steel."""

import ctypes
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

import logplast

POINTS = 100_000
ELASTIC = [102, 210e3, 190e3, 200e3, 0.28, 0.3, 0.32, 76e3, 80e3, 72e3]
STEEL = logplast.Material([*ELASTIC, 202, 1, 0.9, 1.1, 0.8, 1.2, 0.95, 302, 450, 265, 16.93, 129.24])


def best_times(works: list[Callable[[], object]]) -> list[float]:
    """In turns, so that a change of clock speed hits all alike."""
    times = np.empty((30, len(works)))
    for place in np.ndindex(times.shape):
        started = time.perf_counter()
        works[place[1]]()
        times[place] = time.perf_counter() - started
    return [float(it) for it in times.min(axis=0)]


def row(measure: Literal["cauchy", "first_piola"], tangent: bool) -> str:
    change = 0.003 * np.random.default_rng(1).normal(size=(POINTS, 3, 3))
    f, old = np.eye(3) + 2 * change, STEEL.update(np.eye(3) + change).state
    update = partial(STEEL.update, f, old, measure=measure, tangent=tangent)
    out, status = update(), np.empty(POINTS, np.intc)
    arrays: list[NDArray[Any] | None] = [
        STEEL.props,
        f.swapaxes(1, 2).copy(),
        None,
        old.array,
        out.state.array,
        out.stress,
    ]
    arrays += [out.tangent if tangent else None, None, status]
    props, *rest = (None if it is None else ctypes.c_void_p(it.ctypes.data) for it in arrays)
    sizes = len(STEEL.props), int(measure == "first_piola"), ctypes.c_size_t(POINTS), len(old.names), ctypes.c_double(1)
    batch = partial(
        ctypes.CDLL(str(Path(logplast.__file__).parent / "files/liblogplast.so")).logplast_batch, props, *sizes, *rest
    )
    assert batch() == 0
    c, reusing, fresh = best_times([batch, partial(update, out=out), update])
    return f"| {measure}{'' if tangent else ', stress only'} | {c / POINTS * 1e9:.0f} | {reusing / c:.2f} | {fresh / c:.2f} |"


def axes_ratio() -> float:
    """With axes for each point, over the same update without."""
    change = 0.003 * np.random.default_rng(1).normal(size=(POINTS, 3, 3))
    axes = np.linalg.qr(change).Q
    axes[..., 2] = np.cross(axes[..., 0], axes[..., 1])
    f, works = np.eye(3) + 2 * change, list[Callable[[], object]]()
    for own in (axes, None):
        update = partial(STEEL.update, f, STEEL.update(np.eye(3) + change, axes=own).state, axes=own)
        works.append(partial(update, out=update()))
    with_axes, without = best_times(works)
    return with_axes / without


print("| 1e5 points | C batch, ns a point | Ratio with `out` | Ratio with new arrays |\n|---|---|---|---|")
print(row("cauchy", True), row("cauchy", False), row("first_piola", True), sep="\n")
print(f"\nAxes for each point take {axes_ratio():.2f} times as long.")
