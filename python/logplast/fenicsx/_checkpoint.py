"""Checkpoints. Each rank writes its own cells under their original numbers, so any number of ranks can read them.

A folder holds `checkpoint.json`, which is replaced last, and the `.npz` files that it names.
"""

import json
import os
import uuid
from pathlib import Path

import numpy as np
from dolfinx import fem
from numpy.typing import NDArray

from .._arrays import Array
from ._ranks import together
from ._solid import Solid

FORMAT = 1
INDEX = "checkpoint.json"


def _cell_numbers(solid: Solid) -> NDArray[np.int64]:
    return np.array(solid.mesh.topology.original_cell_index[: len(solid.state.array)], np.int64)


def _by_node(function: fem.Function) -> Array:
    return np.reshape(function.x.array, (-1, function.function_space.dofmap.index_map_bs))


def _nodes(solid: Solid) -> NDArray[np.int32]:
    return np.asarray(solid.displacement.function_space.dofmap.list[: len(solid.state.array)], np.int32)


def _corners(solid: Solid) -> Array:
    geometry = solid.mesh.geometry
    return np.asarray(geometry.x[geometry.dofmaps[0][: len(solid.state.array), :3]], np.float64)


def _cell_laws(solid: Solid) -> Array:
    return np.column_stack([solid._materials.regions, solid._materials.constants])


def _kind(solid: Solid) -> dict[str, object]:
    props = [material.props.tolist() for material in solid._materials.given]
    return {
        "format": FORMAT,
        "props": props[0] if len(props) == 1 else props,
        "cells": solid.mesh.topology.index_map(solid.mesh.topology.dim).size_global,
        "nodes of a cell": _nodes(solid).shape[1],
        "points and variables": list(solid.state.array.shape[1:]),
    }


def save(folder: Path, solid: Solid, fields: dict[str, fem.Function], rates: Array, numbers: dict[str, float]) -> None:
    comm = solid.mesh.comm
    mark = comm.bcast(uuid.uuid4().hex)
    files = [f"cells-{mark}-{rank}.npz" for rank in range(comm.size)]
    with together(comm):
        folder.mkdir(parents=True, exist_ok=True)
        arrays = {name: _by_node(field)[_nodes(solid)] for name, field in fields.items()}
        arrays |= {"state": solid.state.array, "gradient": solid.gradient(), "corners": _corners(solid)}
        arrays |= {"laws": _cell_laws(solid), "rates": rates}
        with open(folder / files[comm.rank], "wb") as file:
            np.savez(file, cells=_cell_numbers(solid), **arrays)  # type: ignore[arg-type]
            os.fsync(file.fileno())
    with together(comm):
        if comm.rank == 0:
            draft = folder / f"{INDEX}.{mark}"
            draft.write_text(json.dumps({**_kind(solid), "files": files, "progress": numbers}))
            draft.replace(folder / INDEX)
            for stale in {*folder.glob(f"cells-{'?' * len(mark)}-*.npz")} - {folder / name for name in files}:
                stale.unlink()


def _read_own_cells(folder: Path, files: list[str], wanted: NDArray[np.int64]) -> dict[str, Array]:
    arrays: dict[str, Array] = {}
    found = np.zeros(len(wanted), bool)
    for name in files:
        with np.load(folder / Path(name).name) as file:
            _, own, theirs = np.intersect1d(wanted, file["cells"], return_indices=True)
            found[own] = True
            for key in file.files if len(own) or not arrays else []:
                values = file[key]
                arrays.setdefault(key, np.empty((len(wanted), *values.shape[1:])))[own] = values[theirs]
    if not found.all():
        raise ValueError(f"{folder} lacks cell {wanted[~found][0]}")
    return arrays


def load(folder: Path, solid: Solid, fields: dict[str, fem.Function], rates: Array) -> dict[str, float]:
    """Changes nothing unless all of it fits."""
    with together(solid.mesh.comm):
        index = json.loads((folder / INDEX).read_text())
        for key, value in _kind(solid).items():
            if index.get(key) != value:
                raise ValueError(f"{folder} has other {key}: {index.get(key)}, and here they are {value}")
        arrays = _read_own_cells(folder, index["files"], _cell_numbers(solid))
        corners = _corners(solid)
        if not np.allclose(arrays["corners"], corners, 0, 1e-10 * np.abs(corners).max(initial=0)):
            raise ValueError(f"{folder} is of another mesh, or of the same with its cells in another order")
        # Older checkpoints have one material, and no rates.
        laws, own = arrays.get("laws", np.zeros((len(corners), 1))), _cell_laws(solid)
        if laws.shape != own.shape or not np.allclose(laws, own, 1e-12, 0):
            raise ValueError(f"{folder} has other materials or constants in its cells")

    before = {name: field.x.array.copy() for name, field in fields.items()}
    for name, field in fields.items():
        _by_node(field)[_nodes(solid)] = arrays[name]
        field.x.scatter_forward()
    try:
        with together(solid.mesh.comm):
            if not np.allclose(solid.gradient(), arrays["gradient"], 0, 1e-10):
                raise ValueError(f"{folder} is of another element, or of one that needs the same number of ranks")
    except ValueError:
        for name, field in fields.items():
            field.x.array[:] = before[name]
        raise
    solid.state.array[...], rates[...] = arrays["state"], arrays.get("rates", 0.0)
    return dict(index["progress"])
