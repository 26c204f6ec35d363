"""A logplast material in FEniCSx 0.11, on any number of MPI ranks.

`Solid` is the material at the quadrature points, with its forms; use it alone in a solver of your own. `Analysis`
takes it through time by Newton's method. All ranks must make the same calls, and get the same exceptions.
"""

from ._analysis import Analysis, Increment
from ._solid import Cutback, Solid

__all__ = ["Analysis", "Cutback", "Increment", "Solid"]
