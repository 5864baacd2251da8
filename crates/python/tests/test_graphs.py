"""Graphs from SciPy, NetworkX and files."""

import pickle

import knear
import networkx as nx
import numpy as np
import pytest
from helpers import rows
from knear import Graph
from scipy import sparse

PATH = {0: [(0, 0), (1, 0), (2, 3)], 1: [(1, 0), (2, 3)], 2: [(2, 0)], 3: [(3, 0)]}


@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("format", ["coo", "csr", "csc", "lil", "dok", "bsr"])
def test_stored_zeros_are_arcs_and_isolated_vertices_keep_their_rows(kind, format):
    matrix = kind(([0, 3], ([0, 1], [1, 2])), shape=(4, 4), dtype=np.uint8).asformat(format)
    assert rows(knear.nearest(matrix, 3)) == PATH


def test_the_zeros_that_fill_a_diagonal_are_not_arcs():
    matrix = sparse.dia_array(([[0, 2, 0]], [1]), shape=(3, 3))
    assert rows(knear.nearest(matrix, 2, exclude_self=True)) == {0: [(1, 2)], 1: [], 2: []}


def test_repeated_entries_add_up_with_a_warning():
    matrix = sparse.coo_array(([100, 100], ([0, 0], [1, 1])), shape=(2, 2), dtype=np.int8)
    with pytest.warns(knear.KnearWarning, match="add up") as caught:
        assert knear.nearest(matrix, 1, [1]).distances[0, 0] == 200
    assert caught[0].filename == __file__
    assert matrix.nnz == 2


def test_what_is_no_graph_is_refused():
    with pytest.raises(knear.InputError, match="must be square"):
        knear.nearest(sparse.csr_array((2, 3)), 1)
    with pytest.raises(knear.InputError, match="complex"):
        knear.nearest(sparse.csr_array([[1j]]), 1)
    with pytest.raises(TypeError, match="ndarray is not a graph"):
        knear.nearest(np.ones((2, 2)), 1)


def test_the_weight_of_networkx_is_found_or_named():
    graph = nx.DiGraph([("a", "b", {"weight": 2, "length": 3, "minutes": 4})])

    def distance(*weight):
        return Graph.from_networkx(graph, *weight).nearest(1, ["b"]).distances[0, 0]

    assert [distance(), distance("minutes"), distance("none")] == [2, 4, 1]
    graph.graph["crs"] = "epsg:4326"
    assert distance() == 3
    graph.add_edge("b", "c")
    with pytest.raises(knear.InputError, match="from 'b' to 'c' has no 'length'"):
        distance()


def test_unused_weights_of_networkx_get_a_warning():
    with pytest.warns(knear.KnearWarning, match="minutes"):
        Graph.from_networkx(nx.Graph([(1, 2, {"minutes": 4})]))


def test_a_file_takes_the_options_of_the_command(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("a,b,minutes,km\nx,y,2,9\n")
    graph = Graph.open(path, source="b", target="a", weight="minutes", unit="seconds")
    assert rows(graph.nearest(1, ["x"])) == {"x": [("x", 0)], "y": [("x", 2)]}
    assert graph.unit == "seconds"
    assert "minutes" in graph.detected


def test_an_error_in_a_file_says_where(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("source,target,weight\n1,2,3\n2,3,-4\n")
    with pytest.raises(knear.InputError, match="-4 is negative") as caught:
        knear.nearest(path, 1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, str(error)) == (str(path), 3, str(caught.value))
    with pytest.raises(knear.UsageError, match="profile= does not apply"):
        Graph.open(path, profile="car")
    with pytest.raises(FileNotFoundError, match=r"absent\.csv"):
        knear.nearest(str(tmp_path / "absent.csv"), 1)


def test_a_prepared_graph_is_saved(tmp_path):
    graph = Graph.from_edges([0, 1], [1, 2], [0, 3], vertices=[3]).prepare()
    graph.save(tmp_path / "graph.knear")
    opened = Graph.open(tmp_path / "graph.knear")
    assert opened.is_prepared
    assert rows(opened.nearest(3)) == PATH


def test_a_pickle_keeps_the_keys_and_the_preparation():
    graph = pickle.loads(pickle.dumps(Graph.from_networkx(nx.grid_2d_graph(1, 2)).prepare()))
    result = pickle.loads(pickle.dumps(graph.nearest(1, [(0, 1)])))
    assert graph.is_prepared
    assert rows(result) == {(0, 0): [((0, 1), 1)], (0, 1): [((0, 1), 0)]}
