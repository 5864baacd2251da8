"""Routes as tables, from flat arrays in which they follow the native table's entries."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _native
from ._columns import Array
from ._frames import signed, storable

if TYPE_CHECKING:
    import geopandas
    import pandas


def steps(
    routes: _native.Routes, entries: pandas.DataFrame, numbers: Array, vertex_ids: Array
) -> pandas.DataFrame:
    """A line for each step of the `entries`, whose routes have these `numbers`."""
    import pandas

    counts, vertices, distances = routes.steps()
    entry, step, source = _spread(counts, numbers)
    columns = {
        "vertex": entries["vertex"].to_numpy()[entry],
        "rank": entries["rank"].to_numpy()[entry],
        "step": step,
        "via": vertex_ids[vertices[source]],
        "distance": signed(distances[source]),
    }
    return pandas.DataFrame(columns, copy=False)


def lines(
    routes: _native.Routes, entries: pandas.DataFrame, numbers: Array, names: Array
) -> geopandas.GeoDataFrame:
    """A line string for each of the `entries`, whose neighbors have these `names`."""
    import geopandas
    import shapely

    crs, positions, counts, metres = routes.lines()
    entry, _, source = _spread(counts, numbers)
    frame = entries.assign(metres=metres[numbers])
    for column in ("vertex", "neighbor"):
        frame[column] = storable(frame[column].to_numpy())
    if any(name is not None for name in routes.neighbor_names()):
        frame.insert(3, "name", names)
    shapes = shapely.linestrings(positions[source], indices=entry) if len(entry) else []
    return geopandas.GeoDataFrame(frame, geometry=shapes, crs=crs)


def _spread(counts: Array, numbers: Array) -> tuple[Array, Array, Array]:
    """For each item of the runs `numbers`: which of those it is in, where in it, and where in all.

    The runs stand end to end, and have `counts` items.
    """
    counts = counts.astype(np.int64)
    lengths = counts[numbers]
    run = np.repeat(np.arange(len(numbers)), lengths)
    within = np.arange(len(run)) - (np.cumsum(lengths) - lengths)[run]
    return run, within, (np.cumsum(counts) - counts)[numbers][run] + within
