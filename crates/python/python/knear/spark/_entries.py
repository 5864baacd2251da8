"""Lists of arcs and of rows' entries, as columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._columns import Array


class Arcs(NamedTuple):
    tails: Array
    heads: Array
    lengths: Array

    def take(self, which: Array) -> Arcs:
        return Arcs(self.tails[which], self.heads[which], self.lengths[which])


class Entries(NamedTuple):
    """Each says that a vertex has a way of some length to a terminal."""

    vertices: Array
    terminals: Array
    """Ids that sort as they do on one machine: `int64`, or Python's integers or strings."""
    distances: Array

    @classmethod
    def joined(cls, parts: Sequence[Entries]) -> Entries:
        return cls(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))

    @property
    def size(self) -> int:
        return len(self.vertices)

    def take(self, which: Array | slice) -> Entries:
        return Entries(self.vertices[which], self.terminals[which], self.distances[which])

    def best(self, width: int) -> Array:
        """The positions of each vertex's row, by vertex and rank. Of equal entries, the first."""
        terminals = np.unique(self.terminals, return_inverse=True)[1]
        order = np.lexsort((self.distances, terminals, self.vertices))
        order = order[_starts_run(self.vertices[order]) | _starts_run(terminals[order])]
        # The sort is stable, so ties stay in the order of their ids.
        order = order[np.lexsort((self.distances[order], self.vertices[order]))]
        return order[ranks(self.vertices[order]) <= width]

    def merged(self, other: Entries, width: int) -> tuple[Entries, Array]:
        """The rows of both, and whether each entry is new to these rows or shorter than it was."""
        both = Entries.joined([self, other])
        best = both.best(width)
        return both.take(best), best >= self.size


def ranks(keys: Array) -> Array:
    """The place of each of the sorted `keys` among its equals, from 1."""
    counted: Array = np.arange(1, len(keys) + 1) - np.searchsorted(keys, keys)
    return counted


def runs(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Every position from each start up to its end, and the number of the run that it is in."""
    sizes = ends - starts
    run = np.repeat(np.arange(len(starts)), sizes)
    return np.arange(len(run)) + (ends - np.cumsum(sizes))[run], run


def _starts_run(keys: Array) -> Array:
    starts = np.ones(len(keys), dtype=bool)
    starts[1:] = keys[1:] != keys[:-1]
    return starts
