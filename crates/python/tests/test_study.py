"""Studies against pandas on their own rows, and their catchments against Shapely."""

from pathlib import Path

import geopandas
import knear
import numpy as np
import pandas
import pytest
import shapely
from helpers import grid, random_matrix
from pandas.testing import assert_frame_equal

HAMLET = Path(__file__).parents[2] / "cli/tests/fixtures/hamlet.osm.pbf"


def street():
    """A kilometre of it, with places and homes."""
    graph = knear.Graph.from_edges([1, 2], [2, 3], [400, 600], undirected=True)
    nodes = {"id": [1, 2, 3], "easting": [0, 400, 1000], "northing": [0, 0, 0]}
    places = {
        "id": ["w", "e", "c"],
        "name": ["West", None, "=Clinic"],
        "kind": ["food", "food", "care"],
        "easting": [100, 950, 500],
        "northing": 0,
    }
    homes = {"id": ["b", "a"], "people": [10, 30], "easting": [700, 200], "northing": 0}
    return graph.with_coordinates(nodes), pandas.DataFrame(places), pandas.DataFrame(homes)


@pytest.mark.parametrize("seed", range(20))
def test_figures_are_those_of_pandas_on_the_rows(seed):
    matrix, rng = random_matrix(seed, whole=seed % 2), np.random.default_rng(seed)
    homes = pandas.DataFrame({"vertex": rng.permutation(matrix.shape[0])})
    homes["people"] = rng.integers(0, 5, len(homes))
    places = rng.choice(homes.vertex, 4)
    study = knear.study(matrix, 3, places, origins=homes, population="people", within=2)

    persons = homes.loc[homes.index.repeat(homes.people)]
    rows = study.to_frame().pivot(index="vertex", columns="rank")
    rows = rows.reindex(columns=[("neighbor", 1), *(("distance", rank) for rank in (1, 2, 3))])
    rows = rows.reindex(persons.vertex).reset_index(drop=True).astype(float)
    nearest, second = rows["distance", 1], rows["distance", 2]
    quantiles = [np.nan] * 2
    if nearest.count():
        quantiles = np.quantile(nearest.dropna(), [0.5, 0.9], method="inverted_cdf")
    means = nearest.mean(), *quantiles, rows["distance"].mean(axis=1).mean()
    expected = len(rows), nearest.isna().sum(), *means, (nearest <= 2).sum() / max(len(rows), 1)
    np.testing.assert_allclose(study.summary().iloc[0, 1:].astype(float), expected, rtol=1e-12)

    loads = study.loads().set_index("neighbor").iloc[:, 2:]
    assert loads.index.tolist() == sorted(set(places))
    for place, load in loads.iterrows():
        own = rows["neighbor", 1] == place
        expected = own.sum(), nearest[own].mean(), second[own].mean(), second[own].isna().sum()
        np.testing.assert_allclose(load, expected, rtol=1e-12)


def test_every_way_to_name_categories_and_people_gives_one_study(tmp_path):
    graph, places, homes = street()
    places.to_csv(tmp_path / "places.csv", index=False)
    homes.to_csv(tmp_path / "homes.csv", index=False)
    for given in [
        {"terminals": places, "by": "kind", "origins": homes, "population": "people"},
        {
            "categories": dict(list(places.groupby("kind"))),
            "origins": homes,
            "population": [10, 30],
        },
        {
            "terminals": tmp_path / "places.csv",
            "by": "kind",
            "origins": tmp_path / "homes.csv",
            "population": "people",
        },
    ]:
        study = knear.study(graph, 1, within=[150, 280], **given)
        assert study.summary().round(9).to_numpy().tolist() == [
            ["care", 40, 0, 275, 300, 300, 275, 0, 0.25],
            ["food", 40, 0, 137.5, 100, 250, 137.5, 0.75, 1],
        ]
        loads = study.loads().round(9).fillna({"name": "", "mean_if_closed": -1})
        assert loads.to_numpy().tolist() == [
            ["care", "c", "=Clinic", 40, 275, -1, 40],
            ["food", "e", "", 10, 250, 600, 0],
            ["food", "w", "West", 30, 100, 750, 0],
        ]
        assert list(study) == ["care", "food"]
        assert study["food"].distances.round(9).tolist() == [[100], [250]]
        assert study["care"].route("a") == [2]


def test_files_hold_what_the_frames_do(tmp_path):
    graph, places, homes = street()
    study = graph.study(2, places, by="kind", origins=homes, population="people", within=150)
    study.save_summary(tmp_path / "summary.csv")
    study.save_loads(tmp_path / "loads.csv", formula_guard=False)
    study.save(tmp_path / "rows.parquet")
    study.save(tmp_path / "rows.geoparquet")
    study.save_areas(tmp_path / "areas.geoparquet", margin=30)
    study.save_routes(tmp_path / "routes.parquet")
    for written, frame in [
        (pandas.read_csv(tmp_path / "summary.csv"), study.summary()),
        (pandas.read_csv(tmp_path / "loads.csv"), study.loads()),
        (pandas.read_parquet(tmp_path / "rows.parquet"), study.to_frame()),
        (geopandas.read_parquet(tmp_path / "areas.geoparquet"), study.areas(margin=30)),
    ]:
        blank = {"name": ""}
        assert_frame_equal(
            written.fillna(blank), frame.fillna(blank), check_dtype=False, check_exact=False
        )
    points = geopandas.read_parquet(tmp_path / "rows.geoparquet")
    assert points.category.tolist() == ["care", "care", "food", "food"]
    assert points.geometry.x.tolist() == [200, 700, 200, 700]
    assert set(pandas.read_parquet(tmp_path / "routes.parquet").category) == {"care", "food"}
    with pytest.warns(knear.KnearWarning, match="=Clinic"):
        study.save_loads(tmp_path / "loads.csv")
    with pytest.raises(knear.UsageError, match="categories cannot be written"):
        study.save(tmp_path / "rows.knear")
    assert len(study.map()._page) > len(study.map(margin=None)._page)


