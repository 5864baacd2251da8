"""Arrays, frames, sparse matrices and files."""

import knear
import numpy as np
import pandas as pd
import pytest
from helpers import rows
from knear import Graph
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csr_array
from scipy.spatial import distance_matrix
from sklearn.cluster import DBSCAN
from sklearn.neighbors import KNeighborsRegressor


@pytest.mark.parametrize(
    "ids", [(2**62 + 1, 2**62 + 3), (2**64 - 3, 2**64 - 1), (-1, 2**63 + 1), ("a", "b")]
)
def test_frames_keep_every_id(ids):
    a, b = ids
    result = Graph.from_edges([a], [b], [7]).nearest(3)
    assert result.to_frame().to_dict("list") == {
        "vertex": [a, a, b],
        "rank": [1, 2, 1],
        "neighbor": [a, b, b],
        "distance": [0, 7, 0],
    }
    wide = result.to_frame(wide=True)
    assert wide.columns.tolist() == [1, 2, 3, "poi1", "poi2", "poi3"]
    assert wide.index.tolist() == wide["poi1"].tolist() == [a, b]
    assert wide[2].tolist() == [7, np.inf]
    assert wide["poi2"].dropna().tolist() == [b]
    assert wide["poi3"].isna().all()


@pytest.mark.parametrize("ids", [[1, 2], ["a", "b"]])
def test_a_wide_frame_of_no_terminals(ids):
    wide = Graph.from_edges(ids, ids).nearest(1, {"id": [], "vertex": []}).to_frame(wide=True)
    assert wide["poi1"].isna().tolist() == [True, True]


@pytest.mark.parametrize("far", [2**53 + 1, 2**64 - 1])
def test_large_whole_distances_are_exact(far):
    graph = Graph.from_edges([1, 2], [2, 3], [far - 1, 1])
    result = graph.nearest(2, [3], max_distance=far)
    assert result.exact_distances[0].tolist() == [far, 2**64 - 1]
    assert result.to_frame()["distance"].tolist() == [far, 1, 0]
    assert result.to_frame(wide=True)[1].tolist() == [far, 1, 0]
    assert graph.nearest(1, [3], max_distance=far - 1).indices[0, 0] == -1


def test_float_distances_are_not_called_exact():
    with pytest.raises(knear.UsageError, match="not all whole"):
        _ = Graph.from_edges([1], [2], [0.5]).nearest(1).exact_distances


def test_a_huge_k_fits_a_frame_but_no_array():
    result = Graph.from_edges([1], [2]).nearest(10**30)
    assert len(result.to_frame()) == 3
    with pytest.raises(knear.OutOfMemoryError, match="lower k"):
        _ = result.distances


@pytest.mark.filterwarnings("error")
def test_scikit_learn_takes_the_sparse_graph():
    """On a complete Euclidean graph, it must predict what it does from the points themselves."""
    rng = np.random.default_rng(0)
    points, values = rng.random((60, 2)), rng.random(40)
    graph = Graph.from_scipy(csr_array(distance_matrix(points, points)))
    known = np.arange(40)
    neighbors = graph.nearest(5, {"id": known, "vertex": known}).to_sparse()

    ours = KNeighborsRegressor(4, weights="distance", metric="precomputed")
    theirs = KNeighborsRegressor(4, weights="distance").fit(points[:40], values)
    assert_allclose(ours.fit(neighbors[:40], values).predict(neighbors), theirs.predict(points))

    within = graph.nearest(60, max_distance=0.15).to_sparse()
    clusters = DBSCAN(0.15, metric="precomputed").fit_predict(within)
    assert_array_equal(clusters, DBSCAN(0.15).fit_predict(points))


def test_a_result_is_saved(tmp_path):
    result = Graph.from_edges(["b"], ["a"], [1.5]).nearest(2)
    for name in ("out.csv", "out.parquet", "out.knear"):
        result.save(tmp_path / name)
    expected = result.to_frame().to_dict("list")
    assert pd.read_csv(tmp_path / "out.csv").to_dict("list") == expected
    assert pd.read_parquet(tmp_path / "out.parquet").to_dict("list") == expected
    assert rows(knear.Result.open(tmp_path / "out.knear")) == rows(result)
    with pytest.raises(knear.UsageError, match="xlsx"):
        result.save(tmp_path / "out.xlsx")


def test_a_formula_is_guarded(tmp_path):
    result, path = Graph.from_edges(["=A1"], ["=A1"]).nearest(1), tmp_path / "out.csv"
    with pytest.warns(knear.KnearWarning, match="formula_guard=False"):
        result.save(path)
    assert "'=A1" in path.read_text()
    result.save(path, formula_guard=False)
    assert "'" not in path.read_text()
