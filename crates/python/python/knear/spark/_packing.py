"""From frames to tiles, and from solved tiles to the frame of the result."""

import pickle
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark import RDD
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from ._entries import Arcs, Entries
from ._inputs import Inputs, refuse_unplaced
from ._question import Question
from ._scratch import Scratch
from ._tile import Tile
from ._tiling import Tiling
from ._types import Ids, carried_lengths, lengths_from_arrow, lengths_to_arrow


class Located(NamedTuple):
    """The inputs, each row with its tile."""

    arcs: DataFrame
    """`tail`, `head`, `weight`, `tail_tile`, and the head's `tile`. Rows look along arcs."""
    arc_counts: dict[int, int]
    entrances: DataFrame | None
    """`vertex`, `id`, `offset` and `tile`."""


def located(inputs: Inputs, tiling: Tiling, is_inbound: bool, scratch: Scratch) -> Located:
    edges, terminals = inputs.frames.edges, inputs.frames.terminals
    tail, head = ("target", "source") if is_inbound else ("source", "target")
    arcs = edges.withColumnsRenamed({tail: "tail", head: "head"})
    arcs = _with_tile(_with_tile(arcs, tiling, "tail", "tail_tile"), tiling, "head", "tile")
    arcs = scratch.keep_frame("arcs", arcs)
    scratch.delete("edges")
    counts = arcs.groupBy("tile").agg(F.count("*"), F.count("tail_tile")).collect()
    if any(tile is None or placed < count for tile, count, placed in counts):
        refuse_unplaced(arcs, "tail", "tail_tile", "edges")
        refuse_unplaced(arcs, "head", "tile", "edges")
    arcs = arcs.where("tail != head")
    arcs = arcs.withColumn("weight", carried_lengths(arcs, "weight", inputs.is_whole))

    entrances = None
    if terminals is not None:
        entrances = scratch.keep_frame("entrances", _with_tile(terminals, tiling, "vertex", "tile"))
        refuse_unplaced(entrances, "vertex", "tile", "terminals")
        ids = F.col("id" if inputs.frames.has_own_ids else "vertex").alias("id")
        offsets = carried_lengths(entrances, "offset", inputs.is_whole)
        entrances = entrances.select("vertex", ids, offsets, "tile")
    return Located(arcs, {tile: count for tile, count, _ in counts}, entrances)


def packed(inputs: Inputs, tiling: Tiling, found: Located, partitions: int) -> RDD:
    """Each tile's number and its pickle, which a round with no work for it need not open."""
    leaving = found.arcs.where("tail_tile != tile").select(
        F.col("tail").alias("vertex"), F.col("tail_tile").alias("tile")
    )
    marks = tiling.vertices.withColumn("role", F.lit("vertex"))
    marks = marks.unionByName(leaving.withColumn("role", F.lit("leaving")))
    if found.entrances is not None:
        entrances = found.entrances.withColumn("role", F.lit("entrance"))
        marks = marks.unionByName(entrances, allowMissingColumns=True)
    # The two sides must not share a column, which Spark could not tell apart.
    marks = marks.select([F.col(name).alias(name) for name in marks.columns])
    arcs, marks = (it.repartition(partitions, "tile").groupBy("tile") for it in (found.arcs, marks))
    ids = inputs.frames.vertex_ids, inputs.frames.terminal_ids

    def pack(key: tuple[pa.Scalar], arcs: pa.Table, marks: pa.Table) -> pa.Table:
        number = key[0].as_py()
        tile = pickle.dumps(_tile(number, arcs, marks, *ids), pickle.HIGHEST_PROTOCOL)
        return pa.table({"tile": pa.array([number], pa.int32()), "pickle": [tile]})

    return arcs.cogroup(marks).applyInArrow(pack, "tile int, pickle binary").rdd.map(tuple)


def unpacked(question: Question, vertex_ids: Ids, own_ids: Ids, settled: DataFrame) -> DataFrame:
    """The rows of the tiles, from the pickles of each `tile` and its `border_rows`."""
    distance = "long" if question.is_whole else "double"
    schema = f"vertex {vertex_ids.carried}, rank int, neighbor {own_ids.carried}"
    lines = partial(_lines, question, vertex_ids, own_ids)
    return settled.mapInArrow(lines, f"{schema}, distance {distance}").withColumns(
        {
            "vertex": F.col("vertex").cast(vertex_ids.given),
            "neighbor": F.col("neighbor").cast(own_ids.given),
        }
    )


def _with_tile(frame: DataFrame, tiling: Tiling, vertex: str, tile: str) -> DataFrame:
    tiles = tiling.vertices.select(F.col("vertex").alias(vertex), F.col("tile").alias(tile))
    # Left to itself, Spark may broadcast the vertices by way of the driver.
    return frame.join(tiles.hint("merge"), vertex, "left")


def _tile(number: int, arcs: pa.Table, marks: pa.Table, ids: Ids, terminal_ids: Ids) -> Tile:
    def of_role(role: str) -> pa.Table:
        # Each role lacks the others' columns, and a null would turn integers into floats.
        return marks.filter(pc.equal(marks["role"], role))

    vertices = ids.from_arrow(of_role("vertex")["vertex"])
    tails, heads = ids.from_arrow(arcs["tail"]), ids.from_arrow(arcs["head"])
    own = Arcs(tails, heads, lengths_from_arrow(arcs["weight"]))
    if "id" in marks.column_names:
        listed = of_role("entrance")
        entrances = Entries(
            ids.from_arrow(listed["vertex"]),
            terminal_ids.from_arrow(listed["id"]),
            lengths_from_arrow(listed["offset"]),
        )
    else:
        entrances = Entries(vertices, vertices, np.zeros(len(vertices), own.lengths.dtype))
    leaving = ids.from_arrow(of_role("leaving")["vertex"])
    return Tile.of(number, vertices, own, arcs["tail_tile"].to_numpy(), leaving, entrances)


def _lines(
    question: Question, ids: Ids, terminal_ids: Ids, batches: Iterator[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    for batch in batches:
        for pickles in zip(batch["tile"], batch["border_rows"], strict=True):
            tile, border_rows = (pickle.loads(it.as_buffer()) for it in pickles)
            yield from _lines_of_tile(question, ids, terminal_ids, tile, border_rows)


def _lines_of_tile(
    question: Question, ids: Ids, terminal_ids: Ids, tile: Tile, border_rows: Entries
) -> Iterator[pa.RecordBatch]:
    rows = tile.finish(question, border_rows)
    if rows is None:
        return
    vertices, terminals = ids.to_arrow(tile.ids), terminal_ids.to_arrow(rows.terminals)
    for batch in tile.batches(question, rows):
        yield pa.record_batch(
            {
                "vertex": vertices.take(batch.vertices),
                "rank": batch.ranks,
                "neighbor": terminals.take(batch.neighbors),
                "distance": lengths_to_arrow(batch.distances),
            }
        )
