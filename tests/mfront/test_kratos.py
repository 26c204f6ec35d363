import json
import sys

import numpy as np
from numpy.testing import assert_allclose

import logplast

# One point of its law, in the way of its elements.
JOB = """
import json, sys
import KratosMultiphysics as km
import KratosMultiphysics.GeoMechanicsApplication

card, strains = json.load(open("job.json"))
model = km.Model()
part = model.CreateModelPart("part")
nodes = [part.CreateNewNode(n + 1, *(float(n == axis) for axis in (1, 2, 3))) for n in range(4)]
materials = {"properties": [{"model_part_name": "part", "properties_id": 1, "Material": card}]}
km.ReadMaterialsUtility(model).ReadMaterials(km.Parameters(json.dumps(materials)))
properties, shape = part.GetProperties()[1], km.Tetrahedra3D4(*nodes)
law = properties[km.CONSTITUTIVE_LAW].Clone()
law.InitializeMaterial(properties, shape, km.Vector([0.25] * 4))
part.ProcessInfo[km.DELTA_TIME] = 1.0
options, call = km.Flags(), km.ConstitutiveLawParameters()
for option in ("COMPUTE_STRESS", "COMPUTE_CONSTITUTIVE_TENSOR", "USE_ELEMENT_PROVIDED_STRAIN"):
    options.Set(getattr(km.ConstitutiveLaw, option), True)
strain, stress, tangent = km.Vector([0.0] * 6), km.Vector([0.0] * 6), km.Matrix(6, 6)
call.SetOptions(options), call.SetProcessInfo(part.ProcessInfo), call.SetMaterialProperties(properties)
call.SetStrainVector(strain), call.SetStressVector(stress), call.SetConstitutiveMatrix(tangent)
law.InitializeMaterialResponseCauchy(call)
for values in strains:
    for a, value in enumerate(values):
        strain[a] = value
    law.CalculateMaterialResponseCauchy(call)
    law.FinalizeMaterialResponseCauchy(call)
json.dump([list(stress), [[tangent[a, b] for b in range(6)] for a in range(6)]], open("results.json", "w"))
"""
ORDER = [0, 1, 2, 3, 5, 4]


def test_its_card_gives_the_points_stress_and_tangent_and_another_is_refused(umat, shell, tmp_path, hill):
    props = [*hill.oblique, 401, 3e4, 100]
    card = json.loads(logplast.Material(props).card("kratos"))
    card["Variables"]["UDSM_NAME"] = umat
    strains = np.array([[4, -1, -2, 3, 6, -5], [3, 2, -4, 9, 2, -8]]) * 1e-3
    (tmp_path / "job.json").write_text(json.dumps([card, strains[:, ORDER].tolist()]))
    shell(sys.executable, "-c", JOB)
    stress, tangent = json.loads((tmp_path / "results.json").read_text())

    state = None
    for strain in strains * [1, 1, 1, 0.5, 0.5, 0.5]:
        expected = logplast.Material([*props, 802]).update(np.eye(3) + strain[[[0, 3, 4], [3, 1, 5], [4, 5, 2]]], state)
        state = expected.state
    assert_allclose(stress, expected.stress[ORDER], rtol=0, atol=1e-9)
    assert_allclose(tangent, expected.tangent[ORDER][:, ORDER], rtol=0, atol=1e-6)

    card["Variables"]["UMAT_PARAMETERS"] = props
    (tmp_path / "job.json").write_text(json.dumps([card, []]))
    assert "card --host kratos" in shell(sys.executable, "-c", JOB, succeeds=False)
