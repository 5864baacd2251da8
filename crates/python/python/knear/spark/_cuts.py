"""Tiles of equal size from positions: a k-d tree over a sample."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._columns import Array


class Cut(NamedTuple):
    """Each side is a further cut, or the number of a tile."""

    axes: tuple[int, int, int]
    first_above: tuple[float, ...]
    below: Cut | int
    above: Cut | int


def cut(points: Array, tiles: range) -> Cut | int:
    """A point is x, y, and a hash that parts the vertices at one position."""
    if len(tiles) == 1 or len(points) < 2:
        return tiles[0]
    # Quartiles, since one far island should not decide which way a mainland is cut.
    low, high = np.quantile(points[:, :2] / 2, [0.25, 0.75], axis=0)
    axes = (0, 1, 2) if high[0] - low[0] >= high[1] - low[1] else (1, 0, 2)
    points = points[np.lexsort([points[:, axis] for axis in reversed(axes)])]
    half = len(tiles) // 2
    middle = len(points) * half // len(tiles)
    below, above = cut(points[:middle], tiles[:half]), cut(points[middle:], tiles[half:])
    return Cut(axes, tuple(points[middle].tolist()), below, above)


def tiles_of(points: Array, tree: Cut | int) -> Array:
    if isinstance(tree, int):
        return np.full(len(points), tree, dtype=np.int32)
    tiles, is_below = np.empty(len(points), dtype=np.int32), np.zeros(len(points), dtype=bool)
    if len(points):
        for axis in reversed(tree.axes):
            values, bound = points[:, axis], tree.first_above[axis]
            is_below = (values < bound) | ((values == bound) & is_below)
        tiles[is_below] = tiles_of(points[is_below], tree.below)
        tiles[~is_below] = tiles_of(points[~is_below], tree.above)
    return tiles
