"""Rows and neighbors in the caller's order, from those in id order."""

from typing import NamedTuple

import numpy as np

from ._columns import Array


class Order(NamedTuple):
    """Where each origin and each terminal, as it was given, stands in id order; None for all."""

    rows: Array | None = None
    neighbors: Array | None = None
    repeats_count: bool = False
    """Whether a terminal that is given twice is two neighbors, and not two ways into one."""

    def arrange(self, indices: Array, values: Array, padding: float) -> tuple[Array, Array]:
        """The padded `indices` of rows in id order and their `values`, in this order."""
        if self.rows is not None:
            indices, values = indices[self.rows], values[self.rows]
        if self.neighbors is None or not len(self.neighbors):
            return indices, values
        # The positions of each neighbor among those given are `positions[starts[n]:][:counts[n]]`.
        positions = np.argsort(self.neighbors, kind="stable")
        counts = np.bincount(self.neighbors)
        starts = np.cumsum(counts) - counts
        if not self.has_twins():
            return np.where(indices >= 0, positions[starts[indices] % len(positions)], -1), values
        copies = np.where(indices >= 0, counts[indices], 0)
        ends, ranks = np.cumsum(copies, axis=1), np.arange(indices.shape[1])
        copies = np.clip(len(ranks) - (ends - copies), 0, copies)
        source = np.repeat(np.arange(copies.size), copies.ravel())
        is_filled = ranks < copies.sum(axis=1)[:, None]
        copy = np.arange(len(source)) - (np.cumsum(copies) - copies.ravel())[source]
        arranged = np.full_like(indices, -1), np.full_like(values, padding)
        arranged[0][is_filled] = positions[starts[indices.ravel()[source]] + copy]
        arranged[1][is_filled] = values.ravel()[source]
        return arranged

    def has_twins(self) -> bool:
        """Whether rows can be longer in this order."""
        if not self.repeats_count or self.neighbors is None:
            return False
        return len(np.unique(self.neighbors)) < len(self.neighbors)


def is_id_order(positions: Array | None) -> bool:
    """Whether things that stand at these `positions` were given in id order, each once."""
    return positions is None or bool(np.all(positions[1:] > positions[:-1]))
