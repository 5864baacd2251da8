"""Files that GDAL and GeoPandas write are read, and they read those that are written."""

import json
import warnings
import zipfile

import geopandas
import knear
import numpy as np
import pandas
import pyarrow.parquet
import pyogrio
import pyproj
import pytest
import shapely
from shapely import LineString, MultiLineString, MultiPoint, Point, box

WEST, SOUTH = 385_000, 6_672_000
FORMATS = ["gpkg", "shp", "zip", "fgb", "parquet", "geojson", "geojsonl"]
CUSTOM = "+proj=tmerc +lon_0=24.9 +lat_0=60 +x_0=1000 +ellps=GRS80 +units=us-ft"


def frame(shapes, **columns):
    """Shapes in metres from a corner of an invented town."""
    moved = geopandas.GeoSeries(shapes, crs=3067).translate(WEST, SOUTH)
    return geopandas.GeoDataFrame(columns, geometry=moved)


def streets():
    lines = [
        LineString([(0, 0), (400, 0), (800, 0)]),
        LineString([(400, 0), (400, 300)]),
        MultiLineString([[(200, 200), (800, 200)], [(800, 200), (800, 0)]]),
    ]
    return frame(lines, minutes=[8, 3, 16], single=[True, False, False])


def shops():
    points = [Point(400, 300), Point(650, 0)]
    return frame(points, id=[2**53 + 1, 7], name=["Bäckerei", "Café, 茶"], ref=["a", "b"])


def save(layer, folder, extension):
    path = folder / f"layer.{extension}"
    if extension == "parquet":
        layer.to_parquet(path)
    elif extension == "zip":
        save(layer, folder, "shp")
        parts = list(folder.glob("layer.*"))
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for part in parts:
                archive.write(part, f"town/layer{part.suffix.upper()}")
    else:
        layer.to_file(path)
    return path


def assert_same(result, expected):
    assert result.neighbor_ids.tolist() == expected.neighbor_ids.tolist()
    np.testing.assert_array_equal(result.indices, expected.indices)
    np.testing.assert_allclose(result.distances, expected.distances, atol=0.05)


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("crs", [3879, 4326, CUSTOM])
def test_places_from_every_format(tmp_path, extension, crs):
    if extension == "geojson" and crs == CUSTOM:
        pytest.skip("GDAL names only systems that have a code")
    graph = knear.Graph.from_lines(streets())
    result = graph.nearest(2, save(shops().to_crs(crs), tmp_path, extension))
    assert_same(result, graph.nearest(2, shops(), order="id"))
    assert set(result.to_geodataframe().name_1) == set(shops().name)


@pytest.mark.parametrize("extension", FORMATS)
def test_areas_keep_their_holes_and_parts(tmp_path, extension):
    ring = box(-300, -300, 450, 350).difference(box(-100, -100, 300, 100))
    parks = frame(
        [ring, shapely.union(box(790, 190, 810, 210), box(0, 5, 9, 9)), None], id=[1, 2, 3]
    )
    graph = knear.Graph.from_lines(streets())
    path = save(parks[:2] if extension == "fgb" else parks, tmp_path, extension)
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        result = graph.nearest(2, path)
    assert extension == "fgb" or "left out 1 of the features" in str(heard[0].message)
    assert_same(result, graph.nearest(2, parks[:2], order="id"))


@pytest.mark.parametrize("extension", FORMATS)
def test_heights_are_dropped(tmp_path, extension):
    gates = frame([MultiPoint([(10, 0, 5), (790, 0, 6)])], id=[1])
    graph = knear.Graph.from_lines(streets())
    assert_same(graph.nearest(1, save(gates, tmp_path, extension)), graph.nearest(1, gates))


@pytest.mark.parametrize("extension", FORMATS)
def test_lines_from_every_format(tmp_path, extension):
    path = save(streets(), tmp_path, extension)
    graph = knear.Graph.open(path, weight="minutes", oneway="single")
    east, west = (graph.nearest(1, frame([Point(x, -1)])).distances[:, 0] for x in (801, -1))
    assert sorted(east) == pytest.approx([0, 4, 4, 7, 8, 16], abs=0.01)
    assert sorted(west) == [0] + [np.inf] * 5


