"""Pulls a clamped block of orthotropic Hill steel in FElupe. Run it after `pip install ".[felupe]"`."""

import felupe as fem
import numpy as np

import logplast.felupe

steel = logplast.Material.from_laws(
    orthotropic_elasticity=dict(
        E1=210e3, E2=190e3, E3=200e3, nu12=0.28, nu13=0.3, nu23=0.32, G12=76e3, G13=80e3, G23=72e3
    ),
    hill=dict(R11=1, R22=0.9, R33=1.1, R12=0.8, R13=1.2, R23=0.95),
    voce=dict(k0=450, Q=265, b=16.93, H=129.24),
    axes=dict(a1=2, a2=1, a3=0.5, b1=-1, b2=2, b3=0.3),
)
field = fem.FieldContainer([fem.Field(fem.RegionHexahedron(fem.Cube(b=(6, 2, 2), n=(7, 3, 3))), dim=3)])
solid = fem.SolidBody(logplast.felupe.material(steel), field)

ends = {"fixed": fem.Boundary(field[0], fx=0), "held": fem.Boundary(field[0], fx=6, skip=(1, 0, 0))}
ends["moved"] = fem.Boundary(field[0], fx=6, skip=(0, 1, 1))
prescribed, free = fem.dof.partition(field, ends)
print("displacement force residuals")
for displacement in np.linspace(0.012, 0.12, 10):
    ends["moved"].update(displacement)
    targets = fem.dof.apply(field, ends, prescribed)
    result = fem.newtonraphson(items=[solid], dof1=free, dof0=prescribed, ext0=targets, tol=1e-10, verbose=0)
    force = fem.tools.force(field, result.fun, ends["moved"])[0]
    print(f"{displacement:.3f} {force:.5f}", *(f"{norm:.1e}" for norm in result.fnorms))
