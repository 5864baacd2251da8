"""A tile's number for each vertex, from the user's tiles or from positions."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .._columns import Array
from .._errors import UsageError
from ._cuts import Cut, cut, tiles_of
from ._scratch import Scratch

MOST_TILES = 100_000
"""The driver holds a line for each."""
_SAMPLE_FOR_A_TILE = 1_000
_LARGEST_SAMPLE = 1_000_000
_HASHES = 2**52


class Tiling(NamedTuple):
    vertices: DataFrame
    """`vertex`, and `tile` from 0."""
    names: list[str]
    sizes: dict[int, int]
    """The number of vertices in each tile that has any."""
    was_cut: bool


def from_names(vertices: DataFrame) -> Tiling:
    found = sorted(vertices.groupBy("tile").count().limit(MOST_TILES + 1).collect())
    if len(found) > MOST_TILES:
        raise UsageError(f"`vertices` has more than {MOST_TILES:,} tiles; give it fewer")
    names = [name for name, _ in found]
    numbers = vertices.sparkSession.createDataFrame(
        pa.table({"tile": pa.array(names, pa.string()), "number": np.arange(len(names))})
    )
    numbered = vertices.join(F.broadcast(numbers), "tile")
    numbered = numbered.select("vertex", F.col("number").cast("int").alias("tile"))
    sizes = {number: size for number, (_, size) in enumerate(found)}
    return Tiling(numbered, list(map(repr, names)), sizes, was_cut=False)


def from_positions(vertices: DataFrame, vertex_count: int, count: int, scratch: Scratch) -> Tiling:
    # Salted, or the sample would hold only its least values.
    points = vertices.withColumn("hash", _hash(F.lit("salt")))
    # A hash, unlike Spark's sampling, picks the same vertices however the frame is partitioned.
    share = min(_SAMPLE_FOR_A_TILE * count, _LARGEST_SAMPLE) / max(vertex_count, 1)
    sample = points.where(_hash() < share * _HASHES).drop("vertex").toArrow()
    tree = cut(_points(sample), range(count))
    schema = f"vertex {vertices.schema['vertex'].dataType.simpleString()}, tile int"
    numbered = scratch.keep_frame("tiling", points.mapInArrow(partial(_numbered, tree), schema))
    sizes = dict(numbered.groupBy("tile").count().collect())
    return Tiling(numbered, list(map(str, range(count))), sizes, was_cut=True)


def _hash(*salt: Column) -> Column:
    return F.pmod(F.xxhash64("vertex", *salt), F.lit(_HASHES))


def _points(table: pa.Table | pa.RecordBatch) -> Array:
    return np.column_stack([table[name].to_numpy() for name in ("x", "y", "hash")])


def _numbered(tree: Cut | int, batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    for batch in batches:
        yield pa.record_batch({"vertex": batch["vertex"], "tile": tiles_of(_points(batch), tree)})
