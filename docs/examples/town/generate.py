"""Invents a river town, and writes it beside this file.

edges.csv and nodes.csv are its streets, places.csv its bakeries, amenities.csv those and two more
kinds of place, and homes.csv its people.

Streets are drawn as curves, in metres, and become a graph where they cross.
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, groupby, pairwise
from pathlib import Path

Line = list[complex]

MARKET = complex(-260, 350)
WALL = 340
BANK = 75
BAKERIES = {
    "Market Bakery": -215 + 370j,
    "The Crooked Loaf": -800 + 200j,
    "Millrace Bread": 130 - 170j,
    "Rye & Ember": 620 + 430j,
    "Ferry Steps Buns": -620 - 370j,
    "Orchard Oven": 720 - 430j,
    "Northgate Pies": 110 + 700j,
    "Little Crumb": -90 - 590j,
}
AMENITIES = {
    "bakery": BAKERIES,
    "pharmacy": {
        "Wall Street Chemist": -470 + 520j,
        "Bridge Pharmacy": 440 - 90j,
        "Southside Drugs": -380 - 480j,
    },
    "school": {
        "Old Grammar": -120 + 250j,
        "Eastfield Primary": 760 + 250j,
        "Weir Lane School": -760 - 220j,
        "Meadow School": 260 - 560j,
    },
}
HOME_COUNT = 150


def by_river(along: float, across: float) -> complex:
    """A position `across` metres north of the river, whose bends fade with distance."""
    bend = 130 * math.sin(along / 330 + 0.2) * math.exp(-((across / 750) ** 2))
    return complex(along + 45 * math.sin(across / 260 + along / 700), across + bend - 60)


def in_town(at: complex) -> bool:
    angle = math.atan2(at.imag, at.real)
    reach = 1 + 0.09 * math.sin(3 * angle + 1) + 0.06 * math.sin(7 * angle)
    return math.hypot(at.real / 1150, at.imag / 860) < reach


def clipped(line: Line, keep: Callable[[complex], bool]) -> Iterator[Line]:
    return (list(run) for kept, run in groupby(line, keep) if kept)


def around_market(radius: float, turn: float) -> complex:
    angle = 2 * math.pi * turn
    wobble = 1 + 0.05 * math.sin(3 * angle + radius / 150)
    return MARKET + radius * wobble * complex(math.cos(angle), 0.85 * math.sin(angle))


def old_town() -> Iterator[Line]:
    for radius in (55, 125, 195, 268, WALL):
        yield [around_market(radius, (step % 40) / 40) for step in range(41)]
    for spoke in range(20):
        start = 45 if spoke % 4 == 0 else 115 if spoke % 2 == 0 else 185
        radii = (start + (WALL + 8 - start) * step / 4 for step in range(5))
        yield [around_market(radius, spoke / 20 + radius / 9000) for radius in radii]


def is_outside_wall(at: complex) -> bool:
    step = at - MARKET
    turn = math.atan2(step.imag / 0.85, step.real) / (2 * math.pi)
    return abs(step) > abs(around_market(WALL - 40, turn) - MARKET)


def new_town(rng: random.Random) -> Iterator[Line]:
    for side in (1, -1):
        for row in range(12):
            yield [by_river(along, side * (BANK + 78 * row)) for along in range(-1300, 1301, 38)]
        for along in range(-1250, 1251, 100):
            for first in range(0, 12, 2):
                if first == 0 or rng.random() < 0.85:
                    steps = (BANK + 78 * first - 6 + 42 * step for step in range(5))
                    shifted = along + (rng.choice((0, 0, 45)) if first else 0)
                    yield [by_river(shifted, side * across) for across in steps]
    for along in (-750, -250, 450):
        yield [by_river(along + 8, -BANK - 6), by_river(along + 8, BANK + 6)]


def crossing(a: complex, b: complex, c: complex, d: complex) -> complex | None:
    def side(start: complex, end: complex, at: complex) -> float:
        return ((end - start).conjugate() * (at - start)).imag

    if side(a, b, c) * side(a, b, d) >= 0 or side(c, d, a) * side(c, d, b) >= 0:
        return None
    return a + (b - a) * side(c, d, a) / (side(c, d, a) - side(c, d, b))


def to_edges(lines: Iterable[Line]) -> set[tuple[complex, complex]]:
    """Cuts the lines where they cross, and rounds the positions to whole metres."""
    segments = [[a, b] for line in lines for a, b in pairwise(line)]
    for one, other in combinations(segments, 2):
        if (at := crossing(one[0], one[1], other[0], other[1])) is not None:
            one.append(at)
            other.append(at)
    edges = set()
    for stops in segments:
        ordered = sorted((abs(at - stops[0]), round(at.real), round(at.imag)) for at in stops)
        edges |= {(a, b) for a, b in pairwise(complex(x, y) for _, x, y in ordered) if a != b}
    return edges


def tidied(edges: set[tuple[complex, complex]]) -> set[tuple[complex, complex]]:
    """Drops the stubs that overshoot a crossing, and all that the market cannot reach."""
    for _ in range(2):
        degree = Counter(end for edge in edges for end in edge)
        edges = {edge for edge in edges if all(degree[end] > 1 for end in edge)}
    reached = {min((a for a, _ in edges), key=lambda at: abs(at - MARKET))}
    while more := {end for edge in edges if len(reached & set(edge)) == 1 for end in edge}:
        reached |= more
    return {(a, b) for a, b in edges if a in reached}


def homes(nodes: list[complex], rng: random.Random) -> Iterator[tuple[str, int, int, int]]:
    """Blocks of flats beside the streets, which are fuller near the market."""
    for number, corner in enumerate(rng.sample(nodes, HOME_COUNT), 1):
        at = corner + complex(rng.uniform(-15, 15), rng.uniform(-15, 15))
        people = rng.uniform(0.5, 1.5) * (20 + 100 * math.exp(-abs(at - MARKET) / 500))
        yield f"h{number}", round(people), round(at.real), round(at.imag)


def write(name: str, header: str, rows: Iterable[tuple[object, ...]]) -> None:
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    Path(__file__).with_name(name).write_text("\n".join(lines) + "\n", newline="\n")


def main() -> None:
    grid = new_town(random.Random(7))
    outer = (
        run
        for line in grid
        for run in clipped(line, lambda at: in_town(at) and is_outside_wall(at))
    )
    edges = tidied(to_edges([*old_town(), *outer]))
    nodes = sorted({end for edge in edges for end in edge}, key=lambda at: (at.imag, at.real))
    ids = {at: number for number, at in enumerate(nodes, 1)}
    write("nodes.csv", "id,x,y", ((ids[at], int(at.real), int(at.imag)) for at in nodes))
    lengths = sorted((ids[a], ids[b], round(abs(a - b), 1)) for a, b in edges)
    write("edges.csv", "source,target,length", lengths)
    shops = enumerate(BAKERIES.items(), 1)
    rows = ((f"b{number}", name, int(at.real), int(at.imag)) for number, (name, at) in shops)
    write("places.csv", "id,name,x,y", rows)
    amenities = (
        (f"{kind[0]}{number}", name, kind, int(at.real), int(at.imag))
        for kind, places in AMENITIES.items()
        for number, (name, at) in enumerate(places.items(), 1)
    )
    write("amenities.csv", "id,name,kind,x,y", amenities)
    write("homes.csv", "id,people,x,y", homes(nodes, random.Random(7)))


if __name__ == "__main__":
    main()
