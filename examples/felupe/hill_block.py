"""Pulls a clamped block of Hill steel in FElupe, with logplast's batch call as the material.

cargo build --release && pip install felupe && python hill_block.py [path/to/liblogplast.so]
"""

import ctypes
import sys
from pathlib import Path

import felupe as fem
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

PROPS = [
    *(102, 210e3, 190e3, 200e3, 0.28, 0.3, 0.32, 76e3, 80e3, 72e3),  # orthotropic elasticity
    *(202, 1, 0.9, 1.1, 0.8, 1.2, 0.95),  # Hill
    *(302, 450, 265, 16.93, 129.24),  # Voce
    *(701, 2, 1, 0.5, -1, 2, 0.3),  # material axes
]
FIRST_PIOLA = 1


class Logplast:
    """FElupe's two callbacks. Its arrays have the point last; logplast's have it first, in Fortran's order."""

    def __init__(self, library: Path, props: list[float]) -> None:
        self.library = ctypes.CDLL(str(library))
        self.props = np.array(props, dtype=np.float64)
        integer, pointer = ctypes.c_int, ctypes.c_void_p
        self.library.logplast_nstatv.argtypes = [pointer, integer, integer]
        self.library.logplast_batch.argtypes = [pointer, integer, integer, ctypes.c_size_t, integer, ctypes.c_double]
        self.library.logplast_batch.argtypes += [pointer] * 8
        self.nstatv: int = self.library.logplast_nstatv(self.props.ctypes.data, len(props), 0)
        if self.nstatv < 0:
            raise ValueError("logplast refused the constants")

    def update(self, gradient: Array, old: Array) -> tuple[Array, Array, Array]:
        """P, the new state and dP/dF."""
        points = gradient.shape[2:]
        gradient, old = np.asfortranarray(gradient), np.asfortranarray(old)
        stress, new, tangent = np.empty_like(gradient), np.empty_like(old), np.empty((3, 3, 3, 3, *points), order="F")
        status = np.empty(points, dtype=np.intc)
        worst = self.library.logplast_batch(
            *(self.props.ctypes.data, self.props.size, FIRST_PIOLA, status.size, self.nstatv, 1.0),
            *(gradient.ctypes.data, None, old.ctypes.data, new.ctypes.data),
            *(stress.ctypes.data, tangent.ctypes.data, None, status.ctypes.data),
        )
        if worst != 0:
            raise ArithmeticError(f"logplast returned status {worst}")
        return stress, new, tangent

    def stress(self, x: list[Array]) -> list[Array]:
        return list(self.update(x[0], x[-1])[:2])

    def elasticity(self, x: list[Array]) -> list[Array]:
        return [self.update(x[0], x[-1])[2]]


def main() -> None:
    built = Path(__file__).resolve().parents[2] / "target/release/liblogplast.so"
    material = Logplast(Path(sys.argv[1]) if len(sys.argv) > 1 else built, PROPS)

    region = fem.RegionHexahedron(fem.Cube(b=(6, 2, 2), n=(7, 3, 3)))
    field = fem.FieldContainer([fem.Field(region, dim=3)])
    ends = {"fixed": fem.Boundary(field[0], fx=0), "held": fem.Boundary(field[0], fx=6, skip=(1, 0, 0))}
    ends["moved"] = fem.Boundary(field[0], fx=6, skip=(0, 1, 1))
    prescribed, free = fem.dof.partition(field, ends)
    solid = fem.SolidBody(fem.Material(material.stress, material.elasticity, nstatevars=material.nstatv), field)

    print("displacement force residuals")
    for displacement in np.linspace(0.012, 0.12, 10):
        ends["moved"].update(displacement)
        targets = fem.dof.apply(field, ends, prescribed)
        result = fem.newtonraphson(items=[solid], dof1=free, dof0=prescribed, ext0=targets, tol=1e-10, verbose=0)
        force = fem.tools.force(field, result.fun, ends["moved"])[0]
        print(f"{displacement:.3f} {force:.5f}", *(f"{norm:.1e}" for norm in result.fnorms))


if __name__ == "__main__":
    main()