def test_each_category_keeps_its_own_kind_of_id():
    graph = knear.Graph.from_edges([1, 2], [2, 3], [4, 5])
    big = {"id": np.array([2**64 - 1], np.uint64), "vertex": [3]}
    study = graph.study(
        1, categories={"big": big, "plain": [3], "text": [("7", 3, 0.5)]}, origins=[1]
    )
    for frame in (study.to_frame(), study.loads()):
        assert frame.neighbor.tolist() == [2**64 - 1, 3, "7"]
    by_kind = graph.study(1, {"vertex": [3, 2], "kind": [10, 9]}, by="kind", origins=[1])
    assert by_kind.to_frame().to_numpy().tolist() == [["9", 1, 1, 2, 4], ["10", 1, 1, 3, 9]]


def test_a_category_with_no_place_is_a_warning():
    drink = knear.Tags("amenity=pub", {"amenity": "cafe"})
    categories = {"care": knear.Tags("amenity=clinic"), "none": [], "drink": drink}
    with pytest.warns(knear.KnearWarning, match="has no place") as warnings:
        study = knear.study(HAMLET, 1, categories=categories)
    assert len(warnings) == 2
    assert study.summary().unreached.tolist() == [3, 3, 0]
    areas = study.areas()
    assert areas.crs == "EPSG:4326"
    assert areas.drop(columns="geometry").to_numpy().tolist() == [["drink", 8, "Halfway"]]
    assert study.loads().neighbor.dtype == np.int64


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({"population": [1, -1]}, knear.InputError, r"population\[1\]"),
        ({"population": [1, None]}, knear.InputError, r"population\[1\]"),
        ({"population": ["1", "<5"]}, knear.InputError, "<5"),
        ({"population": [1]}, knear.InputError, "1 populations for 2"),
        ({"population": "folk"}, knear.InputError, "no column 'folk'"),
        ({"population": [1], "origins": None}, knear.UsageError, "that of the origins"),
        ({"by": "kind", "terminals": [1]}, knear.UsageError, "table or a file"),
        ({"categories": {"a": [1]}}, knear.UsageError, "leave out terminals"),
        ({"categories": {}, "terminals": None}, knear.UsageError, "no category"),
        ({"categories": [[1]], "terminals": None}, TypeError, "map names"),
        ({"within": "300"}, TypeError, "within"),
        ({"within": -1}, knear.UsageError, "within"),
    ],
)
def test_bad_arguments_are_named(given, error, message):
    graph, places, homes = street()
    with pytest.raises(error, match=message):
        knear.study(graph, 1, **{"terminals": places, "origins": homes, **given})


def test_without_its_rows_a_study_still_has_figures_and_areas():
    graph, places, _ = street()
    kept, dropped = (graph.study(2, places, by="kind", keep_rows=it) for it in (True, False))
    assert_frame_equal(kept.summary(), dropped.summary())
    assert_frame_equal(kept.areas(), dropped.areas())
    with pytest.raises(knear.UsageError, match="kept no rows"):
        dropped.to_frame()


@pytest.mark.parametrize("seed", range(12))
def test_catchments_are_valid_apart_and_within_the_margin(seed):
    """On an exact grid, on a crooked one, and on one whose streets cross and whose vertices meet."""
    rng, side = np.random.default_rng(seed), 9
    source, target, weight = grid(side)
    positions = 100.0 * np.stack(np.divmod(np.arange(side * side), side), axis=1)
    shifts = [0, rng.uniform(-30, 30, positions.shape), 100 * rng.integers(-1, 2, positions.shape)]
    positions += shifts[seed % 3]
    graph = knear.Graph.from_edges(source, target, weight, undirected=True)
    graph = graph.with_coordinates({"easting": positions[:, 0], "northing": positions[:, 1]})
    streets = shapely.linestrings(np.stack([positions[source], positions[target]], axis=1))
    spots = shapely.line_interpolate_point(rng.choice(streets, 6), rng.random(6), normalized=True)
    margin = [8, 30, 100, 400][seed // 3]
    study = graph.study(1, geopandas.GeoSeries(spots[~shapely.is_empty(spots)]), within=[40, 90])
    areas = study.areas(margin=margin)

    assert areas.is_valid.all()
    ground = areas.union_all()
    assert areas.area.sum() == pytest.approx(ground.area, rel=1e-9)
    lines = shapely.union_all([*streets, *shapely.points(positions)])
    assert lines.buffer(1.4 * margin, 32).contains(ground)
    assert ground.contains(lines.buffer(0.6 * margin))
    assert ground.area == pytest.approx(lines.buffer(margin).area, rel=0.05)
    if seed % 3 < 2:
        found = study["all"].to_geodataframe().sjoin(areas)
        assert len(found) == len(positions)
        assert (found.neighbor_1 == found.neighbor).all()
