"""Points, OpenStreetMap and maps."""

import json
from pathlib import Path

import geopandas
import knear
import networkx as nx
import pandas as pd
import pytest
from helpers import rows
from knear import Graph, LeftOut, Tags

HAMLET = Path(__file__).parents[2] / "cli/tests/fixtures/hamlet.osm.pbf"
METRES_PER_MILLIDEGREE = 111.2

SHOPS = {"id": ["shop", "buoy"], "name": [None, "Buoy"], "x": [200, 0], "y": [30, 900]}


def street():
    """A one-way street of 800 m along the x axis."""
    nodes = pd.DataFrame({"x": [800, 0], "y": [0, 0]}, index=[2, 1])
    return Graph.from_edges([1], [2], [800]).with_coordinates(nodes, unit="metres")


def osmnx_street():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from([(2, {"x": 10.001, "y": 0}), (1, {"x": 10, "y": 0})])
    graph.add_edge(1, 2, length=200, travel_time=20, osmid=[5, 6])
    return graph


def about(millidegrees):
    return pytest.approx(millidegrees * METRES_PER_MILLIDEGREE, rel=0.01)


def test_far_points_are_left_out_and_listed():
    with pytest.warns(knear.LeftOutWarning, match="raise max_snap"):
        result = knear.nearest(street(), 2, SHOPS)
    assert rows(result) == {1: [("shop", 230)], 2: []}
    assert result.left_out == [LeftOut("terminal", "buoy", "Buoy", 0, 900, 900)]
    assert rows(street().nearest(2, SHOPS, max_snap=900))[1] == [("shop", 230), ("buoy", 900)]


def test_origins_are_points_under_their_index():
    homes = pd.DataFrame({"x": [150, 0], "y": [-10, 5000]}, index=["near", "far"])
    with pytest.warns(knear.LeftOutWarning):
        result = street().nearest(1, {"x": [200], "y": [30]}, origins=homes)
    assert rows(result) == {"near": [(0, 90)], "far": []}
    assert [(it.role, it.id) for it in result.left_out] == [("origin", "far")]


def test_osmnx_gives_coordinates_and_units():
    cafes = {"lon": [10.0005], "lat": [0.001]}
    result = knear.nearest(osmnx_street(), 1, cafes, order="id")
    assert (result.unit, result.distances[0, 0] - 100) == ("metres", about(1))
    assert Graph.from_networkx(osmnx_street(), "travel_time").unit == "seconds"


def test_a_geodataframe_keeps_its_index():
    index = pd.MultiIndex.from_tuples([("node", 7)], names=["element", "id"])
    points = geopandas.points_from_xy([10.0005], [0])
    cafes = geopandas.GeoDataFrame({"name": ["Halfway"]}, index, geometry=points, crs=4326)
    for terminals in (cafes, cafes.geometry):
        found = rows(knear.nearest(osmnx_street(), 1, terminals))
        assert found[1] == [(("node", 7), pytest.approx(100))]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Graph.from_edges([1], [2]).nearest(1, SHOPS), "Graph.with_coordinates"),
        (lambda: street().with_coordinates({"id": [1], "x": [0], "y": [0]}), "0 rows for vertex 2"),
        (lambda: street().nearest(1, pd.DataFrame(SHOPS, [0, 0])[["x", "y"]]), "index repeats"),
        (lambda: street().nearest(1, {"x": [None], "y": [0]}), "finite"),
        (lambda: street().nearest(1, SHOPS, max_snap=-1), "-1"),
        (lambda: street().nearest(1, Tags("amenity=cafe")), "extract=PATH"),
        (lambda: knear.nearest(osmnx_street(), 1, {"lon": [0], "lat": [10]}), "swapped"),
        (lambda: knear.nearest(HAMLET, 1, Tags("amenity=pub")), "nothing in the extract"),
        (lambda: Graph.open(HAMLET, profile="boat"), "boat"),
    ],
)
def test_places_that_cannot_work_say_why(call, message):
    with pytest.raises(knear.KnearError, match=message):
        call()


def test_an_extract_with_profile_weight_and_tags():
    cafes = Tags("amenity=cafe")
    walking = rows(knear.nearest(HAMLET, 1, cafes))
    assert walking == {1: [(8, about(0.5))], 2: [(8, about(0.5))], 3: [(8, about(1.5))]}
    assert rows(Graph.open(HAMLET, profile="car").nearest(1, cafes)) == {1: walking[1], 2: []}
    timed = Graph.open(HAMLET, weight="time").nearest(1, cafes)
    assert (timed.unit, timed.distances[0, 0] * 5 / 3.6) == ("seconds", about(0.5))


@pytest.mark.parametrize("value", ["cafe", ["pub", "cafe"], True])
def test_tags_as_osmnx_writes_them_from_another_file(value):
    result = knear.nearest(osmnx_street(), 1, Tags({"amenity": value}, extract=HAMLET))
    assert rows(result)[1] == [(8, pytest.approx(100))]


def test_maps_are_written(tmp_path):
    result = knear.nearest(HAMLET, 1, Tags("amenity=cafe"))
    result.save(tmp_path / "map.html")
    result.save(tmp_path / "map.geojson")
    assert "Halfway" in (tmp_path / "map.html").read_text(encoding="utf-8")
    features = json.loads((tmp_path / "map.geojson").read_bytes())["features"]
    assert [10.001, 0.001] in [it["geometry"]["coordinates"] for it in features]


def test_only_a_map_of_openstreetmap_data_credits_it(tmp_path):
    def credits(graph):
        knear.nearest(graph, 1).save(tmp_path / "map.geojson")
        return b"OpenStreetMap" in (tmp_path / "map.geojson").read_bytes()

    assert credits(osmnx_street())
    assert not credits(street())
