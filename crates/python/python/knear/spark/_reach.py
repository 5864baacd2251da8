"""The part of a tile through which new entries can reach a row that another tile reads.

An entry matters only if it gets to such a vertex within its radius, the last distance of its full
row. So a vertex matters only if the way to it from there, and on from it to a new entry, add up to
no more than that radius. Two bounded searches find those. Taking too many is harmless, so they
work in floats with a margin, and give up where they would be slow.
"""

from typing import NamedTuple

import numpy as np

from .._columns import Array
from ._entries import Arcs, Entries, runs

_MARGIN = 1 + 1e-9
"""Far more than the rounding of `_MOST_STEPS` sums, and than the engine's allowance at a limit."""
_MOST_STEPS = 5_000
_MOST_SCANS_OF_AN_ARC = 32


class Part(NamedTuple):
    holds: Array
    """Whether each vertex is in it."""
    searched: int
    """How many vertices were looked at to find it."""


def part_that_matters(count: int, arcs: Arcs, read: Array, radii: Array, new: Entries) -> Part:
    """`arcs` are sorted by tail, and `radii` are those of the vertices `read`."""
    everything = Part(np.ones(count, dtype=bool), count)
    distances = new.distances.astype(np.float64)
    with np.errstate(over="ignore"):
        # Starting below zero by its radius, a search ends with what is left of that, negated.
        spent = _search(arcs, read, -radii * _MARGIN, np.full(count, -distances.min()))
        if spent is None:
            return everything
        is_near = spent < np.inf
        near = arcs.take(is_near[arcs.tails] & is_near[arcs.heads])
        backwards = Arcs(near.heads, near.tails, near.lengths).take(np.argsort(near.heads))
        onwards = _search(backwards, new.vertices, distances, -spent)
    return everything if onwards is None else Part(onwards < np.inf, int(is_near.sum()))


def _search(arcs: Arcs, vertices: Array, sums: Array, ceilings: Array) -> Array | None:
    """The least sum at each vertex, by ways that stay at or below each ceiling; else infinity."""
    least = np.full(len(ceilings), np.inf)
    ends = np.cumsum(np.bincount(arcs.tails, minlength=len(ceilings)))
    starts = np.concatenate([[0], ends[:-1]])
    scans_left = _MOST_SCANS_OF_AN_ARC * len(arcs.tails)
    for _ in range(_MOST_STEPS):
        improves = (sums < least[vertices]) & (sums <= ceilings[vertices])
        if not improves.any():
            return least
        np.minimum.at(least, vertices[improves], sums[improves])
        frontier = np.unique(vertices[improves])
        scanned, tail = runs(starts[frontier], ends[frontier])
        vertices, sums = arcs.heads[scanned], least[frontier][tail] + arcs.lengths[scanned]
        scans_left -= len(scanned)
        if scans_left < 0:
            break
    return None
