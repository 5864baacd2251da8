"""The front door: from frames to the frame of rows."""

import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Literal

from pyspark import RDD, StorageLevel
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from .._arguments import count, whole
from .._errors import DistanceOverflowError, UsageError
from .._graph import Graph
from . import _inputs, _packing, _tiling
from ._memory import Room, bytes_needed, explaining_lack_of_memory, task_cores
from ._question import Question
from ._rounds import Round, Rounds
from ._scratch import Scratch
from ._types import unsigned


def nearest(
    edges: DataFrame,
    k: int,
    terminals: DataFrame | None = None,
    *,
    vertices: DataFrame,
    direction: Literal["outbound", "inbound"] = "outbound",
    exclude_self: bool = False,
    max_distance: float | None = None,
    tiles: int | None = None,
    progress: bool | Callable[[Round], object] = True,
) -> DataFrame:
    """The k nearest terminals of every vertex, as `vertex`, `rank`, `neighbor` and `distance`.

    The rows are those of `knear.nearest`, in no order. They are worked out before this returns,
    and kept in Spark's checkpoint directory until the application ends.

    Args:
        edges: An arc in each row: `source`, `target` and `weight`.
        k: The most neighbors in a row.
        terminals: `vertex`, and optionally `id` and `offset`. By default, all vertices.
        vertices: Each `vertex` once, with its `tile`; or with `lon` and `lat`, or `x` and `y`.
        direction: `"outbound"` measures from the vertex to its neighbor, `"inbound"` the other way.
        exclude_self: Leaves each vertex out of its own row.
        max_distance: Leaves out what is farther.
        tiles: How many tiles to cut from the positions. By default, enough to fit an executor.
        progress: True writes a line for each round to standard error. A function is called with
            each `Round`, and can stop the work by raising.
    """
    k = count(k, "k", 1)
    if tiles is not None and (tiles := whole(tiles, "tiles", 1)) > _tiling.MOST_TILES:
        raise UsageError(f"tiles is {tiles}; it must be at most {_tiling.MOST_TILES:,}")
    # The engine judges its own options, here and not in a task.
    Graph.from_edges([0], [1]).nearest(1, direction=direction, max_distance=max_distance)
    frames = _inputs.typed(edges, vertices, terminals)
    _inputs.check_options(frames, exclude_self, tiles)

    spark = edges.sparkSession
    with _workspace(spark) as scratch:
        inputs = _inputs.checked(frames, scratch)
        question = Question(
            k,
            bool(exclude_self),
            None if max_distance is None else _plain(max_distance),
            inputs.terminal_count,
            inputs.is_whole,
            task_cores(spark.sparkContext),
        )
        rounds = Rounds(spark, scratch, question, _reporter(progress))
        return _solved(rounds, inputs, tiles, is_inbound=direction == "inbound")


@contextmanager
def _workspace(spark: SparkSession) -> Iterator[Scratch]:
    """Leaves only the rows behind, and after a failure nothing."""
    if type(spark).__module__.startswith("pyspark.sql.connect"):
        raise UsageError("knear.spark does not run over Spark Connect; use spark-submit")
    context, scratch = spark.sparkContext, Scratch(spark)
    description = context.getLocalProperty("spark.job.description")
    context.setJobDescription("knear: tiling")
    try:
        yield scratch
        scratch.delete_all_but("rows")
    except BaseException:
        scratch.delete()
        raise
    finally:
        context.setJobDescription(description)


def _solved(
    rounds: Rounds, inputs: _inputs.Inputs, tile_count: int | None, is_inbound: bool
) -> DataFrame:
    context, scratch, width = rounds.spark.sparkContext, rounds.scratch, rounds.question.width
    room, vertices = Room.of(context), inputs.frames.vertices
    fitting = room.tiles_for(bytes_needed(inputs.vertex_count, inputs.arc_count, width))
    if "tile" in vertices.columns:
        tiling = _tiling.from_names(vertices)
    else:
        tile_count = tile_count or min(fitting, _tiling.MOST_TILES)
        tiling = _tiling.from_positions(vertices, inputs.vertex_count, tile_count, scratch)
    located = _packing.located(inputs, tiling, is_inbound, scratch)
    for tile, size in sorted(tiling.sizes.items(), key=lambda it: -it[1]):
        room.check(tiling.names[tile], size, located.arc_counts.get(tile, 0), width, tile_count)

    # Small tiles share a task, which costs more to start than they do to solve.
    partitions = max(min(len(tiling.names), max(fitting, context.defaultParallelism)), 1)
    with explaining_lack_of_memory(len(tiling.names), tiling.was_cut):
        tiles = scratch.keep_records("tiles", _packing.packed(inputs, tiling, located, partitions))
        scratch.delete_all_but("tiles")
        return _rows(rounds, inputs, tiles, partitions)


def _rows(rounds: Rounds, inputs: _inputs.Inputs, tiles: RDD, partitions: int) -> DataFrame:
    question, frames = rounds.question, inputs.frames
    rows_of = partial(_packing.unpacked, question, frames.vertex_ids, frames.terminal_ids)
    with _resident(tiles, partitions) as resident:
        rows, last = rounds.run("rows", resident, rows_of)
    if inputs.total_length < question.greatest / 4:
        return rows

    if question.max_distance is None or question.max_distance > question.greatest:
        # As in the engine: overflow matters if a row is shorter than with every length zero.
        with _resident(tiles.mapValues(_without_lengths), partitions) as resident:
            reach, _ = rounds.run("reach", resident, rows_of, last.number + 1)
        if lost := reach.join(rows.hint("merge"), ["vertex", "rank"], "anti").first():
            raise DistanceOverflowError(
                f"a distance in the row of {lost.vertex!r} overflows 64 bits; scale the weights "
                "down or set max_distance"
            )
    if question.is_whole and not rows.where("distance < 0").isEmpty():
        return rows.withColumn("distance", unsigned(F.col("distance")))
    return rows


@contextmanager
def _resident(tiles: RDD, partitions: int) -> Iterator[RDD]:
    resident = tiles.partitionBy(partitions).persist(StorageLevel.DISK_ONLY)
    try:
        yield resident
    finally:
        resident.unpersist()


def _without_lengths(tile: bytes) -> bytes:
    return pickle.dumps(pickle.loads(tile).without_lengths())


def _plain(number: float) -> float:
    """Python's own number, since NumPy's would compare with a large integer as a float."""
    return int(number) if hasattr(number, "__index__") else float(number)


def _reporter(progress: bool | Callable[[Round], object]) -> Callable[[Round], object]:
    if callable(progress):
        return progress
    return lambda done: print(f"knear: {done}", file=sys.stderr, flush=True) if progress else None
