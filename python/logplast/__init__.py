"""Large-strain anisotropic plasticity on NumPy arrays.

>>> import numpy as np, logplast
>>> steel = logplast.Material.from_laws(
...     isotropic_elasticity={"E": 206900, "nu": 0.29}, linear_hardening={"k0": 450, "H": 0}
... )
>>> stress, tangent, state = steel.update([[1, 0.01, 0], [0, 1, 0], [0, 0, 1]])
>>> print(f"{stress[3] * np.sqrt(3):.0f}")
450

`logplast.felupe` and `logplast.fenicsx` make it the material of those finite element codes.
"""

from . import fit
from ._material import Material
from ._messages import Note
from ._native import __version__
from ._state import State
from ._update import PointsFailed, Response

__all__ = ["Material", "Note", "PointsFailed", "Response", "State", "__version__", "fit"]
