import pickle

import numpy as np
import pytest

from logplast import Material, Note

ELASTIC = {"E": 2e5, "nu": 0.3}
TABLES = [101, 2e5, 0.3, 401, 6e4, 600, 401, 4e3, 30, 901, 20, 305, 2, 400, 0, 600, 0.2, 901, 600, 305, 1, 150, 0]


def test_a_file_named_laws_and_props_are_one_material(repository):
    laws = Material.from_laws(
        isotropic_elasticity={"E": np.float32(206900), "nu": 0.29}, voce=dict(k0=450, Q=265, b=16.93, H=129.24)
    )
    assert laws == Material.from_file(repository / "examples/steel.toml")
    assert laws == Material.from_file(str(repository / "examples/necking.inp"))
    assert laws == Material([101, 206900, 0.29, 302, 450, 265, 16.93, 129.24]) != Material(TABLES)


def test_it_comes_back_from_its_repr_its_pickle_and_its_cards(tmp_path):
    material = Material(TABLES, name='Stahl "ä" 😀')
    for copy in [eval(repr(material)), pickle.loads(pickle.dumps(material))]:
        assert (copy, copy.name, hash(copy)) == (material, material.name, hash(material))
    (tmp_path / "m.toml").write_text(material.card("toml"), encoding="utf-8")
    assert Material.from_file(tmp_path / "m.toml") == material
    with pytest.warns(Note, match="DENSITY"):
        (tmp_path / "m.inp").write_text(material.card("explicit"))
    assert Material.from_file(tmp_path / "m.inp").props.tolist() == [*TABLES, 702, 1]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Material.from_laws(isotropic_elasticity={"E": -1, "nu": 0.3}), "^E is -1, but must be above 0"),
        (lambda: Material.from_laws(isotropic_elasticity={"E": np.nan, "nu": 0.3}), "E must be a finite number"),
        (lambda: Material.from_laws(isotropic_elasticity={"E": True, "nu": 0.3}), "E must be a finite number"),
        (lambda: Material.from_laws(isotropic_elasticity={"E": 1}), "needs nu"),
        (lambda: Material.from_laws(isotropic_elasticity=ELASTIC, vocee={}), 'did you mean "voce"'),
        (lambda: Material.from_laws(isotropic_elasticity=ELASTIC, hosford={"a": 8}), "block 204"),
        (lambda: Material([[101, 2e5, 0.3]]), "props has the shape"),
        (lambda: Material([101, 2e5]), "block 101"),
        (lambda: Material.from_file("gone.toml"), "gone.toml"),
        (lambda: Material(TABLES).card("ansys"), "host is"),
    ],
)
def test_what_is_wrong_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
