"""Simo's necking bar in code_aster, on the mesh of CalculiX's example. It writes necking.csv, in mm and kN.

logplast behaviour examples/steel.toml -o libsteel.so
source "$CONDA_PREFIX/share/aster/profile.sh"
python examples/code_aster/necking_bar.py

With the argument `built-in` it takes code_aster's own von Mises law in logarithmic strain.
"""

import sys
from pathlib import Path

import numpy as np
from code_aster import CA
from code_aster import Commands as do
from code_aster.Cata.Syntax import _F
from code_aster.Helpers import MGISBuilder

INCREMENTS, PULL = 70, 7.0
is_built_in = "built-in" in sys.argv


def write_mesh(path: Path) -> None:
    """From Abaqus's format to code_aster's."""
    lines = ["FINSF"]
    for line in (Path(__file__).parents[1] / "necking.msh").read_text().splitlines()[1:]:
        if line.startswith("*"):
            section = {"*NODE": "COOR_2D", "*ELEM": "QUAD8"}.get(line[:5], f"GROUP_NO NOM={line.split('=')[-1]}")
            lines += ["FINSF", section]
            continue
        first, *rest = line.strip(",").split(",")
        if section == "COOR_2D":
            lines.append(" ".join([f"N{first}", *rest]))
        elif section == "QUAD8":
            lines.append(" ".join([f"M{first}", *(f"N{node}" for node in rest)]))
        else:
            lines += [f"N{node}" for node in (first, *rest)]
    path.write_text("\n".join([*lines[2:], "FINSF", "FIN", ""]))


CA.init()
write_mesh(Path("necking.mail"))
mesh = CA.Mesh()
mesh.readAsterFile("necking.mail")
model = do.AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", PHENOMENE="MECANIQUE", MODELISATION="AXIS_SI"))

if is_built_in:
    gamma = 3 * np.linspace(0, 1, 150) ** 3
    stress = 450 + 265 * (1 - np.exp(-16.93 * gamma)) + 129.24 * gamma
    curve = do.DEFI_FONCTION(NOM_PARA="EPSI", ABSCISSE=(gamma + stress / 206900).tolist(), ORDONNEE=stress.tolist())
    steel = do.DEFI_MATERIAU(ELAS=_F(E=206900.0, NU=0.29), TRACTION=_F(SIGM=curve))
    law = _F(RELATION="VMIS_ISOT_TRAC", DEFORMATION="GDEF_LOG")
else:
    library = MGISBuilder.from_library("logplast", str(Path("libsteel.so").resolve()))
    steel = do.DEFI_MATERIAU(MFRONT=_F(LISTE_COEF=(0.0, 0.0)))
    law = _F(RELATION="MFRONT", COMPOR_MFRONT=library, DEFORMATION="GREEN_LAGRANGE")

# The first increment is halved, since the bar yields in it.
times = np.sort([0.5 / INCREMENTS, *np.linspace(0, 1, INCREMENTS + 1)])
supports = [_F(GROUP_NO="AXIS", DX=0.0), _F(GROUP_NO="MIDDLE", DY=0.0), _F(GROUP_NO="END", DY=PULL)]
result = do.STAT_NON_LINE(
    MODELE=model,
    CHAM_MATER=do.AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", MATER=steel)),
    EXCIT=_F(
        CHARGE=do.AFFE_CHAR_CINE(MODELE=model, MECA_IMPO=supports),
        FONC_MULT=do.DEFI_FONCTION(NOM_PARA="INST", VALE=(0.0, 0.0, 1.0, 1.0)),
    ),
    COMPORTEMENT=law,
    INCREMENT=_F(LIST_INST=do.DEFI_LIST_INST(DEFI_LIST=_F(VALE=times.tolist()))),
    CONVERGENCE=_F(ITER_GLOB_MAXI=20),
)
result = do.CALC_CHAMP(reuse=result, RESULTAT=result, FORCE="REAC_NODA")

rows = ["displacement,force,radius,iterations"]
parameters = result.getParameters()
for index, time, iterations in list(
    zip(parameters["NUME_ORDRE"], parameters["INST"], parameters["ITER_GLOB"], strict=True)
)[1:]:
    # Its axisymmetric forces are for one radian.
    force = 2 * np.pi * sum(result.getField("REAC_NODA", index).getValuesWithDescription("DY", ["END"])[0])
    radius = 0.982 * 6.413 + result.getField("DEPL", index).getValuesWithDescription("DX", ["NECK"])[0][0]
    rows.append(f"{PULL * time:.6g},{force / 1000:.6g},{radius:.6g},{iterations}")
Path("necking.csv").write_text("\n".join(rows) + "\n")
CA.close()
