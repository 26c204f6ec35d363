"""A material, and all that can be asked of one."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, columns, real
from ._messages import noted
from ._state import State, turned
from ._update import Response, update

Law = Mapping[str, Any]


class Curve(dict[str, Array]):
    """Columns by name. `state` has each row's whole state, in the basis of the material and not of a turned test."""

    state: State


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(str(key))} = {_toml(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, np.ndarray | np.generic):
        return _toml(value.tolist() if value.dtype.kind != "f" else value.astype(float).tolist())
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return repr(value) if is_number else json.dumps(str(value), ensure_ascii=False)


class Material:
    """A checked material, from PROPS: blocks that are each a tag followed by its values. It never changes.

    >>> Material([101, 206900, 0.29, 301, 450, 100], name="steel")
    Material.from_laws(
        name='steel',
        isotropic_elasticity={'E': 206900.0, 'nu': 0.29},
        linear_hardening={'k0': 450.0, 'H': 100.0},
    )
    >>> Material([101, 206900, 0.5])
    Traceback (most recent call last):
    ValueError: block 101 (isotropic elasticity): nu is 0.5, but must be above -1 and below 0.5
    """

    def __init__(self, props: ArrayLike, name: str = "material", source: str = "") -> None:
        numbers = real("props", props)
        if numbers.ndim != 1:
            raise ValueError(f"props has the shape {numbers.shape}, but must be one row of numbers")
        self._native = _native.Material(numbers.tolist(), name, source)

    @classmethod
    def from_file(cls, path: str | PathLike[str], name: str | None = None) -> Material:
        """From a material file, or from a deck: its only logplast material, or the one named."""
        return cls(*noted(_native.Material.load(path, name)).parts())

    @classmethod
    def from_laws(cls, name: str = "material", **laws: Law | Sequence[Law]) -> Material:
        """From laws and constants with the names of a material file. A law that repeats is a list.

        >>> hot = Material.from_laws(
        ...     isotropic_elasticity={"E": 2e5, "nu": 0.3},
        ...     backstress=[{"C": 6e4, "b": 600}, {"C": 4e3, "b": 30}],
        ...     temperature=[
        ...         {"theta": 20, "hardening_table": {"points": [[400, 0], [600, 0.2]]}},
        ...         {"theta": 600, "hardening_table": {"points": [[150, 0]]}},
        ...     ],
        ... )
        >>> len(hot.props)
        23
        """
        text = "\n".join(f"{_toml(key)} = {_toml(value)}" for key, value in {"name": name, **laws}.items())
        try:
            return cls(*noted(_native.Material.parse(text)).parts())
        except ValueError as error:
            raise ValueError(re.sub(r"^laws(:\d+)?: ", "", str(error))) from None

    @property
    def props(self) -> Array:
        """A copy of its PROPS."""
        return np.array(self._native.parts()[0])

    @property
    def name(self) -> str:
        """The name on its cards."""
        return self._native.parts()[1]

    @property
    def constants(self) -> dict[str, float]:
        """By name. A law that repeats is counted from 1, as in "backstress.2.C", and so are a table's values."""
        props = self._native.parts()[0]
        return {name: props[place] for name, place in self._native.constants()}

    def replace(self, constants: Mapping[str, float]) -> Material:
        """A material with other values for some of these `constants`.

        >>> steel = Material([101, 206900, 0.29, 301, 450, 100])
        >>> steel.replace({"linear_hardening.H": 250}).constants["linear_hardening.H"]
        250.0
        """
        (props, *labels), places = self._native.parts(), dict(self._native.constants())
        for name, value in constants.items():
            if name not in places:
                raise KeyError(f"the material has no constant {name!r}, only {', '.join(places)}")
            props[places[name]] = value
        return Material(props, *labels)

    def new_state(self, shape: int | Sequence[int] = (), *, plane_stress: bool = False) -> State:
        """The virgin state of so many points."""
        names = tuple(self._native.state_names(plane_stress))
        return State(np.zeros((*np.broadcast_shapes(shape), len(names))), names)

    def update(
        self,
        gradient: ArrayLike,
        state: State | ArrayLike | None = None,
        *,
        measure: Literal["cauchy", "first_piola"] = "cauchy",
        tangent: bool = True,
        duration: float | None = None,
        time: float | None = None,
        temperature: ArrayLike | None = None,
        length: ArrayLike | None = None,
        axes: ArrayLike | None = None,
        plane_stress: bool = False,
        out: Response | None = None,
    ) -> Response:
        """Takes points from `state`, or from the virgin state, to F[..., i, j]. Other threads run meanwhile.

        Args:
            measure: "cauchy" gives the stress (..., 6) in the order 11 22 33 12 13 23, and Abaqus's DDSDDE
                (..., 6, 6). "first_piola" gives P[..., i, j], and dPij/dFkl at [..., i, j, k, l].
            duration, time: the increment's length, and the total time at its end, for rate laws and creep.
            temperature, length: the temperature at the end and the element's length, for all points or for each.
            axes: (..., 3, 3), with the material axes as columns. The state is then kept in those axes.
            plane_stress: σ33 = 0. The third row and column of F are ignored.
            out: a stress, a tangent and a state to write into, such as an earlier response.

        Raises:
            PointsFailed: if any point cannot do the increment.

        >>> steel = Material([101, 206900, 0.29, 301, 450, 0])
        >>> f = np.tile(np.eye(3), (5, 8, 1, 1))
        >>> f[..., 0, 1] = 0.02
        >>> stress, tangent, state = steel.update(f, measure="first_piola")
        >>> tangent.shape, f"{state.gamma.max():.4f}"
        ((5, 8, 3, 3, 3, 3), '0.0097')
        """
        if duration is None and self._native.is_rate_dependent():
            raise ValueError("the material depends on the rate, so give the increment's duration")
        options = {
            "plane_stress": bool(plane_stress),
            "duration": 1.0 if duration is None else float(duration),
            "time": math.nan if time is None else float(time),
        }
        fields = {"temperature": temperature, "length": length}
        return update(self._native, gradient, state, measure, tangent, fields, axes, options, out)

    def run(
        self,
        *,
        length: float | None = None,
        steps: int | None = None,
        angle: float = 0.0,
        state: State | ArrayLike | None = None,
        **history: ArrayLike,
    ) -> Curve:
        """Drives one point along a history, as `logplast run --history` does, and gives the same columns.

        Prescribe logarithmic strains `e11` … `e23` and Cauchy stresses `s11` … `s23`, or `F11` … `F33`, with `time`
        and `temperature`. A component that is not named has no stress.

        Args:
            steps: so many equal increments from each row to the next. Otherwise increments are sized by their error.
            angle: from the material's x axis to the test's, about z, in degrees.
            state: of one point, such as an earlier curve's `state[-1]`. The point starts unloaded, with the strain that
                this state has left, and goes to the first row in no time.

        >>> curve = Material([101, 2e5, 0.3, 301, 300, 1000, 802]).run(e11=[0, 0.01, 0.102])
        >>> curve["s11"].round(3), curve["gamma"].round(4)
        (array([  0.   , 308.458, 400.   ]), array([0.    , 0.0085, 0.1   ]))
        """
        given = [(name, column.tolist()) for name, column in columns(history).items()]
        names = self.new_state(plane_stress=self._native.needs_plane_stress()).names
        start = None if state is None else State(real("state", state), getattr(state, "names", names))
        if start is not None and (start.names != names or start.array.shape != (len(names),)):
            raise ValueError(f"state must be that of one point, with the variables {names}")
        numbers = None if start is None else turned(start, -angle).array.tolist()
        named, states = noted(self._native.run(given, length, steps, angle, numbers))
        curve = Curve((name, np.array(column)) for name, column in named)
        curve.state = turned(State(np.array(states), names), angle)
        return curve

    def forming_limits(
        self,
        *,
        imperfection: float | None = None,
        plane_strain_limit: float | None = None,
        rate: float | None = None,
        temperature: float | None = None,
    ) -> dict[str, Array]:
        """The columns of `logplast flc`: the `minor` and `major` strains at which a sheet necks, and the `angle`.

        >>> limits = Material([101, 2e5, 0.3, 303, 550, 0.005, 0.22]).forming_limits(imperfection=0.01)
        >>> f"{limits['major'].min():.2f}"
        '0.16'
        """
        if imperfection is not None and plane_strain_limit is not None:
            raise ValueError("plane_strain_limit sets the imperfection, so give only one of them")
        limits = noted(self._native.forming_limits([imperfection, plane_strain_limit, rate, temperature]))
        return dict(zip(["minor", "major", "angle"], np.array(limits).T, strict=True))

    def card(
        self,
        host: Literal["calculix", "abaqus", "explicit", "elmer", "kratos", "c", "fortran", "toml"],
        *,
        plane_stress: bool = False,
    ) -> str:
        """What `logplast card` prints. "toml" is a material file.

        >>> print(Material([101, 2e5, 0.3], "steel").card("calculix").splitlines()[0])
        *MATERIAL,NAME=@LOGPLAST_CCX@STEEL
        """
        return noted(self._native.card(host, plane_stress))

    def _laws(self) -> dict[str, Any]:
        laws: dict[str, Any] = {}
        section = laws
        for law, names, values in self._native.blocks():
            constants: dict[str, Any] = dict(zip(names, values, strict=False))
            if constants.pop("count", None) is not None:
                constants["points"] = np.reshape(values[len(names) :], (-1, 2)).tolist()
            if law == "temperature":
                section = constants
                laws.setdefault(law, []).append(section)
            elif law in section:
                section[law] = [*(section[law] if isinstance(section[law], list) else [section[law]]), constants]
            else:
                section[law] = constants
        return laws

    def __repr__(self) -> str:
        lines = (f"    {key}={value!r},\n" for key, value in {"name": self.name, **self._laws()}.items())
        return f"Material.from_laws(\n{''.join(lines)})"

    def __reduce__(self) -> tuple[type[Material], tuple[list[float], str, str]]:
        return Material, self._native.parts()

    def __eq__(self, other: object) -> bool:
        """Whether the PROPS are the same."""
        return isinstance(other, Material) and np.array_equal(self.props, other.props)

    def __hash__(self) -> int:
        return hash(tuple(self.props))
