"""Bad input is one of knear's errors, on the driver, and leaves no file behind."""

import knear.spark
import pytest
from cases import Case
from frames import ask, kept
from knear import DistanceOverflowError, InputError, OutOfMemoryError, UnknownIdError, UsageError
from knear.spark._memory import explaining_lack_of_memory

GOOD = {
    "edges": "(1, 2, 5), (2, 3, 1) AS t(source, target, weight)",
    "vertices": "(1, 0), (2, 0), (3, 1) AS t(vertex, tile)",
    "terminals": "(3) AS t(vertex)",
}
EDGE = "(1, 2, 5), ({}) AS t(source, target, weight)".format


@pytest.fixture(autouse=True)
def leaves_nothing(spark):
    before = kept(spark)
    yield
    assert kept(spark) == before


def call(spark, k=2, **given):
    frames = {name: spark.sql(f"FROM VALUES {given.pop(name, it)}") for name, it in GOOD.items()}
    return knear.spark.nearest(k=k, **frames, **given)


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ({"k": 0}, UsageError, "k is 0"),
        ({"k": 1.5}, TypeError, "k must be an integer"),
        ({"direction": "up"}, UsageError, "direction"),
        ({"max_distance": -1}, UsageError, "negative"),
        ({"tiles": 0}, UsageError, "tiles is 0"),
        ({"tiles": 10**6}, UsageError, "at most 100,000"),
        ({"tiles": 2}, UsageError, "has `tile` already"),
        ({"terminals": "(1, 1) AS t(id, vertex)", "exclude_self": True}, UsageError, "their own"),
        ({"edges": "(1, 2) AS t(source, target)"}, InputError, "give it `weight`"),
        ({"edges": "(1, 2, '5') AS t(source, target, weight)"}, InputError, "cast it to a number"),
        ({"edges": EDGE("2.5D, 3, 1")}, InputError, "`source` is of the type double"),
        ({"edges": EDGE("2, 3, -1")}, InputError, "from 2 to 3: weight -1 is negative"),
        ({"edges": EDGE("2, 3, NULL")}, InputError, "from 2 to 3 has no weight"),
        ({"edges": EDGE("2, 2, double('nan')")}, InputError, "nan is not a finite number"),
        ({"edges": EDGE("2, 3, float('inf')")}, InputError, "inf is not a finite number"),
        ({"edges": EDGE(f"2, 3, {2**64}")}, InputError, "beyond 64 bits"),
        ({"edges": EDGE("NULL, 3, 1")}, InputError, "has no source"),
        ({"edges": EDGE("4, 3, 1")}, UnknownIdError, "vertex 4 of edges has no tile"),
        ({"edges": EDGE("3, 4, 1")}, UnknownIdError, "vertex 4 of edges has no tile"),
        ({"vertices": "(1) AS t(vertex)"}, InputError, "needs the column `tile`"),
        ({"vertices": "(1, 1, 1) AS t(vertex, tile, TILE)"}, InputError, "2 columns named"),
        ({"vertices": "(1, 0), (2, NULL) AS t(vertex, tile)"}, InputError, "2 has no tile"),
        ({"vertices": "(1, 0), (1, 1) AS t(vertex, tile)"}, InputError, "2 rows for vertex 1"),
        ({"vertices": "(1, 0, double('nan')) AS t(vertex, lon, lat)"}, InputError, "finite"),
        ({"terminals": "(3), (9) AS t(vertex)"}, UnknownIdError, "vertex 9 of terminals"),
        ({"terminals": "(3, -0.5) AS t(node, offset_m)"}, InputError, "offset -0.5 is negative"),
        ({"terminals": "('a', 3), (NULL, 2) AS t(id, vertex)"}, InputError, "2 has no id"),
    ],
)
def test_bad_input(spark, given, error, message):
    with pytest.raises(error, match=message):
        call(spark, **given)


def test_a_column_that_looks_meant_as_ids_is_pointed_out(spark):
    with pytest.raises(knear.KnearWarning, match="shop_id"):
        call(spark, terminals="(3, 1) AS t(vertex, shop_id)")


def test_a_frame_of_another_library(spark):
    with pytest.raises(TypeError, match="edges must be a Spark DataFrame, not dict"):
        knear.spark.nearest({}, 1, vertices=spark.range(1))


def test_overflow_across_tiles(spark):
    case = Case([(0, 1, 2**63), (1, 2, 2**63)], {0: 0, 1: 1, 2: 1}, 1, {"vertex": [2]})
    with pytest.raises(DistanceOverflowError, match='row of "0"'):
        case.expected()
    with pytest.raises(DistanceOverflowError, match="row of 0 overflows"):
        ask(spark, case)


@pytest.mark.parametrize(
    ("columns", "options", "advice"),
    [
        (["'all' AS tile"], {}, "tile 'all', of 8,000 vertices .* split it into 16, or give"),
        (["0 AS x", "0 AS y"], {"tiles": 2}, r"of (3,9|4,0)\d\d vertices .* pass tiles=16"),
    ],
)
def test_a_tile_too_large_says_how_to_cut_finer(spark, columns, options, advice):
    edges = spark.sql(f"FROM VALUES {GOOD['edges']}")
    vertices = spark.range(8000).selectExpr("id AS vertex", *columns)
    with pytest.raises(OutOfMemoryError, match=advice):
        knear.spark.nearest(edges, 8000, vertices=vertices, **options)


def test_a_task_that_runs_out_of_memory_says_so_too(spark):
    def allocate(_):
        return bytearray(2**60)

    with (
        pytest.raises(OutOfMemoryError, match="pass tiles=32"),
        explaining_lack_of_memory(8, were_cut=True),
    ):
        spark.sparkContext.parallelize([0], 1).map(allocate).count()


def test_progress_can_stop_the_work(spark):
    def stop(_):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        call(spark, progress=stop)
    assert not spark.sparkContext._jsc.getPersistentRDDs()
