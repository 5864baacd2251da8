"""The three frames, each read once and checked."""

from typing import Any, NamedTuple

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .._errors import InputError, UnknownIdError, UsageError
from . import _selection
from ._scratch import Scratch
from ._types import Ids, is_finite, is_too_large, is_whole


class Frames(NamedTuple):
    edges: DataFrame
    """`source`, `target` and `weight`."""
    vertices: DataFrame
    """`vertex`, and `tile` or else `x` and `y`."""
    terminals: DataFrame | None
    """`vertex` and `offset`, and `id` if they have their own."""
    vertex_ids: Ids
    terminal_ids: Ids

    @property
    def has_own_ids(self) -> bool:
        return self.terminals is not None and "id" in self.terminals.columns


class Inputs(NamedTuple):
    """Frames that are valid, and will not change."""

    frames: Frames
    vertex_count: int
    arc_count: int
    terminal_count: int
    is_whole: bool
    total_length: float
    """Of all weights and offsets, rounded. No distance is greater."""


def typed(edges: object, vertices: object, terminals: object) -> Frames:
    """The columns that matter, with one type for all ids of vertices. It starts no job."""
    arcs, placed = _selection.of_edges(edges), _selection.of_vertices(vertices)
    entrances = None if terminals is None else _selection.of_terminals(terminals)
    id_columns = [(arcs, "source"), (arcs, "target"), (placed, "vertex")]
    id_columns += [] if entrances is None else [(entrances, "vertex")]
    vertex_ids = terminal_ids = Ids.of(*id_columns)
    if entrances is not None:
        entrances = _cast(entrances, vertex_ids, "vertex")
        if "id" in entrances.columns:
            terminal_ids = Ids.of((entrances, "id"))
            entrances = _cast(entrances, terminal_ids, "id")
    arcs, placed = _cast(arcs, vertex_ids, "source", "target"), _cast(placed, vertex_ids, "vertex")
    return Frames(arcs, placed, entrances, vertex_ids, terminal_ids)


def checked(frames: Frames, scratch: Scratch) -> Inputs:
    """Copies the frames first, since a costly or random one must not be worked out twice."""
    edges = scratch.keep_frame("edges", frames.edges)
    arcs = _check_edges(edges)
    vertices = scratch.keep_frame("vertices", frames.vertices)
    vertex_count, are_numbers = _check_vertices(vertices, frames.vertex_ids)
    ids = frames.vertex_ids._replace(are_numbers=are_numbers)
    if frames.terminals is None:
        frames = Frames(edges, vertices, None, ids, ids)
        return Inputs(frames, vertex_count, arcs.size, vertex_count, arcs.are_whole, arcs.total)

    terminals = scratch.keep_frame("terminals", frames.terminals)
    name = "id" if frames.has_own_ids else "vertex"
    offsets = _check_terminals(terminals)
    terminal_count, are_numbers = terminals.agg(
        F.count_distinct(name), _all(frames.terminal_ids.is_number(F.col(name)))
    ).first()
    own_ids = frames.terminal_ids._replace(are_numbers=are_numbers)
    frames = Frames(edges, vertices, terminals, ids, own_ids if frames.has_own_ids else ids)
    are_whole, total = arcs.are_whole and offsets.are_whole, arcs.total + offsets.total
    return Inputs(frames, vertex_count, arcs.size, terminal_count, are_whole, total)


def refuse_unplaced(frame: DataFrame, vertex: str, tile: str, what: str) -> None:
    if row := frame.where(F.col(tile).isNull()).first():
        message = f"vertex {row[vertex]!r} of {what} has no tile; add it to `vertices`"
        raise UnknownIdError(message)


def check_options(frames: Frames, exclude_self: bool, tiles: int | None) -> None:
    if exclude_self and frames.has_own_ids:
        raise UsageError(
            "exclude_self applies to vertices, but these terminals have ids of their own; leave "
            "it out, or give vertex ids alone"
        )
    if tiles is not None and "tile" in frames.vertices.columns:
        raise UsageError("`vertices` has `tile` already; leave out tiles, or that column")


def _cast(frame: DataFrame, ids: Ids, *names: str) -> DataFrame:
    return frame.withColumns({name: F.col(name).cast(ids.carried) for name in names})


class _Lengths(NamedTuple):
    size: int
    are_whole: bool
    total: float


def _check_edges(edges: DataFrame) -> _Lengths:
    where = "the arc from {source!r} to {target!r}"
    return _check_lengths(edges, "weight", where, is_ignored=F.col("source") == F.col("target"))


def _check_terminals(terminals: DataFrame) -> _Lengths:
    return _check_lengths(terminals, "offset", "the terminal at vertex {vertex!r}", F.lit(False))


def _check_lengths(frame: DataFrame, name: str, where: str, is_ignored: Column) -> _Lengths:
    lengths = F.col(name)
    faults = {
        f"{where} has no {it}; fill it in or drop its row": F.col(it).isNull()
        for it in frame.columns
    }
    faults[f"{where}: {name} {{{name}}} is not a finite number"] = ~is_finite(lengths)
    faults[f"{where}: {name} {{{name}}} is negative"] = lengths < 0
    faults[f"{where}: {name} {{{name}}} is beyond 64 bits"] = is_too_large(frame, name)
    are_whole = _all(is_ignored | is_whole(frame, name))
    total = F.coalesce(F.sum(lengths.cast("double")), F.lit(0.0))
    return _Lengths(*_summary(frame, faults, F.count("*"), are_whole, total))


def _check_vertices(vertices: DataFrame, ids: Ids) -> tuple[int, bool]:
    """How many there are, and whether their ids order as numbers."""
    faults = {"a row of vertices has no vertex; fill it in or drop it": F.col("vertex").isNull()}
    if "tile" in vertices.columns:
        faults["vertex {vertex!r} has no tile; give it one"] = F.col("tile").isNull()
    else:
        is_placed = is_finite(F.col("x")) & is_finite(F.col("y"))
        faults["vertex {vertex!r} is at ({x}, {y}); give it a finite position"] = ~is_placed
    count, are_numbers = _summary(
        vertices, faults, F.count("*"), _all(ids.is_number(F.col("vertex")))
    )
    if row := vertices.groupBy("vertex").count().where("count > 1").first():
        raise InputError(f"vertices has {row[1]} rows for vertex {row[0]!r}; give it one")
    return count, are_numbers


def _summary(frame: DataFrame, faults: dict[str, Column], *totals: Column) -> list[Any]:
    """The `totals`; or, in the same pass, the first fault, as its message filled in from a row."""
    found = frame.agg(*totals, *map(F.bool_or, faults.values())).first()
    for (message, is_faulty), has_fault in zip(faults.items(), found[len(totals) :], strict=True):
        if has_fault:
            raise InputError(message.format(**frame.where(is_faulty).first().asDict()))
    return list(found[: len(totals)])


def _all(holds: Column) -> Column:
    return F.coalesce(F.bool_and(holds), F.lit(True))