def test_a_frame_of_lines_is_a_graph_in_metres():
    result = knear.nearest(streets(), 1, [4])
    assert result.distances[:, 0].tolist() == pytest.approx([700, 1500, 300, 0, 700, 900])
    in_feet = knear.Graph.from_lines(streets().geometry.to_crs(CUSTOM))
    assert in_feet.unit == "metres"
    assert in_feet.nearest(6).distances.max() == pytest.approx(1600, rel=0.006)


def test_a_column_of_flags_gives_directions():
    graph = knear.Graph.from_lines(streets(), oneway="single")
    assert graph.arc_count == 8


def test_messages_name_the_arguments():
    apart = frame([LineString([(0, 0), (100, 0)]), LineString([(101, 0), (200, 0)])])
    with pytest.warns(knear.KnearWarning, match="2 ends are within 5 m .* raise tolerance="):
        knear.Graph.from_lines(apart)
    assert knear.Graph.from_lines(apart, tolerance=1.5).vertex_count == 3
    with pytest.raises(knear.InputError, match=r'among "minutes".*oneway='):
        knear.Graph.from_lines(streets(), oneway="way")
    with pytest.raises(knear.UsageError, match="tolerance= takes metres"):
        knear.Graph.from_lines(apart, tolerance=-1)
    with pytest.raises(TypeError, match="GeoDataFrame"):
        knear.Graph.from_lines(pandas.DataFrame({"a": [1]}))


def test_layers_and_columns_are_chosen(tmp_path):
    path = tmp_path / "town #1?.gpkg"
    for name, layer in [("streets", streets()), ('it"s', shops()), ("more", shops())]:
        layer.to_file(path, layer=name)
    graph = knear.Graph.open(path)
    with pytest.raises(knear.InputError, match=r'"it\\"s", "more" could serve'):
        graph.nearest(1, path)
    result = graph.nearest(1, knear.PlaceFile(f'{path}:it"s', id="REF", name="id"))
    assert result.neighbor_ids.tolist() == ["a", "b"]
    assert "7" in set(result.to_geodataframe().name_1)


def test_a_shapefile_in_a_code_page(tmp_path):
    shops().assign(name=["Аптека", "Хлеб"]).to_file(tmp_path / "a.shp", encoding="cp1251")
    result = knear.nearest(streets(), 1, tmp_path / "a.shp")
    assert set(result.to_geodataframe().name_1) == {"Аптека", "Хлеб"}


@pytest.mark.parametrize("extension", ["gpkg", "geoparquet"])
@pytest.mark.parametrize("crs", [3067, 3879, 4326, 4258, 3857, 3035, 3034, CUSTOM])
def test_gdal_and_geopandas_read_what_is_written(tmp_path, extension, crs):
    graph = knear.Graph.from_lines(streets().to_crs(crs))
    result = graph.nearest(2, shops(), max_distance=750, order="id")
    path = tmp_path / f"nearest.{extension}"
    result.save(path)
    read = geopandas.read_file(path) if extension == "gpkg" else geopandas.read_parquet(path)
    expected = result.to_geodataframe()
    assert list(read.columns) == list(expected.columns)
    for column in ["vertex", "name_1", "distance_1", "name_2", "distance_2"]:
        assert read[column].dropna().to_dict() == expected[column].dropna().to_dict()
    assert read.distance_2.isna().any()
    assert read.to_crs(3067).distance(expected.to_crs(3067)).max() < 0.001
    assert crs == CUSTOM or read.crs.to_epsg() == crs
    if extension == "gpkg":
        info = pyogrio.read_info(path)
        assert (info["layer_name"], info["geometry_type"]) == ("nearest", "Point")
    else:
        about = json.loads(pyarrow.parquet.read_metadata(path).metadata[b"geo"])
        assert pyproj.CRS.from_json_dict(about["columns"]["geometry"]["crs"]) == read.crs


def test_a_rare_projection_is_written_in_degrees(tmp_path):
    result = knear.nearest(streets().to_crs("+proj=eqearth +datum=WGS84"), 1)
    with pytest.warns(knear.KnearWarning, match="converted to WGS 84"):
        result.save(tmp_path / "a.geoparquet")
    read = geopandas.read_parquet(tmp_path / "a.geoparquet")
    assert read.to_crs(3067).distance(result.to_geodataframe().to_crs(3067)).max() < 0.01
