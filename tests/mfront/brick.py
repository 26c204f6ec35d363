"""A code_aster job: one brick with all its nodes prescribed. It reads brick.json, and writes results.json."""

import json
from pathlib import Path

import numpy as np
from code_aster import CA
from code_aster.Cata.Syntax import _F
from code_aster.Commands import (
    AFFE_CARA_ELEM,
    AFFE_CHAR_CINE_F,
    AFFE_MATERIAU,
    AFFE_MODELE,
    DEFI_FONCTION,
    DEFI_LIST_REEL,
    DEFI_MATERIAU,
    STAT_NON_LINE,
)
from code_aster.Helpers import MGISBuilder

job = json.loads(Path("brick.json").read_text())
CA.init()
mesh = CA.Mesh.buildCube()
model = AFFE_MODELE(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", PHENOMENE="MECANIQUE", MODELISATION="3D"))
changes = np.array([np.eye(3), *job["path"]]) - np.eye(3)
times, conditions = list(map(float, range(len(changes)))), []
for node, place in enumerate(mesh.getCoordinates().toNumpy()):
    mesh.setGroupOfNodes(f"CORNER{node}", [node])
    moves = [DEFI_FONCTION(NOM_PARA="INST", ABSCISSE=times, ORDONNEE=it.tolist()) for it in (changes @ place).T]
    conditions.append(_F(GROUP_NO=f"CORNER{node}", DX=moves[0], DY=moves[1], DZ=moves[2]))

if "props" in job:
    material = DEFI_MATERIAU(UMAT=_F(LISTE_COEF=job["props"]))
    law = dict(RELATION="UMAT", LIBRAIRIE=job["library"], NOM_ROUTINE="umat", NB_VARI=10)
else:
    material = DEFI_MATERIAU(MFRONT=_F(LISTE_COEF=(0.0, 0.0)))
    law = dict(RELATION="MFRONT", COMPOR_MFRONT=MGISBuilder.from_library("logplast", job["library"]))
result = STAT_NON_LINE(
    MODELE=model,
    CHAM_MATER=AFFE_MATERIAU(MAILLAGE=mesh, AFFE=_F(TOUT="OUI", MATER=material)),
    CARA_ELEM=AFFE_CARA_ELEM(MODELE=model, MASSIF=_F(GROUP_MA="VOLUME", ANGL_REP=job["angles"])),
    EXCIT=_F(CHARGE=AFFE_CHAR_CINE_F(MODELE=model, MECA_IMPO=conditions)),
    COMPORTEMENT=_F(DEFORMATION=job["deformation"], **law),
    INCREMENT=_F(LIST_INST=DEFI_LIST_REEL(VALE=times)),
)
rows = [
    result.getField("SIEF_ELGA", step).getValues()[:6] + result.getField("VARI_ELGA", step).getValues()[:1]
    for step in range(1, len(times))
]
Path("results.json").write_text(json.dumps(rows))
CA.close()
