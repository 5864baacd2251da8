"""Terminals, origins and options."""

import inspect

import knear
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from helpers import rows

LINE = knear.Graph.from_edges([1, 2], [2, 0], [10, 20])
SHOPS = {"id": ["b", "a", "a"], "vertex": [2, 0, 1], "offset": [1, 0.5, 99]}


def test_the_signature():
    parameters = inspect.signature(knear.nearest).parameters.values()
    bare = inspect.Signature([it.replace(annotation=it.empty) for it in parameters])
    assert str(bare) == (
        "(graph, k, terminals=None, *, direction='outbound', exclude_self=False, "
        "max_distance=None, engine='auto', heap=None, threads=None, "
        "origins=None, weight=None, unit=None, order=None)"
    )


@pytest.mark.parametrize(
    "terminals",
    [
        [False, False, True],
        np.array([False, False, True]),
        np.array([False, False, True], dtype=object),
        pd.Series([False, False, True], dtype="boolean"),
        pd.Series([True, False, False], index=[2, 1, 0]),
        pa.array([False, False, True]),
        {2},
        range(2, 3),
        {2: "shop"}.keys(),
        pd.DataFrame({"Vertex": [2], "size": [9]}),
    ],
)
def test_a_mask_is_not_taken_for_ids(terminals):
    assert rows(knear.nearest(LINE, 3, terminals)) == {0: [], 1: [(2, 10)], 2: [(2, 0)]}


def test_zeros_and_ones_are_ids():
    assert rows(knear.nearest(LINE, 3, np.array([0, 0, 1])))[1] == [(1, 0), (0, 30)]


def test_a_mask_that_could_mean_two_orders_is_refused():
    assert rows(knear.nearest(nx.path_graph([1, 2]), 1, [True, False]))[2] == [(1, 1)]
    with pytest.raises(knear.UsageError, match="either order"):
        knear.nearest(nx.path_graph([2, 1]), 1, [True, False])


@pytest.mark.parametrize(
    "table",
    [
        SHOPS,
        pd.DataFrame(SHOPS),
        pd.DataFrame(SHOPS).to_records(index=False),
        pa.table(SHOPS),
        list(zip(*SHOPS.values(), strict=True)),
        pd.DataFrame(SHOPS).to_numpy(),
    ],
)
def test_a_table_of_entrances(table):
    assert rows(knear.nearest(LINE, 2, table))[1] == [("b", 11), ("a", 30.5)]


def test_origins_and_terminals_from_a_file(tmp_path):
    (tmp_path / "shops.csv").write_text("id,vertex,offset\n7,0,2\n")
    assert rows(LINE.nearest(1, tmp_path / "shops.csv", origins=[2])) == {2: [(7, 22)]}


def test_vertices_from_a_file_come_back_as_the_graph_spells_them(tmp_path):
    (tmp_path / "depots.txt").write_text("2\n")
    graph = knear.Graph.from_edges(["1"], ["2"])
    assert rows(graph.nearest(1, tmp_path / "depots.txt"))["1"] == [("2", 1)]


def test_no_terminals_give_empty_rows():
    result = knear.nearest(LINE, 2, [])
    assert result.indices.tolist() == [[-1, -1]] * 3
    assert len(result.to_frame()) == result.to_sparse().nnz == 0


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"k": 0}, knear.UsageError, "at least 1"),
        ({"k": 1.5}, TypeError, "k must be an integer"),
        ({"terminals": [9]}, knear.UnknownIdError, '^vertex "9" is not in the graph'),
        ({"terminals": 2}, TypeError, "sequence"),
        ({"terminals": [True]}, knear.InputError, "the mask has 1 entries"),
        ({"terminals": [(1, 2)]}, knear.InputError, "id, vertex, offset"),
        ({"terminals": {"shop": [1]}}, knear.InputError, "give it `vertex`"),
        ({"terminals": {"vertex": [1], "id": []}}, knear.InputError, "differ in length"),
        ({"terminals": {"vertex": [1], "offset": [-1]}}, knear.InputError, "offset -1 is negative"),
        ({"terminals": SHOPS, "exclude_self": True}, knear.UsageError, "^exclude_self applies"),
        ({"direction": "up"}, knear.UsageError, "outbound, inbound"),
        ({"engine": "fast"}, knear.UsageError, "unknown engine"),
        ({"heap": "pile"}, knear.UsageError, "unknown heap"),
        ({"threads": -2}, knear.UsageError, "threads is -2"),
        ({"max_distance": -1}, knear.UsageError, "max_distance -1 is negative"),
        ({"max_distance": np.nan}, knear.UsageError, "not finite"),
    ],
)
def test_a_bad_argument_has_its_own_error(arguments, error, message):
    with pytest.raises(error, match=message):
        knear.nearest(LINE, **{"k": 1, **arguments})


def test_overflow_is_an_error():
    with pytest.raises(knear.DistanceOverflowError, match="set max_distance"):
        knear.Graph.from_edges([1, 2], [2, 3], [2**63, 2**63]).nearest(3)
