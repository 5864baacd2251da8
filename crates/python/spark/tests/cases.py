"""Seeded questions, and one machine's answers to them."""

from dataclasses import dataclass, field

import knear
import numpy as np
import pytest

IDS = {
    "numbers": lambda at: 7 * at - 40,
    "large": lambda at: 2**63 - 1 - at,
    # Most are numbers, so a tile may hold nothing else; but all of them sort as text.
    "text": lambda at: ["007", "é", "\U0001f600", "\uffee", "Z", ""][at] if at < 6 else str(at),
    "numerals": lambda at: str(2**64 - 1 - at if at % 5 == 0 else 7 * at - 40),
}
LENGTHS = {
    "tied": lambda random: int(random.integers(0, 3)),
    "whole": lambda random: int(random.integers(1, 100)),
    "beyond floats": lambda random: 2**55 + int(random.integers(0, 3)),
    "quarters": lambda random: int(random.integers(0, 12)) / 4,
    "floats": lambda random: float(random.random()),
}


@dataclass
class Case:
    arcs: list[tuple]
    tiles: dict
    """The tile of each vertex."""
    k: int
    terminals: dict[str, list] | None = None
    options: dict = field(default_factory=dict)

    def expected(self) -> list[tuple]:
        columns = ([arc[at] for arc in self.arcs] for at in range(3))
        return lines_of(knear.Graph.from_edges(*columns, vertices=list(self.tiles)), self)


def lines_of(graph, case) -> list[tuple]:
    result = knear.nearest(graph, case.k, case.terminals, order="id", **case.options)
    try:
        distances = result.exact_distances
    except knear.UsageError:
        distances = result.distances
    row, slot = np.nonzero(result.indices >= 0)
    neighbors = result.neighbor_ids[result.indices[row, slot]]
    columns = result.row_ids[row], slot + 1, neighbors, distances[row, slot]
    return sorted(zip(*(column.tolist() for column in columns), strict=True))


def assert_same(found, expected):
    found = sorted(map(tuple, found))
    assert [line[:3] for line in found] == [line[:3] for line in expected]
    distances = [line[3] for line in expected]
    if any(isinstance(distance, float) for distance in distances):
        distances = pytest.approx(distances, rel=1e-12)
    assert [line[3] for line in found] == distances


def random_case(seed, ids, lengths, terminals, *, size=40, tile_count=5, k=3, **options) -> Case:
    """Two directed parts, with loops, parallel arcs and isolated vertices, in random tiles.

    Listed terminals keep out of tile 0, and the isolated vertices have a tile to themselves.
    """
    random = np.random.default_rng(seed)
    names = [IDS[ids](int(at)) for at in random.permutation(size + 2)]
    tiles = {name: int(random.integers(tile_count)) for name in names[:size]}
    tiles |= dict.fromkeys(names[size:], tile_count)

    def pick(among):
        return among[random.integers(len(among))]

    def length():
        return LENGTHS[lengths](random)

    parts = names[: size // 4], names[size // 4 : size]
    arcs = [(pick(part), pick(part), length()) for part in parts for _ in range(3 * len(part))]
    arcs += [(*arcs[0][:2], length()), (names[0], names[0], length())]
    hosts = [name for name, tile in tiles.items() if tile != 0]
    at = [pick(hosts) for _ in range(size // 4)]
    if terminals != "places":
        at = list(dict.fromkeys(at))
    offsets = [length() for _ in at]
    table = {
        "all": None,
        "vertices": {"vertex": at},
        "offsets": {"vertex": at, "offset": offsets},
        "places": {
            "id": [IDS[ids](pick(range(3, 12))) for _ in at],
            "vertex": at,
            "offset": offsets,
        },
    }[terminals]
    return Case(arcs, tiles, k, table, options)
