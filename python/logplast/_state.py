"""The state of an array of points."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arrays import Array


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

    def __getitem__(self, name: str) -> Array:
        """A view of one variable, in any letter case."""
        if not isinstance(name, str) or name.upper() not in self.names:
            raise KeyError(f"the state has no {name!r}, only {', '.join(self.names)}")
        return self.array[..., self.names.index(name.upper())]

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
