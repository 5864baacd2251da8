"""Rows and neighbors in the caller's order, and the warnings of those who did not ask for it."""

import pickle

import knear
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from helpers import random_matrix
from scipy.sparse.csgraph import dijkstra

PATH = knear.Graph.from_edges(range(4), range(1, 5), undirected=True)


@pytest.mark.parametrize("seed", range(30))
def test_the_order_given_is_that_of_a_dense_matrix(seed):
    matrix, rng = random_matrix(seed), np.random.default_rng(seed)
    origins, terminals = (rng.integers(0, matrix.shape[0], count) for count in (9, 7))
    k = int(rng.integers(1, 9))
    result = knear.nearest(matrix, k, terminals, origins=origins, order="given")
    dense = dijkstra(matrix)[np.ix_(origins, terminals)]
    padded = np.pad(np.sort(dense), [(0, 0), (0, 2)], constant_values=np.inf)
    for copy in (result, pickle.loads(pickle.dumps(result))):
        assert np.array_equal(copy.distances, padded[:, :k])
        assert (copy.row_ids == origins).all() and (copy.neighbor_ids == terminals).all()
    for row, indices, distances in zip(dense, result.indices, result.distances, strict=True):
        found = indices[indices >= 0]
        assert len(set(found)) == len(found) == np.isfinite(distances).sum()
        assert np.array_equal(row[found], distances[: len(found)])
    assert len(result.to_frame()) == result.to_sparse().nnz == (result.indices >= 0).sum()


def test_the_nodes_of_networkx_are_an_order():
    graph = nx.path_graph([30, 10, 20])
    result = knear.nearest(graph, 2, [True, False, False], order="given")
    assert (result.row_ids.tolist(), result.distances[:, 0].tolist()) == ([30, 10, 20], [0, 1, 2])
    assert knear.nearest(graph, 1, order="given").indices[:, 0].tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("graph", "arguments", "array"),
    [
        (PATH, {"origins": [3, 1]}, "distances"),
        (PATH, {"origins": [1, 1]}, "exact_distances"),
        (PATH, {"terminals": [("z", 1, 0), ("a", 3, 0)]}, "indices"),
        (nx.path_graph([2, 1]), {}, "distances"),
    ],
)
def test_an_array_in_another_order_warns_whoever_has_not_seen_its_ids(graph, arguments, array):
    with pytest.warns(knear.KnearWarning, match='order="given"'):
        warned = getattr(knear.nearest(graph, 1, **arguments), array)
    seen = knear.nearest(graph, 1, **arguments)
    assert len(seen.row_ids) and len(seen.neighbor_ids)
    for result in (seen, knear.nearest(graph, 1, **arguments, order="id")):
        assert np.array_equal(getattr(result, array), warned)


@pytest.mark.parametrize(
    ("terminals", "words"),
    [
        (pd.Series([2, 2, 3], name="node"), "share a vertex"),
        (pd.DataFrame({"node": [2, 2]}), "share a vertex"),
        (np.array([0, 0, 1, 0, 1]), "astype"),
    ],
)
def test_terminals_that_may_mean_something_else_get_a_warning(terminals, words):
    with pytest.warns(knear.KnearWarning, match=words):
        PATH.nearest(1, terminals)


def test_nodes_that_have_no_edge_get_a_warning():
    with pytest.warns(knear.KnearWarning, match="1 of the nodes .* vertices="):
        PATH.with_coordinates({"easting": range(6), "northing": range(6)})
