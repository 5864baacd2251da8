"""The tiles' rounds in one process, which is quick enough for thousands of cases."""

from collections import defaultdict

import numpy as np
from knear.spark._entries import Arcs, Entries
from knear.spark._question import Question
from knear.spark._tile import Tile


def simulate(question, ids, tiles, arcs, entrances):
    """The lines of the result, and how many vertices were solved. `ids` are sorted."""

    def tile_of(vertices):
        return tiles[np.searchsorted(ids, vertices)]

    tails, heads, hosts = tile_of(arcs.tails), tile_of(arcs.heads), tile_of(entrances.vertices)
    built = {
        it: Tile.of(
            it,
            ids[tiles == it],
            arcs.take(heads == it),
            tails[heads == it],
            arcs.tails[(tails == it) & (heads != it)],
            entrances.take(hosts == it),
        )
        for it in np.unique(tiles).tolist()
    }
    steps = {number: tile.start(question) for number, tile in built.items()}
    borders, solved = {}, len(ids)
    while steps:
        offers = defaultdict(list)
        for number, step in steps.items():
            borders[number], solved = step.border_rows, solved + step.solved
            for to, entries in step.offers.items():
                offers[to].append(entries)
        steps = {to: built[to].advance(question, borders[to], it) for to, it in offers.items()}

    lines = []
    for number, tile in built.items():
        rows = tile.finish(question, borders[number])
        for batch in tile.batches(question, rows) if rows else []:
            vertices, neighbors = tile.ids[batch.vertices], rows.terminals[batch.neighbors]
            columns = vertices, batch.ranks, neighbors, batch.distances
            lines += zip(*(column.tolist() for column in columns), strict=True)
    return lines, solved


def simulate_case(case):
    terminals = case.terminals or {"vertex": list(case.tiles)}
    offsets = terminals.get("offset", [0] * len(terminals["vertex"]))
    sources, targets, weights = ([arc[at] for arc in case.arcs] for at in range(3))
    if case.options.get("direction") == "inbound":
        sources, targets = targets, sources
    is_whole = all(type(it) is int for it in weights + offsets)
    length = np.uint64 if is_whole else np.float64

    def column(ids):
        return np.array(ids, dtype=object if isinstance(ids[0], str) else np.int64)

    listed = terminals.get("id", terminals["vertex"])
    exclude_self, limit = case.options.get("exclude_self", False), case.options.get("max_distance")
    ids = sorted(case.tiles)
    return simulate(
        Question(case.k, exclude_self, limit, len(set(listed)), is_whole, threads=1),
        column(ids),
        np.array([case.tiles[it] for it in ids]),
        Arcs(column(sources), column(targets), np.array(weights, length)),
        Entries(column(terminals["vertex"]), column(listed), np.array(offsets, length)),
    )[0]
