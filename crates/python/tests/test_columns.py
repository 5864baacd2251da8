"""Edge arrays of every type give the same graph, or a clear error."""

from decimal import Decimal

import knear
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from helpers import rows
from knear import Graph, InputError

NUMPY_TYPES = [*np.typecodes["AllInteger"], *np.typecodes["Float"], ">i4", ">u8", ">f8", "O"]
PANDAS_TYPES = ["Int8", "Int64", "UInt64", "Float32", "category", "int64[pyarrow]", "Sparse[int]"]
NUMBERS = [
    *(lambda values, it=it: np.array(values, dtype=it) for it in NUMPY_TYPES),
    *(lambda values, it=it: pd.Series(values, index=[7, 3, 5]).astype(it) for it in PANDAS_TYPES),
    lambda values: np.repeat(values, 2)[::2],
    lambda values: np.array(values[::-1])[::-1],
    lambda values: np.array([(0, it) for it in values], dtype="i1,i8")["f1"],
    lambda values: pa.chunked_array([values[:1], values[1:]]),
    lambda values: [np.uint64(values[0]), float(values[1]), Decimal(values[2])],
    *(pd.Index, pa.array, np.ma.array, list, tuple, iter),
]
TEXTS = [
    *(lambda values, it=it: np.array(values, dtype=it) for it in ["U", ">U9", "O"]),
    *(lambda values, it=it: pd.Series(values, dtype=it) for it in ["string[pyarrow]", "category"]),
    lambda values: np.char.encode(values),
    lambda values: list(np.array(values)),
    *(pd.Series, pa.array, list),
]


@pytest.mark.parametrize("column", NUMBERS)
def test_numbers_of_any_type(column):
    graph = Graph.from_edges(column([10, 9, 10]), column([9, 100, 9]), column([5, 0, 4]))
    assert graph.ids.dtype == np.int64
    found = rows(knear.nearest(graph, 2, column([100, 9, 9])))
    assert found == {9: [(9, 0), (100, 0)], 10: [(9, 4), (100, 4)], 100: [(100, 0)]}


@pytest.mark.parametrize("column", TEXTS)
@pytest.mark.parametrize(("a", "b", "c"), [("NA", "007", "Åbo"), ("10", "9", "100")])
def test_text_of_any_type_stays_text(column, a, b, c):
    graph = Graph.from_edges(column([a, b]), column([b, c]), column(["2", "0.5"]))
    assert rows(knear.nearest(graph, 1, column([c]))) == {a: [(c, 2.5)], b: [(c, 0.5)], c: [(c, 0)]}


@pytest.mark.parametrize("column", [list, np.array, pd.Series, lambda it: pd.array(it, "UInt64")])
def test_ids_above_63_bits_stay_exact(column):
    ids = [2**64 - 2, 2**64 - 1]
    graph = Graph.from_edges(column(ids[:1]), column(ids[1:]))
    assert (graph.ids.dtype, graph.ids.tolist()) == (np.uint64, ids)


def test_columns_of_different_types_share_their_ids():
    assert Graph.from_edges([-(2**63)], [2**63 - 1]).ids.tolist() == [-(2**63), 2**63 - 1]
    assert Graph.from_edges(np.array([-1]), np.array([2**63])).ids.tolist() == [-1, 2**63]
    assert Graph.from_edges([1, 2], np.array([2.0, 3.0])).ids.tolist() == [1, 2, 3]
    assert Graph.from_edges([1, 2], ["2", "x"]).ids.tolist() == ["1", "2", "x"]


@pytest.mark.parametrize(
    "gappy",
    [
        [1, None],
        [1, float("nan")],
        ["a", pd.NA],
        np.array([1, np.nan]),
        np.ma.array([1, 2], mask=[False, True]),
        pd.Series([1, None], dtype="Int64"),
        pd.Series(["a", None], dtype="category"),
        pd.Series(["a", None], dtype="string[pyarrow]"),
        pa.array([1, None]),
        pa.array(["a", None]),
    ],
)
def test_a_missing_value_is_an_error(gappy):
    with pytest.raises(InputError, match=r"target\[1\] is missing"):
        Graph.from_edges([1, 2], gappy)
    with pytest.raises(InputError, match=r"weight\[1\] is missing|(NaN|nan) is not finite"):
        Graph.from_edges([1, 2], [2, 3], gappy)


@pytest.mark.parametrize(
    ("ids", "message"),
    [
        ([1.5], "not whole"),
        (np.array([2.0**53]), "lost digits"),
        (np.array([2**24], dtype=np.float32), "lost digits"),
        (np.array([np.inf]), "not whole"),
        ([True], "not an id"),
        (np.array([1], dtype="M8[ns]"), "not an id"),
        (np.array([1], dtype="m8[ns]"), "not an id"),
        ([b"\xff"], "not UTF-8"),
        (np.ones((1, 1)), "one dimension"),
        ([1, 2], "source has 2, target has 1"),
    ],
)
def test_a_bad_id_is_an_error(ids, message):
    with pytest.raises(InputError, match=message):
        Graph.from_edges(ids, [0])


@pytest.mark.parametrize(
    ("weight", "message"),
    [
        (-1, "the arc from a to b: weight -1 is negative"),
        (np.inf, "not finite"),
        (2**64, "does not fit in 64 bits"),
        ("far", "not a number"),
        (1j, "not a number"),
        (np.timedelta64(5, "ns"), "not a number"),
    ],
)
def test_a_bad_weight_is_an_error(weight, message):
    for column in (list, np.array):
        with pytest.raises(InputError, match=message):
            Graph.from_edges(["a"], ["b"], column([weight]))


@pytest.mark.parametrize("least", [-(2**63), -20, 2**63 - 40])
def test_close_integers_give_the_graph_that_their_text_does(least):
    rng = np.random.default_rng(0)
    source, target = least + rng.choice([0, 1, 5, 6, 20, 38, 39], (2, 30))
    weight = rng.integers(0, 9, 30)
    numbers = Graph.from_edges(source, target, weight, vertices=[least + 9]).nearest(8)
    texts = Graph.from_edges(source.astype(str), target, weight, vertices=[least + 9]).nearest(8)
    assert rows(numbers) == rows(texts)
    weight[-1] = -1
    with pytest.raises(InputError, match=f"from {source[-1]} to {target[-1]}: weight -1"):
        Graph.from_edges(source, target, weight)


def test_a_set_is_no_column():
    with pytest.raises(TypeError, match="no order"):
        Graph.from_edges({1, 2}, [3, 4])


def test_isolated_vertices_and_no_vertices():
    graph = Graph.from_edges([1], [2], undirected=True, vertices=[3])
    assert rows(graph.nearest(1, exclude_self=True)) == {1: [(2, 1)], 2: [(1, 1)], 3: []}
    assert Graph.from_edges([], []).nearest(2).distances.shape == (0, 2)
