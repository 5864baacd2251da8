"""Agreement with SciPy and NetworkX on random graphs."""

import knear
import networkx as nx
import numpy as np
import pytest
from helpers import grid, random_matrix, rows
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse.csgraph import dijkstra

ENGINES = ["auto", "search", "elimination", "wave", "first-try", "hashed", "tree", "sampled"]


def smallest(full, k):
    """The k least of each row of a full distance matrix, padded as knear pads them."""
    full = np.pad(full, [(0, 0), (0, k)], constant_values=np.inf)
    order = np.argsort(full, axis=1, kind="stable")[:, :k]
    distances = np.take_along_axis(full, order, axis=1)
    return distances, np.where(np.isinf(distances), -1, order)


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("seed", range(60))
def test_agrees_with_scipy(seed, whole):
    matrix, rng = random_matrix(seed, whole), np.random.default_rng([seed, 1])
    n = matrix.shape[0]
    k, mask = int(rng.integers(1, n + 3)), rng.random(n) < rng.choice([0.2, 1])
    inbound, exclude_self, is_limited = rng.random(3) < 0.5
    limit = rng.uniform(0, 6) if is_limited else np.inf

    full = dijkstra(matrix.T if inbound else matrix, limit=limit)
    full[:, ~mask] = np.inf
    if exclude_self:
        np.fill_diagonal(full, np.inf)
    distances, indices = smallest(full, k)

    result = knear.nearest(
        matrix,
        k,
        None if mask.all() else [mask, np.flatnonzero(mask)][seed % 2],
        direction="inbound" if inbound else "outbound",
        exclude_self=exclude_self,
        max_distance=limit,
        threads=1 + seed % 2,
    )
    assert_allclose(result.distances, distances, rtol=1e-9)
    assert_array_equal(result.indices, indices)


@pytest.mark.parametrize("heap", [None, "binary", "pairing", "fibonacci", "priority-queue"])
@pytest.mark.parametrize("engine", ENGINES)
def test_every_engine_and_heap_agrees_with_scipy(engine, heap):
    matrix = random_matrix(0)
    result = knear.nearest(matrix, 3, engine=engine, heap=heap)
    assert_array_equal((result.distances, result.indices), smallest(dijkstra(matrix), 3))
    assert engine in (result.engine, "auto")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "key",
    [
        lambda i: i,
        lambda i: 2**64 - 1 - i,
        lambda i: 2**70 + i,
        str,
        lambda i: f"stop {i}",
        lambda i: (i // 4, i % 4),
        lambda i: [i // 3, str(i // 3), frozenset([i])][i % 3],
        lambda i: i / 2,
    ],
)
def test_agrees_with_networkx(kind, key):
    rng, graph = np.random.default_rng(3), kind()
    graph.add_nodes_from(key(i) for i in reversed(range(20)))
    for tail, head in rng.integers(0, 16, (50, 2)).tolist():
        graph.add_edge(key(tail), key(head), weight=rng.random())
    terminals = [key(i) for i in (0, 1, 4, 5, 9, 19)]

    found = rows(knear.nearest(graph, 3, terminals))
    assert set(found) == set(graph)
    for node, reach in nx.all_pairs_dijkstra_path_length(graph):
        nearest = sorted((it for it in terminals if it in reach), key=reach.get)[:3]
        assert found[node] == [(it, pytest.approx(reach[it])) for it in nearest]


@pytest.mark.parametrize("seed", range(10))
def test_entrances_agree_with_scipy(seed):
    matrix, rng = random_matrix(seed), np.random.default_rng(seed)
    ids, vertices = np.arange(12) % 5, rng.integers(0, matrix.shape[0], 12)
    offsets = rng.integers(0, 8, 12) / 2
    through = dijkstra(matrix)[:, vertices] + offsets
    full = np.stack([through[:, ids == place].min(axis=1) for place in range(5)], axis=1)

    result = knear.nearest(matrix, 3, {"id": ids * 10, "vertex": vertices, "offset": offsets})
    assert result.neighbor_ids.tolist() == [0, 10, 20, 30, 40]
    assert_array_equal((result.distances, result.indices), smallest(full, 3))


@pytest.mark.parametrize("is_prepared", [False, True])
def test_terminals_a_then_b_then_a(is_prepared):
    graph = knear.Graph.from_edges(*grid(40), undirected=True)
    expected = rows(knear.nearest(graph, 4, range(0, 1600, 90)))
    if is_prepared:
        graph.prepare()
    first, other, again = (
        rows(knear.nearest(graph, 4, range(start, 1600, 90))) for start in (0, 7, 0)
    )
    assert graph.is_prepared == is_prepared
    assert expected == first == again != other
