"""The work of the tiles, with no cluster."""

import numpy as np
import pytest
from cases import LENGTHS, Case, assert_same, lines_of, random_case
from knear import Graph
from knear.spark import _reach
from knear.spark._cuts import cut, tiles_of
from knear.spark._entries import Arcs, Entries
from knear.spark._question import Question
from roads import roads
from simulation import simulate, simulate_case


@pytest.mark.parametrize("terminals", ["all", "vertices", "offsets", "places"])
@pytest.mark.parametrize("lengths", LENGTHS)
def test_random_tiles_give_one_machines_rows(lengths, terminals):
    for seed in range(20):
        random = np.random.default_rng([seed, len(lengths), len(terminals)])
        limit = sum(LENGTHS[lengths](random) for _ in range(3))
        # Places whose text ids all happen to be numbers would need the driver's view of them.
        ids = random.choice(["numbers", "large", "text"][: 2 if terminals == "places" else 3])
        case = random_case(
            random,
            ids,
            lengths,
            terminals,
            size=int(random.integers(8, 80)),
            tile_count=int(random.integers(1, 7)),
            k=int(random.choice([1, 2, 3, 8, 100])),
            direction=str(random.choice(["outbound", "inbound"])),
            exclude_self=terminals != "places" and bool(random.integers(2)),
            max_distance=limit if random.integers(3) == 0 else None,
        )
        assert_same(simulate_case(case), case.expected())


def on_roads(side, tile_count, k, divisor=1):
    """How many times the vertices are solved, once the rows are found to be right."""
    edges, vertices, terminals = roads(side)
    source, target, weight = edges["source"], edges["target"], edges["weight"] // divisor
    ids, at = vertices["vertex"], terminals["vertex"]
    points = np.column_stack([vertices["x"], vertices["y"], ids])
    lines, solved = simulate(
        Question(k, False, None, len(at), is_whole=True, threads=1),
        ids,
        tiles_of(points, cut(points, range(tile_count))),
        Arcs(source, target, weight.astype(np.uint64)),
        Entries(at, at, np.zeros(len(at), np.uint64)),
    )
    graph = Graph.from_edges(source, target, weight, vertices=ids)
    assert_same(lines, lines_of(graph, Case([], {}, k, terminals)))
    return solved / len(ids)


@pytest.mark.parametrize("divisor", [1, 200], ids=["few ties", "ties and zeros"])
def test_later_rounds_solve_only_parts_of_tiles(divisor):
    assert 2 < on_roads(300, 16, k=2, divisor=divisor) <= 3


@pytest.mark.parametrize("budget", ["_MOST_STEPS", "_MOST_SCANS_OF_AN_ARC"])
def test_a_search_that_gives_up_costs_only_work(monkeypatch, budget):
    monkeypatch.setattr(_reach, budget, 0)
    assert on_roads(100, 9, k=3) > 4


def test_a_way_that_overflows_in_one_tile_loses_to_one_through_another():
    arcs = [(0, 1, 1), (1, 2, 2**63), (2, 3, 2**63), (1, 4, 1), (4, 3, 1), (5, 2, 2**63), (5, 4, 9)]
    case = Case(arcs, {0: 1, 1: 0, 2: 0, 3: 0, 4: 1, 5: 1}, 1, {"vertex": [3]})
    assert_same(simulate_case(case), case.expected())


@pytest.mark.parametrize(
    ("weights", "limit"), [([0.1, 0.2, 0.0], 0.3), ([2, 3, 0.5], 5 - 1e-13), ([0, 0, 0], 0)]
)
@pytest.mark.parametrize("tiles", [[0, 0, 0, 0], [0, 1, 1, 2], [0, 1, 2, 3]])
def test_a_sum_at_the_limit_or_rounded_past_it_counts(weights, limit, tiles):
    arcs = [(0, 1, 0), *zip([1, 2, 4], [2, 3, 5], weights, strict=True)]
    case = Case(arcs, dict(enumerate([*tiles, 4, 4])), 1, {"vertex": [3]}, {"max_distance": limit})
    assert case.expected()[0][:3] == (0, 1, 3)
    assert_same(simulate_case(case), case.expected())


@pytest.mark.parametrize("shape", ["towns", "a line", "one spot"])
@pytest.mark.parametrize("count", [1, 7, 16])
def test_tiles_cut_from_a_sample_are_balanced(shape, count):
    random = np.random.default_rng(count)
    x, y = random.standard_cauchy((2, 100_000))
    x, y = {"towns": (x, y), "a line": (0 * x, y.round()), "one spot": (0 * x, 0 * y)}[shape]
    points = np.column_stack([x, y, random.random(len(x))])
    sizes = np.bincount(tiles_of(points, cut(points[: 1000 * count], range(count))))
    assert sizes == pytest.approx([len(x) / count] * count, rel=0.15)
