"""One tile's share of the work. It knows nothing of Spark.

Rows compose across a cut as they do across an arc. A tile keeps the rows of its border, the
vertices at either end of an arc between tiles. Whatever enters the row of such an arc's head is
offered to its tail, as an entrance. It is exact because every entry is the length of a real way, so
none can push a true neighbor out; and a true neighbor is one at each vertex on its shortest way, so
each tile passes it on.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._columns import Array
from ._engine import Rows, solve
from ._entries import Arcs, Entries, ranks, runs
from ._question import Question
from ._reach import part_that_matters

_VERTICES_IN_A_BATCH = 8192


class Step(NamedTuple):
    """What a round leaves of one tile."""

    border_rows: Entries
    offers: dict[int, Entries]
    """For each other tile, entries under the ids of its vertices."""
    solved: int = 0
    searched: int = 0


class Batch(NamedTuple):
    """Lines of the result."""

    vertices: Array
    """Positions in the tile's ids."""
    ranks: Array
    neighbors: Array
    """Positions in the terminals of the rows."""
    distances: Array


class Tile(NamedTuple):
    """Its vertices are numbered by their place in `ids`."""

    ids: Array
    arcs: Arcs
    """Those within the tile, sorted by tail."""
    incoming: Arcs
    """Those from other tiles. Their tails are ids."""
    incoming_tiles: Array
    border: Array
    entrances: Entries

    @classmethod
    def of(
        cls,
        number: int,
        ids: Array,
        arcs: Arcs,
        tail_tiles: Array,
        leaving: Array,
        entrances: Entries,
    ) -> Tile:
        """From the arcs that end in it and the tails of those that leave it, all under ids."""
        ids = np.sort(ids)

        def numbered(vertices: Array) -> Array:
            return np.searchsorted(ids, vertices).astype(np.int32)

        arcs, is_inner = arcs._replace(heads=numbered(arcs.heads)), tail_tiles == number
        inner, incoming = arcs.take(is_inner), arcs.take(~is_inner)
        inner = inner._replace(tails=numbered(inner.tails))
        return cls(
            ids,
            inner.take(np.argsort(inner.tails)),
            incoming,
            tail_tiles[~is_inner],
            np.union1d(incoming.heads, numbered(leaving)),
            entrances._replace(vertices=numbered(entrances.vertices)),
        )

    def without_lengths(self) -> Tile:
        return self._replace(
            arcs=self.arcs._replace(lengths=np.zeros_like(self.arcs.lengths)),
            incoming=self.incoming._replace(lengths=np.zeros_like(self.incoming.lengths)),
            entrances=self.entrances._replace(distances=np.zeros_like(self.entrances.distances)),
        )

    def start(self, question: Question) -> Step:
        """Finds the border's rows from the tile's own terminals."""
        if not self.entrances.size or not len(self.incoming_tiles):
            return Step(self.entrances.take(slice(0)), {})
        rows = solve(question, len(self.ids), self.arcs, self.entrances, self.border)
        border_rows = rows.entries(self.border)
        return Step(border_rows, self._offers(question, border_rows), len(self.ids))

    def advance(self, question: Question, border_rows: Entries, offers: Sequence[Entries]) -> Step:
        """Carries the offers that improve a row across the tile."""
        offered = Entries.joined(offers)
        offered = offered._replace(vertices=np.searchsorted(self.ids, offered.vertices))
        rows, is_new = border_rows.merged(offered, question.width)
        if not is_new.any() or not len(self.incoming_tiles):
            return Step(rows, {})

        new, read = rows.take(is_new), np.unique(self.incoming.heads)
        radii = self._radii(question, rows)[read]
        part = part_that_matters(len(self.ids), self.arcs, read, radii, new)
        found = self._spread(question, part.holds, new)
        rows, is_new = border_rows.merged(Entries.joined([new, found]), question.width)
        offered_on = self._offers(question, rows.take(is_new))
        return Step(rows, offered_on, int(part.holds.sum()), part.searched)

    def finish(self, question: Question, border_rows: Entries) -> Rows | None:
        """The rows of all vertices, once the border's are settled; None if all are empty."""
        entrances = Entries.joined([self.entrances, border_rows])
        return solve(question, len(self.ids), self.arcs, entrances) if entrances.size else None

    def batches(self, question: Question, rows: Rows) -> Iterator[Batch]:
        for start in range(0, len(self.ids), _VERTICES_IN_A_BATCH):
            span = slice(start, start + _VERTICES_IN_A_BATCH)
            indices = rows.indices[span]
            is_listed = indices >= 0
            if question.exclude_self:
                is_listed &= rows.terminals[indices] != self.ids[span, np.newaxis]
            rank = np.cumsum(is_listed, axis=1, dtype=np.int32)
            at = np.nonzero(is_listed & (rank <= min(question.k, question.width)))
            yield Batch(start + at[0], rank[at], indices[at], rows.distances[span][at])

    def _radii(self, question: Question, rows: Entries) -> Array:
        """How far an entry can be, and still enter each vertex's row."""
        radii = np.full(len(self.ids), float(question.limit))
        last = rows.take(ranks(rows.vertices) == question.width)
        radii[last.vertices] = last.distances
        return radii

    def _spread(self, question: Question, part: Array, new: Entries) -> Entries:
        """The rows that `new` alone gives the border, by ways within `part`."""
        entrances, border = new.take(part[new.vertices]), self.border[part[self.border]]
        if not entrances.size:
            return entrances
        number = np.cumsum(part) - 1
        tails, heads, lengths = self.arcs.take(part[self.arcs.tails] & part[self.arcs.heads])
        arcs = Arcs(number[tails], number[heads], lengths)
        entrances = entrances._replace(vertices=number[entrances.vertices])
        return solve(question, int(part.sum()), arcs, entrances, number[border]).entries(border)

    def _offers(self, question: Question, new: Entries) -> dict[int, Entries]:
        """The entries `new`, which are sorted by vertex, moved out along the incoming arcs."""
        tails, heads, lengths = self.incoming
        starts, ends = (np.searchsorted(new.vertices, heads, side) for side in ("left", "right"))
        entry, arc = runs(starts, ends)
        with np.errstate(over="ignore"):
            sums = new.distances[entry] + lengths[arc]
        # A whole number that overflows wraps around, and a float becomes infinite.
        fits = (sums >= lengths[arc]) & np.isfinite(sums)
        offers = Entries(arc, new.terminals[entry], sums).take(fits)

        # A vertex with many arcs into this tile needs only the best of what they bring.
        _, first_arc, tail = np.unique(tails, return_index=True, return_inverse=True)
        offers = offers._replace(vertices=first_arc[tail][offers.vertices])
        offers = offers.take(offers.best(question.width))
        tiles = self.incoming_tiles[offers.vertices]
        offers = offers._replace(vertices=tails[offers.vertices])
        return {tile: offers.take(tiles == tile) for tile in np.unique(tiles).tolist()}
