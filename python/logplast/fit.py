"""The fits of `logplast fit`, on arrays or on a testing machine's files.

A curve is a pair of arrays (strain, stress), or a path. Each option of the command is a keyword: `law="voce"`,
`measure="true"`, `young=2e5`, `gauge_length=50`, `fix={"H": 0}`, `base=` a `Material`, `interrupted=True`.

>>> import numpy as np
>>> gamma = np.linspace(0, 0.1, 200)
>>> stress = np.r_[np.linspace(0, 290, 30), 300 + 2000 * gamma]
>>> strain = np.r_[np.zeros(30), gamma] + stress / 2e5
>>> fitted = tension((strain, stress), measure="true", poisson=0.3, interrupted=True)
>>> " ".join(f"{constant:.3g}" for constant in fitted.material.props)
'101 2e+05 0.3 301 300 2e+03'
>>> fitted.names, f"{np.abs(fitted.residuals['residual']).max():.2f}"
(('E', 'k0', 'H'), '0.00')
"""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Array, columns
from ._material import Material
from ._messages import noted

__all__ = ["Fit", "creep", "cyclic", "job", "johnson_cook", "rates", "tension", "yield_surface"]

Curve = tuple[ArrayLike, ArrayLike] | str | os.PathLike[str]


class _Pair(NamedTuple):
    material: Material
    report: str


class Fit(_Pair):
    """A material, and what the command would have said of it. Its warnings are also given as `Note`s.

    `constants` and their standard `errors` are in the order of `names`; a constant that was held has the error 0.
    `residuals` has the columns of the command's file of that name.
    """

    names: tuple[str, ...]
    constants: Array
    errors: Array
    residuals: dict[str, NDArray[Any]]


def tension(*curves: Curve, **options: object) -> Fit:
    """E and a hardening law, from tension tests."""
    return noted(_fit("tension", map(_curve, curves), options))


def cyclic(*curves: Curve, **options: object) -> Fit:
    """E with Chaboche's law, or with `law="yoshida-uemori"`, from cycles that start in the virgin state."""
    return noted(_fit("cyclic", map(_curve, curves), options))


def johnson_cook(*curves: Curve, rates: ArrayLike, temperatures: ArrayLike, **options: object) -> Fit:
    """Johnson and Cook's law, from tension tests with a rate and a temperature each."""
    return noted(_fit("johnson-cook", map(_curve, curves), {"rates": rates, "temperatures": temperatures, **options}))


def rates(*curves: Curve, rates: ArrayLike, **options: object) -> Fit:
    """A hardening table for each rate, from tension tests with a rate each."""
    return noted(_fit("rates", map(_curve, curves), {"rates": rates, **options}))


def creep(*tests: Mapping[str, ArrayLike] | str | os.PathLike[str], **options: object) -> Fit:
    """A law of creep. A test is a path, or has the columns `time` and `strain`, `creep_strain` or `stress`."""
    inputs = [
        {name: column.tolist() for name, column in columns(dict(test)).items()} if isinstance(test, Mapping) else test
        for test in tests
    ]
    return noted(_fit("creep", inputs, options))


def yield_surface(
    angle: Sequence[float | str], *, stress: ArrayLike = math.nan, r: ArrayLike = math.nan, **options: object
) -> Fit:
    """A sheet's surface, from tests at angles in degrees, or named as "biaxial" or "shear". NaN is not measured."""
    measured = columns({"angle": np.zeros(len(angle)), "stress": stress, "r": r})
    rows = zip(map(str, angle), measured["stress"].tolist(), measured["r"].tolist(), strict=True)
    return noted(_fit("yield", rows, options))


def job(plan: str | os.PathLike[str], **options: object) -> Fit:
    """Any constants, so that CalculiX decks give measured curves. `plan` is the TOML file of `logplast fit job`."""
    return noted(_fit("job", [plan], options))


def _curve(curve: Curve) -> object:
    if isinstance(curve, str | os.PathLike):
        return curve
    if len(curve) != 2:
        raise ValueError("a curve is a path, or a pair of arrays (strain, stress)")
    return tuple(column.tolist() for column in columns({"strain": curve[0], "stress": curve[1]}).values())


def _keyword(value: object) -> object:
    if isinstance(value, Material):
        return value._native
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    entries = np.ravel(np.array(value)).tolist()
    return entries[0] if len(entries) == 1 else entries


def _fit(kind: str, inputs: Iterable[object], options: dict[str, object]) -> tuple[Fit, list[str]]:
    keywords = {name: _keyword(value) for name, value in options.items()}
    (native, constants, residuals), lines = _native.fit(kind, list(inputs), keywords)
    fit = Fit(Material(*native.parts()), "\n".join(lines))
    fit.names = tuple(constant[0] for constant in constants)
    fit.constants, fit.errors = np.reshape([constant[1:] for constant in constants], (-1, 2)).T
    fit.residuals = {name: np.asarray(column) for name, column in residuals.items()}
    return fit, [line for line in lines if line.startswith("warning: ")]
