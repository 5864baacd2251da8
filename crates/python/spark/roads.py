"""A generated road network."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Roads(NamedTuple):
    edges: dict[str, NDArray[Any]]
    vertices: dict[str, NDArray[Any]]
    terminals: dict[str, NDArray[Any]]


def roads(side: int, seed: int = 1) -> Roads:
    """A bent grid of `side` squared junctions, one in 200 of them a terminal.

    It lacks three streets in ten, and one in ten of the rest is one-way. Every 32nd street is a
    main road, unbroken and three times as fast. Weights are whole numbers.
    """
    random = np.random.default_rng(seed)
    vertex = np.arange(side * side)
    row, column = np.divmod(vertex, side)
    x, y = (100 * (line + random.uniform(-0.4, 0.4, len(vertex))) for line in (column, row))
    east, north = vertex[column < side - 1], vertex[row < side - 1]
    a, b = np.concatenate([east, north]), np.concatenate([east + 1, north + side])
    is_main = np.concatenate([row[east], column[north]]) % 32 == 0
    is_kept = is_main | (random.random(len(a)) < 0.7)
    a, b, is_main = a[is_kept], b[is_kept], is_main[is_kept]
    weight = (np.hypot(x[a] - x[b], y[a] - y[b]) * np.where(is_main, 1, 3)).astype(np.int64)
    way = np.where(is_main, 0.5, random.random(len(a)))
    forth, back = way > 0.05, way < 0.95
    edges = {
        "source": np.concatenate([a[forth], b[back]]),
        "target": np.concatenate([b[forth], a[back]]),
        "weight": np.concatenate([weight[forth], weight[back]]),
    }
    terminals = vertex[random.random(len(vertex)) < 0.005]
    return Roads(edges, {"vertex": vertex, "x": x, "y": y}, {"vertex": terminals})
