"""On a cluster, the rows are those of one machine."""

import gzip
import os
from pathlib import Path

import cluster
import knear.spark
import numpy as np
import pytest
from cases import Case, assert_same, random_case
from frames import ask, frame, kept
from pyspark.sql import functions as F
from roads import roads

DATA = Path(os.environ.get("KNEAR_SHARED", Path(__file__).parents[5] / "shared"), "data")


@pytest.mark.parametrize(
    ("ids", "lengths", "terminals", "options"),
    [
        ("text", "tied", "all", {"exclude_self": True}),
        ("numerals", "tied", "offsets", {"exclude_self": True, "direction": "inbound"}),
        ("large", "beyond floats", "places", {"k": 100}),
        ("text", "floats", "places", {"max_distance": 1.5}),
    ],
)
def test_random_tiles(spark, ids, lengths, terminals, options):
    case = random_case(1, ids, lengths, terminals, size=30, tile_count=3, **options)
    assert_same(ask(spark, case).collect(), case.expected())


def test_a_chain_wakes_one_tile_a_round_and_leaves_only_its_rows(spark):
    arcs = [(at, at + 1, 2.0) for at in range(7)] + [(0, 0, 0.5)]
    tiles = {at: f"tile {at // 2}" for at in range(8)}
    # The places' ids are all numbers, so "9" comes before "10".
    case = Case(arcs, tiles, 1, {"id": ["10", "9"], "vertex": ["7", "7"]})
    before, rounds = kept(spark), []
    spark.sparkContext.setJobDescription("the user's")
    rows = ask(spark, case, progress=rounds.append)

    assert sorted(map(tuple, rows.collect())) == [(str(at), 1, "9", 14 - 2 * at) for at in range(8)]
    assert rows.schema.simpleString() == (
        "struct<vertex:string,rank:int,neighbor:string,distance:bigint>"
    )
    assert [(it.number, it.tiles, it.solved, it.offers) for it in rounds] == [
        (1, 1, 2, 1),
        (2, 1, 2, 1),
        (3, 1, 2, 1),
        (4, 0, 0, 0),
        (5, 4, 8, 0),
    ]
    assert [path.name for path in kept(spark) - before] == ["rows"]
    assert not spark.sparkContext._jsc.getPersistentRDDs()
    assert spark.sparkContext.getLocalProperty("spark.job.description") == "the user's"


def test_all_64_bits_of_ids_and_distances(spark):
    far = 2**64 - 1
    case = Case([(far, 1, 2**63 + 1), (1, 2, 2**63 - 2)], {far: 0, 1: 1, 2: 1}, 3)
    assert (far, 3, 2, far) in case.expected()
    assert_same(ask(spark, case).collect(), case.expected())


def test_an_empty_graph_has_no_rows(spark):
    edges = spark.createDataFrame([], "source int, target int, weight float")
    vertices = spark.createDataFrame([], "vertex int, x double, y double")
    assert knear.spark.nearest(edges, 3, vertices=vertices).collect() == []


def assert_same_arrays(rows, result):
    found = rows.toArrow().sort_by([("vertex", "ascending"), ("rank", "ascending")])
    row, slot = np.nonzero(result.indices >= 0)
    neighbors = result.neighbor_ids[result.indices[row, slot]]
    expected = result.row_ids[row], slot + 1, neighbors, result.distances[row, slot]
    for column, values in zip(found.columns, expected, strict=True):
        np.testing.assert_array_equal(column.to_numpy(), values)


def test_roads_cut_by_position_move_only_their_borders(spark):
    network = roads(300)
    edges, vertices, terminals = (frame(spark, columns) for columns in network)
    earlier, rounds = len(list(cluster.finished_tasks(spark))), []
    rows = knear.spark.nearest(
        edges, 2, terminals, vertices=vertices, tiles=16, progress=rounds.append
    )
    tasks = list(cluster.finished_tasks(spark))[earlier:]

    graph = knear.Graph.from_edges(**network.edges, vertices=network.vertices["vertex"])
    assert_same_arrays(rows, knear.nearest(graph, 2, network.terminals))
    assert rounds[0].tiles == 16
    assert sum(it.solved for it in rounds) <= 3 * graph.vertex_count
    shuffled = cluster.shuffled_bytes(tasks)
    # The first round brings the tiles to their executors.
    first, *later = (shuffled[f"knear: round {it.number}"] for it in rounds)
    assert 0 < max(later) < first / 10
    # The driver gets three numbers for each of a tile's 1,000 sampled vertices, then only figures.
    for job, task in tasks:
        most = 16 * 1000 * 24 if job == "knear: tiling" else 20_000
        assert task["Task Metrics"]["Result Size"] < most


def test_killing_an_executor_changes_no_row(spark):
    case = random_case(2, "numbers", "tied", "vertices", size=30)
    # These tiles would be others if they were worked out again.
    tile = F.expr("pmod(hash(java_method('java.lang.Math', 'random')), 8)")
    vertices = frame(spark, {"vertex": list(case.tiles)}).withColumn("Tile", tile)
    earlier, killed = len(list(cluster.finished_tasks(spark))), []

    def kill_one(done):
        # By now each executor holds tiles, and the files of a shuffle.
        if done.number == 2:
            victim, _ = cluster.executors()
            victim.kill()
            killed.append(victim)

    rows = ask(spark, case, vertices=vertices, progress=kill_one)
    assert_same(rows.collect(), case.expected())
    assert len(killed) == 1 and killed[0] not in cluster.executors()
    # The tiles that it held were read again from their files, in a further stage.
    later = list(cluster.finished_tasks(spark))[earlier:]
    stages = {job: {task["Stage ID"] for of, task in later if of == job} for job, _ in later}
    assert len(stages["knear: round 3"]) > len(stages["knear: round 2"])


@pytest.mark.skipif(not (DATA / "ny.gr.gz").exists(), reason=f"New York is not in {DATA}")
def test_new_york(spark):
    with gzip.open(DATA / "ny.gr.gz", "rt") as lines:
        arcs = np.loadtxt(lines, np.int64, comments=("c", "p"), usecols=(1, 2, 3))
    terminals = np.loadtxt(DATA / "ny-terminals.txt", np.int64)
    graph = knear.Graph.open(DATA / "ny.gr.gz")

    # The file has no positions. Differences of the distances to far corners stand in for them.
    def distances(vertex):
        return graph.nearest(1, [vertex]).distances[:, 0]

    west = distances(graph.ids[distances(1).argmax()])
    east = distances(graph.ids[west.argmax()])
    north = distances(graph.ids[np.minimum(west, east).argmax()])
    south = distances(graph.ids[north.argmax()])
    rounds = []
    rows = knear.spark.nearest(
        frame(spark, dict(zip(["source", "target", "weight"], arcs.T, strict=True))),
        10,
        frame(spark, {"vertex": terminals}),
        vertices=frame(spark, {"vertex": graph.ids, "x": west - east, "y": north - south}),
        tiles=16,
        progress=rounds.append,
    )
    assert_same_arrays(rows, knear.nearest(graph, 10, terminals))
    assert sum(it.solved for it in rounds) <= 3 * graph.vertex_count
