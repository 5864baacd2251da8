"""Streets with shapes, coordinate systems, and what a result says of its points."""

import html

import geopandas
import knear
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from geopandas.testing import assert_geodataframe_equal
from helpers import rows
from shapely import LineString, Point, box

EAST, NORTH, UTM = 385_000, 6_672_000, "EPSG:32635"


def at(x, y):
    return EAST + x, NORTH + y


def town(**tags):
    """A straight street from 1 to 2, and a parallel one with `tags` that bends 100 m north."""
    graph = nx.MultiGraph(crs=UTM)
    for node, (x, y) in {1: at(0, 0), 2: at(400, 0)}.items():
        graph.add_node(node, x=x, y=y)
    graph.add_edge(1, 2, length=400)
    bend = LineString([at(400, 0), at(400, 100), at(0, 100), at(0, 0)])
    graph.add_edge(1, 2, length=600, geometry=bend, **tags)
    return graph


def layer(**shapes):
    return geopandas.GeoDataFrame(geometry=list(shapes.values()), index=list(shapes), crs=UTM)


SHOP = layer(shop=Point(at(100, 90)))


@pytest.mark.parametrize(("tags", "metres"), [({}, 210), ({"tunnel": "yes"}, 190)])
@pytest.mark.parametrize("crs", [UTM, 4326, 3067])
def test_a_place_in_any_system_joins_the_right_street(tags, metres, crs):
    result = knear.nearest(town(**tags), 1, SHOP.to_crs(crs))
    assert result.distances[0, 0] == pytest.approx(metres, abs=0.01)


def test_edge_columns_may_have_lines_and_tables_a_crs():
    line = LineString([at(0, 0), at(0, 100), at(400, 100), at(400, 0)])
    nodes = pd.DataFrame([at(0, 0), at(400, 0)], index=[1, 2], columns=["x", "y"])
    graph = knear.Graph.from_edges([1], [2], [600], geometry=[line.wkt])
    graph = graph.with_coordinates(nodes, unit="metres", crs=32635)
    shop = SHOP.to_crs(3857).get_coordinates()
    assert graph.nearest(1, shop, crs=3857).distances[0, 0] == pytest.approx(210, abs=0.01)
    with pytest.raises(knear.UsageError, match="crs="):
        graph.nearest(1, shop, crs="EPSG:1")


def test_a_rough_datum_shift_is_a_warning():
    with pytest.warns(knear.KnearWarning, match="datum"):
        knear.nearest(town(), 1, SHOP.to_crs(23035))


def test_areas_in_a_frame_are_entered_as_from_a_file(tmp_path):
    parks = layer(park=box(*at(50, -20), *at(300, 20)), pond=box(*at(500, 0), *at(600, 50)))
    parks.rename_axis("id").to_file(tmp_path / "parks.geojson")
    found = [rows(knear.nearest(town(), 2, it)) for it in (parks, tmp_path / "parks.geojson")]
    assert found[0] == found[1]
    assert found[0][1][0] == ("park", 50)
    others = knear.nearest(town(), 1, parks, origins=parks, exclude_self=True)
    assert others.to_frame().neighbor.tolist() == ["pond", "park"]


def test_snaps_and_a_warning_tell_who_reaches_nothing():
    homes = layer(far=Point(at(390, -5)), near=Point(at(0, 0)), sea=Point(at(0, -900)))
    with pytest.warns(knear.KnearWarning) as caught:
        result = knear.nearest(town(), 1, SHOP, origins=homes, max_distance=300)
    assert "1 of 3 points reach no place within max_distance (far)" in str(caught[1].message)
    snaps = result.snaps().set_index("id")
    assert snaps.reaches.to_dict() == {"shop": True, "far": False, "near": True, "sea": False}
    assert snaps.metres.tolist() == [10, 5, 0, 900]
    assert snaps.loc["shop", ["snap_x", "snap_y", "source"]].tolist() == [*at(100, 100), 1]


def test_a_layer_has_the_columns_of_geojson(tmp_path):
    result = knear.nearest(town(), 2, SHOP.assign(name="Mill"))
    result.save(tmp_path / "rows.geojson")
    ours, theirs = result.to_geodataframe(), geopandas.read_file(tmp_path / "rows.geojson")
    assert ours.crs == theirs.crs == UTM
    assert_geodataframe_equal(ours, theirs, check_dtype=False, check_less_precise=True)


def test_a_notebook_shows_the_map(tmp_path):
    result = knear.nearest(town(), 1, SHOP.assign(name='"><b>'))
    result.save(tmp_path / "map.html")
    frame = result.map(height=300)._repr_html_()
    page = frame.split('srcdoc="')[1].removesuffix('"></iframe>')
    assert '"' not in page
    assert html.unescape(page) == (tmp_path / "map.html").read_text(encoding="utf-8")
    assert "<iframe" in result._repr_html_()
    assert knear.nearest(nx.path_graph(2), 1)._repr_html_() is None


def test_a_weight_function_can_hide_edges():
    def bent_only(u, v, data):
        return data["length"] / 2 if "geometry" in data else None

    result = knear.nearest(town(), 1, SHOP, weight=bent_only, unit="seconds", origins=[2])
    assert result.distances[0, 0] == pytest.approx(200 + 10 * 0.72)
    with pytest.raises(knear.UsageError, match="in metres"):
        knear.nearest(town(), 1, unit="seconds")


def test_a_flag_in_the_users_text_stays_as_it_is():
    with pytest.raises(knear.UnknownIdError, match="a --weight b"):
        knear.nearest(town(), 1, ["a --weight b"])


def test_infinity_is_no_arc():
    from scipy import sparse

    assert knear.Graph.from_scipy(sparse.csr_array([[0, np.inf], [2, 0]])).arc_count == 1
