"""The one call into the engine."""

from typing import NamedTuple

import numpy as np

from .._columns import Array
from .._graph import Graph
from ._entries import Arcs, Entries
from ._question import Question


class Rows(NamedTuple):
    terminals: Array
    """The ids that `indices` index, in order."""
    indices: Array
    """A line for each row, padded with -1."""
    distances: Array

    def entries(self, vertices: Array) -> Entries:
        """The entries of the rows, which are those of `vertices`."""
        row, slot = np.nonzero(self.indices >= 0)
        terminals = self.terminals[self.indices[row, slot]]
        return Entries(vertices[row], terminals, self.distances[row, slot])


def solve(
    question: Question, count: int, arcs: Arcs, entrances: Entries, origins: Array | None = None
) -> Rows:
    """The rows of the sorted `origins`, or of all `count` vertices. There must be an entrance."""
    # The engine gets ranks: a part of text ids can be all numbers, and then has another order.
    terminals, ranks = np.unique(entrances.terminals, return_inverse=True)
    table = {"id": ranks, "vertex": entrances.vertices, "offset": entrances.distances}
    if not question.is_whole:
        # A fraction at a spare vertex keeps a tile whose lengths happen to be whole in floats.
        spare = {"id": 0, "vertex": count, "offset": 0.5}
        table = {name: np.append(column, spare[name]) for name, column in table.items()}
    result = Graph.from_edges(*arcs, vertices=range(count + 1)).nearest(
        min(question.width, len(terminals)),
        table,
        origins=None if origins is None else {"id": origins, "vertex": origins},
        max_distance=question.limit,
        threads=question.threads,
        order="id",
    )
    distances = result.exact_distances if question.is_whole else result.distances
    return Rows(terminals, result.indices[:count], distances[:count])
