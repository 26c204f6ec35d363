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
"""

import math
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import columns
from ._material import Material
from ._messages import noted

__all__ = ["Fit", "cyclic", "johnson_cook", "tension", "yield_surface"]

Curve = tuple[ArrayLike, ArrayLike] | str | os.PathLike[str]


class Fit(NamedTuple):
    """A material, and what the command would have said of it. Its warnings are also given as `Note`s."""

    material: Material
    report: str


def tension(*curves: Curve, **options: object) -> Fit:
    """E and a hardening law, from tension tests."""
    return noted(_fit("tension", map(_curve, curves), options))


def cyclic(*curves: Curve, **options: object) -> Fit:
    """E, Voce's law and backstresses, from cycles that start in the virgin state."""
    return noted(_fit("cyclic", map(_curve, curves), options))


def johnson_cook(*curves: Curve, rates: ArrayLike, temperatures: ArrayLike, **options: object) -> Fit:
    """Johnson and Cook's law, from tension tests with a rate and a temperature each."""
    return noted(_fit("johnson-cook", map(_curve, curves), {"rates": rates, "temperatures": temperatures, **options}))


def yield_surface(
    angle: Sequence[float | str], *, stress: ArrayLike = math.nan, r: ArrayLike = math.nan, **options: object
) -> Fit:
    """A sheet's surface, from tests at angles in degrees or "biaxial". NaN stands for what was not measured."""
    measured = columns({"angle": np.zeros(len(angle)), "stress": stress, "r": r})
    cells = [["" if math.isnan(it) else repr(it) for it in measured[name].tolist()] for name in ("stress", "r")]
    rows = (",".join(row) for row in zip(map(str, angle), *cells, strict=True))
    return noted(_fit("yield", ["\n".join(["angle,stress,r", *rows])], options))


def _curve(curve: Curve) -> str | Path:
    if isinstance(curve, str | os.PathLike):
        return Path(curve)
    if len(curve) != 2:
        raise ValueError("a curve is a path, or a pair of arrays (strain, stress)")
    strain, stress = (column.tolist() for column in columns({"strain": curve[0], "stress": curve[1]}).values())
    return "\n".join(["strain,stress", *(f"{x!r},{y!r}" for x, y in zip(strain, stress, strict=True))])


def _fit(kind: str, tables: Iterable[str | Path], options: dict[str, object]) -> tuple[Fit, list[str]]:
    """The command reads files, so a table that is text passes through one."""
    with tempfile.TemporaryDirectory() as folder:

        def file(name: str, text: str) -> str:
            Path(folder, name).write_text(text, encoding="utf-8")
            return str(Path(folder, name))

        arguments = [kind]
        for name, value in options.items():
            option = f"--{name.replace('_', '-')}"
            if isinstance(value, Material):
                arguments.append(f"{option}={file('base.toml', value.card('toml'))}")
            elif isinstance(value, Mapping):
                arguments += [f"{option}={key}={entry}" for key, entry in value.items()]
            elif isinstance(value, bool | np.bool_):
                arguments += [option] * bool(value)
            elif value is not None:
                arguments.append(f"{option}={','.join(map(str, np.ravel(np.array(value)).tolist()))}")
        files = [str(it) if isinstance(it, Path) else file(f"data {n}", it) for n, it in enumerate(tables, 1)]
        try:
            native, lines = _native.Material.fit([*arguments, "--", *files])
        except ValueError as error:
            raise ValueError(str(error).replace(folder + os.sep, "")) from None
    fit = Fit(Material(*native.parts()), "\n".join(lines))
    return fit, [line for line in lines if line.startswith("warning: ")]
