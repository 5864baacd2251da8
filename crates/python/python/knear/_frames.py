"""pandas tables of padded rows, in which no id or whole distance is ever rounded."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ._columns import Array, holds_only
from ._labels import Labels

if TYPE_CHECKING:
    import geopandas
    import pandas

_EXACT_FLOATS = np.uint64(2**53)


def long(row_ids: Array, neighbor_ids: Array, indices: Array, distances: Array) -> pandas.DataFrame:
    import pandas

    found = indices >= 0
    rows, ranks = np.nonzero(found)
    columns = {
        "vertex": row_ids[rows],
        "rank": ranks + 1,
        "neighbor": neighbor_ids[indices[found]],
        "distance": signed(distances[found]),
    }
    return pandas.DataFrame(columns, copy=False)


def signed(distances: Array) -> Array:
    """Whole distances as signed numbers if they fit: differences of unsigned ones wrap around."""
    fit = distances.dtype == np.uint64 and distances.max(initial=0) < np.uint64(2**63)
    return distances.view(np.int64) if fit else distances


def wide(row_ids: Array, neighbor_ids: Array, indices: Array, distances: Array) -> pandas.DataFrame:
    import pandas

    absent = indices < 0
    if distances.dtype == np.uint64 and distances[~absent].max(initial=0) <= _EXACT_FLOATS:
        distances = np.where(absent, np.inf, distances)
    ids, ranks = _nullable(neighbor_ids, np.zeros(len(neighbor_ids), bool)), range(indices.shape[1])
    columns: dict[int | str, Any] = {}
    for rank in ranks:
        columns[rank + 1] = _nullable(distances[:, rank], absent[:, rank])
    for rank in ranks:
        columns[f"poi{rank + 1}"] = pandas.api.extensions.take(
            ids, indices[:, rank], allow_fill=True
        )
    index = pandas.Index(row_ids, name="vertex", tupleize_cols=False, copy=True)
    return pandas.DataFrame(columns, index=index)


class Named(NamedTuple):
    ids: Array
    names: Array | None


def layer(
    rows: Named, neighbors: Named, entries: tuple[Array, Array], positions: Array, crs: str | None
) -> geopandas.GeoDataFrame:
    import geopandas

    table = wide(rows.ids, storable(neighbors.ids), *entries)
    columns: dict[str, Any] = {"vertex": storable(rows.ids)}
    if rows.names is not None:
        columns["name"] = rows.names
    for rank, indices in enumerate(entries[0].T, 1):
        columns[f"neighbor_{rank}"] = table[f"poi{rank}"].array
        if neighbors.names is not None:
            columns[f"name_{rank}"] = np.where(indices >= 0, neighbors.names[indices], None)
        columns[f"distance_{rank}"] = table[rank].where(indices >= 0).array
    points = geopandas.points_from_xy(*positions.T)
    return geopandas.GeoDataFrame(columns, geometry=points, crs=crs)


def snaps(
    points: list[tuple[Any, ...]], terminals: Labels, origins: Labels, vertices: Labels
) -> pandas.DataFrame:
    import pandas

    names = [
        "role",
        "id",
        "name",
        "x",
        "y",
        "snap_x",
        "snap_y",
        "source",
        "target",
        "metres",
        "reaches",
    ]
    frame = pandas.DataFrame(points, columns=names, dtype=object)
    is_origin, has_joined = frame.role.to_numpy(bool), frame.source.notna().to_numpy()
    for name, chosen, labels in [
        ("id", ~is_origin, terminals),
        ("id", is_origin, origins),
        ("source", has_joined, vertices),
        ("target", has_joined, vertices),
    ]:
        ids = frame[name].to_numpy(copy=True)
        ids[chosen] = labels.decode(ids[chosen].tolist())
        frame[name] = pandas.Series(ids, dtype=object)
    frame["role"] = np.where(is_origin, "origin", "terminal")
    numbers = dict.fromkeys(["x", "y", "snap_x", "snap_y", "metres"], float)
    return frame.astype({**numbers, "reaches": bool})


def storable(ids: Array) -> Array:
    """The ids as files can hold them: tuples and mixed types become text."""
    if ids.dtype != object or holds_only(ids, str):
        return ids
    return np.array([str(it) for it in ids], dtype=object)


def _nullable(values: Array, absent: Array) -> Any:
    """The values in a type that can mark gaps without turning float."""
    import pandas

    return pandas.arrays.IntegerArray(values, absent) if values.dtype.kind in "iu" else values
