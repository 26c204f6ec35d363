"""The error of an increment in which a material creeps."""

import numpy as np
from mpi4py import MPI

from ._solid import Solid

# Of the largest elastic strain.
TOLERANCE = 2e-3


class CreepError:
    """Backward Euler takes an increment's last rate for all of it, so γ is off by about ½ Δt times the rate's change."""

    def __init__(self, solid: Solid) -> None:
        given, regions = solid._materials.given, solid._materials.regions
        creeps = np.array([it._native.creeps() for it in given])
        self._solid, self._any_creeps, self._creeping = solid, creeps.any(), creeps[regions]
        self._moduli = np.array([it._native.stiffness() for it in given])[regions]
        self.rates = np.zeros(solid.state.gamma.shape)

    def _new_rates(self, duration: float) -> np.ndarray:
        return (self._solid._trial.gamma - self._solid.state.gamma) / duration

    def over_allowed(self, duration: float) -> float:
        """Of the solid's last update."""
        if not self._any_creeps:
            return 0.0
        solid, cells = self._solid, self._creeping
        error = 0.5 * duration * np.abs(self._new_rates(duration) - self.rates)[cells]
        strain = np.abs(solid._points.stored(solid.stress)[cells]) / self._moduli[cells, None, None, None]
        worst, largest = (solid.mesh.comm.allreduce(float(it.max(initial=0)), MPI.MAX) for it in (error, strain))
        # The floor lets a body relax to nothing.
        return float(worst / (TOLERANCE * max(largest, 1e-6)))

    def accept(self, duration: float) -> None:
        self.rates[...] = self._new_rates(duration)
