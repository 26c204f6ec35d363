"""The state of an array of points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from types import EllipsisType
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arrays import Array

Index = int | slice | EllipsisType | list[int] | tuple[Any, ...] | NDArray[Any]


@dataclass(frozen=True, eq=False)
class State:
    """The state variables of each point, along the last axis of `array`. All zeros is the virgin state.

    >>> from logplast import Material
    >>> state = Material([101, 2e5, 0.3, 301, 300, 0, 401, 1000, 0]).new_state((4, 8))
    >>> state.array.shape, state["X1_12"].shape, state.backstresses.shape
    ((4, 8, 16), (4, 8), (4, 8, 1, 6))
    """

    array: Array
    names: tuple[str, ...]

    @property
    def shape(self) -> tuple[int, ...]:
        """Of the points."""
        return self.array.shape[:-1]

    @overload
    def __getitem__(self, key: str) -> Array: ...
    @overload
    def __getitem__(self, key: Index) -> State: ...
    def __getitem__(self, key: str | Index) -> Array | State:
        """A view of one variable, in any letter case; or the state of some points, as NumPy picks them."""
        if not isinstance(key, str):
            return State(self.array[self._of_points(key)], self.names)
        if key.upper() not in self.names:
            raise KeyError(f"the state has no {key!r}, only {', '.join(self.names)}")
        return self.array[..., self.names.index(key.upper())]

    def __setitem__(self, key: str | Index, value: State | ArrayLike) -> None:
        if isinstance(value, State) and value.names != self.names:
            raise ValueError(f"that state has the variables {value.names}, and this one {self.names}")
        if isinstance(key, str):
            self[key][...] = value
        else:
            self.array[self._of_points(key)] = value

    def _of_points(self, key: Index) -> tuple[Any, ...]:
        return (*(key if isinstance(key, tuple) else (key,)), slice(None))

    def copy(self) -> State:
        """With an array of its own."""
        return State(self.array.copy(), self.names)

    __copy__ = copy

    def broadcast_to(self, shape: int | Sequence[int]) -> State:
        """A copy for so many points, by NumPy's rules."""
        return State(np.broadcast_to(self.array, (*np.broadcast_shapes(shape), len(self.names))).copy(), self.names)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.array, dtype) if copy else np.asarray(self.array, dtype)

    @property
    def gamma(self) -> Array:
        """The equivalent plastic strain."""
        return self["GAMMA"]

    @property
    def plastic_gradient(self) -> Array:
        """Fp, with the shape (..., 3, 3). After an update with `axes`, its components are in those axes."""
        entries = [[self[f"FPINV_{i}{j}"] for j in "123"] for i in "123"]
        return np.asarray(np.linalg.inv(np.moveaxis(np.array(entries), (0, 1), (-2, -1)) + np.eye(3)), np.float64)

    @property
    def backstresses(self) -> Array:
        """The components 11 22 33 12 13 23 of each, in the material axes."""
        places = [place for place, name in enumerate(self.names) if name[0] == "X"]
        return self.array[..., places].reshape(*self.array.shape[:-1], len(places) // 6, 6)


def turned(state: State, degrees: float) -> State:
    """The same state after its body has turned about z. Backstresses are kept in the material axes, and stay."""
    cos, sin, state = np.cos(np.radians(degrees)), np.sin(np.radians(degrees)), state.copy()
    turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    for first, on_both_sides in [("FPINV_11", True), ("AXIS1_1", False)]:
        if degrees and first in state.names:
            entries = state.array[..., state.names.index(first) :][..., :9]
            transposed = entries.reshape(*state.shape, 3, 3) @ turn.T
            entries[...] = (turn @ transposed if on_both_sides else transposed).reshape(entries.shape)
    return state
