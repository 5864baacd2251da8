"""The way to each neighbor."""

import itertools
import pickle
from pathlib import Path

import geopandas
import knear
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import random_matrix
from knear import Graph

HAMLET = Path(__file__).parents[2] / "cli/tests/fixtures/hamlet.osm.pbf"


def winding_town(seed):
    """Bent streets between the points of a grid, some of them one-way."""
    rng, lines = np.random.default_rng(seed), []
    for x, y, (dx, dy) in itertools.product(range(6), range(6), [(1, 0), (0, 1)]):
        start, end = np.array([x, y]) * 100.0, np.array([x + dx, y + dy]) * 100.0
        bends = [start + (end - start) * share + rng.normal(0, 8, 2) for share in (0.3, 0.7)]
        lines.append(shapely.LineString(np.array([start, *bends, end]) + (500_000, 6_000_000)))
    frame = geopandas.GeoDataFrame({"oneway": rng.random(72) < 0.2}, geometry=lines, crs=32633)
    points = rng.uniform(0, 500, (2, 60)) + [[500_000], [6_000_000]]
    return frame, geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(*points), crs=32633)


@pytest.mark.parametrize("direction", ["outbound", "inbound"])
@pytest.mark.parametrize("seed", range(6))
def test_the_steps_add_up_to_each_distance(seed, direction):
    matrix = random_matrix(seed, whole=seed % 2 == 0)
    arcs = nx.from_scipy_sparse_array(matrix, create_using=nx.DiGraph)
    result = knear.nearest(matrix, 3, direction=direction, exclude_self=seed > 2)
    steps = dict(list(result.routes().groupby(["vertex", "rank"])))
    assert len(steps) == len(result.to_frame())
    for vertex, rank, neighbor, distance in result.to_frame().itertuples(index=False):
        route, own = result.route(vertex, rank), steps[vertex, rank]
        ends = (vertex, neighbor) if direction == "outbound" else (neighbor, vertex)
        assert (route[0], route[-1]) == ends
        assert nx.path_weight(arcs, route, "weight") == pytest.approx(distance)
        assert (own.via.tolist(), own.step.tolist()) == (route, list(range(len(route))))
        assert own.distance.iloc[-1] == pytest.approx(distance)


@pytest.mark.filterwarnings("ignore:.*reach no place")
@pytest.mark.parametrize("direction", ["outbound", "inbound"])
@pytest.mark.parametrize("homes", [1, 50])
def test_a_line_is_as_long_as_its_distance_and_keeps_to_the_streets(homes, direction):
    streets, points = winding_town(homes)
    graph, shops, origins = Graph.from_lines(streets, oneway="oneway"), points[:10], points[-homes:]
    result = graph.nearest(3, shops, origins=origins, direction=direction)
    lines = result.routes()
    assert lines.crs == streets.crs
    assert len(lines) >= 2 * homes
    assert np.allclose(lines.length, lines["distance"])
    assert np.allclose(lines.metres, lines["distance"])
    ends = [points.geometry[lines[column]].to_numpy() for column in ("vertex", "neighbor")]
    tips = [shapely.get_point(lines.geometry.to_numpy(), at) for at in (0, -1)]
    assert shapely.equals(tips, ends if direction == "outbound" else ends[::-1]).all()
    inner = [shapely.LineString(line.coords[1:-1]) for line in lines.geometry]
    assert shapely.covers(streets.union_all().buffer(1e-3), inner).all()


def test_a_route_ends_at_the_outline_of_an_area():
    streets, points = winding_town(1)
    parks = points[:4].buffer(15, quad_segs=2)
    lines = Graph.from_lines(streets.geometry).nearest(2, parks, origins=points).routes()
    ends = shapely.get_point(lines.geometry.to_numpy(), -1)
    assert np.allclose(lines.metres, lines["distance"])
    assert shapely.distance(ends, parks[lines.neighbor].to_numpy()).max() < 1e-6


def test_the_fastest_route_tells_its_metres():
    def lines(weight):
        graph = Graph.open(HAMLET, weight=weight)
        return graph.nearest(1, knear.Tags("amenity=*")).routes()

    shortest, fastest = lines("length"), lines("time")
    assert np.allclose(shortest.metres, shortest["distance"], rtol=1e-3, atol=0.01)
    assert np.allclose(fastest.metres, shortest.metres)
    assert (fastest["distance"] < fastest.metres)[fastest.metres > 0].all()
    assert "name" in fastest


@pytest.mark.parametrize("extension", ["csv", "parquet", "geojson", "gpkg", "geoparquet"])
def test_files_hold_what_the_frames_do(extension, tmp_path):
    streets, points = winding_town(2)
    result, path = (
        Graph.from_lines(streets.geometry).nearest(2, points[:9]),
        tmp_path / f"r.{extension}",
    )
    result.save_routes(path)
    if extension in ("csv", "parquet"):
        read = pd.read_csv(path) if extension == "csv" else pd.read_parquet(path)
        pd.testing.assert_frame_equal(read, result.routes(geometry=False))
    else:
        reader = geopandas.read_parquet if extension == "geoparquet" else geopandas.read_file
        read, lines = reader(path), result.routes()
        assert read.crs == lines.crs
        assert read.geom_equals_exact(lines.geometry, 1e-9).all()
        columns = list(lines.columns[:-1])
        pd.testing.assert_frame_equal(read[columns], lines[columns], check_dtype=False)


def test_routes_follow_the_given_order_and_the_users_ids():
    graph = nx.path_graph([(0, 0), (0, 1), (0, 2)])
    terminals, origins = [(0, 2), (0, 0), (0, 0)], [(0, 1), (0, 0)]
    result = knear.nearest(graph, 3, terminals, origins=origins, order="given")
    assert [result.route((0, 1), rank)[-1] for rank in (1, 2, 3)] == [(0, 0), (0, 0), (0, 2)]
    last = result.routes().groupby(["vertex", "rank"], sort=False).via.last()
    assert last.tolist() == result.to_frame().neighbor.tolist()


def test_a_route_that_is_not_there():
    result = Graph.from_edges(["a"], ["b"]).nearest(2, ["b"])
    with pytest.raises(knear.UsageError, match="no neighbor of rank 2"):
        result.route("a", 2)
    with pytest.raises(knear.UnknownIdError):
        result.route("c")
    with pytest.raises(knear.UsageError, match="need coordinates"):
        result.routes(geometry=True)
    with pytest.raises(knear.UsageError, match="no graph"):
        pickle.loads(pickle.dumps(result)).route("a")
    assert Graph.from_edges([1], [2]).nearest(1, []).routes().empty
