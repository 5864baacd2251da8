"""pandas tables of padded rows, in which no id or whole distance is ever rounded."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._columns import Array

if TYPE_CHECKING:
    import pandas

_EXACT_FLOATS = np.uint64(2**53)


def long(row_ids: Array, neighbor_ids: Array, indices: Array, distances: Array) -> pandas.DataFrame:
    import pandas

    found = indices >= 0
    rows, ranks = np.nonzero(found)
    distances = distances[found]
    # Differences of unsigned numbers wrap around.
    if distances.dtype == np.uint64 and distances.max(initial=0) < np.uint64(2**63):
        distances = distances.view(np.int64)
    columns = {
        "vertex": row_ids[rows],
        "rank": ranks + 1,
        "neighbor": neighbor_ids[indices[found]],
        "distance": distances,
    }
    return pandas.DataFrame(columns, copy=False)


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


def _nullable(values: Array, absent: Array) -> Any:
    """The values in a type that can mark gaps without turning float."""
    import pandas

    return pandas.arrays.IntegerArray(values, absent) if values.dtype.kind in "iu" else values
