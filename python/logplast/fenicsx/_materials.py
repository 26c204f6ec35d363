"""Which material each cell has."""

from collections.abc import Mapping

import numpy as np
import ufl
from dolfinx import mesh

from .._arrays import Array
from .._material import Material
from ._points import Field, Points
from ._ranks import together


class Materials:
    """Those of this rank's cells.

    Attributes:
        given: the materials that the user has named, and `regions` each cell's place among them.
        names: the state variables that any of them has. A point keeps zero in those that it lacks.
        constants: the values that vary over the mesh, for each cell.
        kinds: each cell's place in `distinct`, which has the materials with those values put in.
    """

    def __init__(
        self,
        points: Points,
        material: Material | Mapping[int, Material],
        cell_tags: mesh.MeshTags | None,
        constants: Mapping[str, Field],
        plane_stress: bool,
    ) -> None:
        if isinstance(material, Material) != (cell_tags is None):
            raise ValueError("give one material, or a mapping from tags to materials with cell_tags")
        by_tag = {0: material} if isinstance(material, Material) else dict(sorted(material.items()))
        self.given = list(by_tag.values())
        own_names = [it.new_state(plane_stress=plane_stress).names for it in self.given]
        self.names = tuple(dict.fromkeys(name for names in own_names for name in names))
        own_constants = [it.constants for it in self.given]
        for name, field in constants.items():
            if not any(name in known for known in own_constants):
                raise ValueError(f"no material has the constant {name}, only {', '.join(own_constants[0])}")
            if getattr(field, "ufl_shape", ()) != ():
                raise ValueError(f"{name} must be a UFL scalar")
        means = [points.cell_means(points.values(points.expression(ufl.as_ufl(it)))) for it in constants.values()]
        self.constants: Array = np.reshape(means, (len(means), len(points.cells))).T

        self.regions = np.full(len(points.cells), 0 if cell_tags is None else -1)
        with together(points.mesh.comm):
            if cell_tags is not None:
                if cell_tags.dim != points.mesh.topology.dim:
                    raise ValueError("cell_tags must tag cells")
                for region, tag in enumerate(by_tag):
                    self.regions[np.intersect1d(cell_tags.find(tag), points.cells)] = region
            if (self.regions < 0).any():
                cell = points.mesh.topology.original_cell_index[self.regions.argmin()]
                raise ValueError(f"cell {cell} has no material: it has none of the tags {list(by_tag)}")
            rows, kinds = np.unique(np.c_[self.regions, self.constants], axis=0, return_inverse=True)
            self.kinds, self.distinct = kinds.ravel(), list[tuple[Material, slice | list[int]]]()
            for region, *values in rows:
                at = int(region)
                changes = {name: it for name, it in zip(constants, values, strict=True) if name in own_constants[at]}
                columns = slice(None) if own_names[at] == self.names else list(map(self.names.index, own_names[at]))
                self.distinct.append((self.given[at].replace(changes), columns))
