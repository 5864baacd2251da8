"""The rows of an answer, as arrays, frames, sparse matrices, layers and files."""

from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _frames, _native, _routes
from ._arguments import count, whole
from ._columns import Array
from ._errors import KnearWarning, UsageError, warn
from ._labels import Labels
from ._notebook import Map
from ._order import Order, is_id_order

if TYPE_CHECKING:
    import geopandas
    import pandas
    import scipy.sparse

_MOST_SLOTS_SHOWN_UNASKED = 300_000
"""A notebook keeps what it shows, and the map of this many takes a few megabytes."""


class LeftOut(NamedTuple):
    """A point that is beyond `max_snap`. An origin keeps its row, which is empty."""

    role: Literal["terminal", "origin"]
    id: Any
    name: str | None
    x: float
    y: float
    metres: float
    """How far the nearest edge is."""


class Result:
    """Up to k neighbors for each row, in order of (distance, id).

    The `j`-th nearest neighbor of `row_ids[i]` is `neighbor_ids[indices[i, j]]`, at
    `distances[i, j]`. Where fewer than k are in reach, the rest of the row is -1 and `inf`.
    """

    left_out: list[LeftOut]
    """The points that were too far from every edge."""

    _answer: _native.Answer
    _row_labels: Labels
    _neighbor_labels: Labels
    _vertex_labels = Labels()
    _order = Order()
    _unasked = Order()
    """The order in which things were given, where the caller may expect it and did not ask."""

    def __init__(self, *_: object) -> None:
        raise TypeError("a Result comes from knear.nearest or Result.open")

    @classmethod
    def _wrap(cls, answer: _native.Answer, rows: Labels, neighbors: Labels) -> Result:
        result = cls.__new__(cls)
        result._answer, result._row_labels, result._neighbor_labels = answer, rows, neighbors
        points = answer.left_out()
        result.left_out = [
            *_left_out("terminal", neighbors, [point[1:] for point in points if not point[0]]),
            *_left_out("origin", rows, [point[1:] for point in points if point[0]]),
        ]
        return result

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Result:
        """Reads a `.knear` file that `save` or the command wrote."""
        return cls._wrap(_native.Answer.open(path), Labels(), Labels())

    @cached_property
    def distances(self) -> NDArray[np.float64]:
        """The n x k distances, padded with `inf`. Whole numbers above 2**53 are rounded."""
        self._mind_order("row_ids")
        distances = self._answer.distances(self._answer.k)
        return self._arranged(distances)[1] if self._is_reordered else distances

    @cached_property
    def indices(self) -> NDArray[np.int64]:
        """The n x k positions in `neighbor_ids`, padded with -1."""
        self._mind_order("row_ids", "neighbor_ids")
        indices = self._answer.indices(self._answer.k)
        return self._order.arrange(indices, indices, -1)[0]

    @cached_property
    def exact_distances(self) -> NDArray[np.uint64]:
        """`distances` with no rounding, padded with 2**64 - 1, for whole weights and offsets."""
        distances = self._answer.whole_distances(self._answer.k)
        if distances is None:
            raise UsageError("the weights or offsets are not all whole numbers; use distances")
        self._mind_order("row_ids")
        return self._arranged(distances)[1] if self._is_reordered else distances

    @cached_property
    def row_ids(self) -> Array:
        """The id of each row: the graph's ids, or those of the origins."""
        return self._row_ids()

    @cached_property
    def neighbor_ids(self) -> Array:
        """What `indices` index: all the graph's ids, unless the terminals have their own.

        With `order="given"` it is the terminals as they were given.
        """
        return self._neighbor_ids()

    @property
    def engine(self) -> str:
        """The engine that did the work."""
        return self._answer.engine

    @property
    def unit(self) -> str | None:
        """What the distances measure, if that is known: `"metres"` or `"seconds"`."""
        return self._answer.unit

    def to_frame(self, *, wide: bool = False) -> pandas.DataFrame:
        """A pandas table under the user's own ids.

        The long one has `vertex`, `rank`, `neighbor` and `distance`, as the command writes it.
        The wide one is pandana's: a row for each vertex, with the distances in the columns 1..k
        and the neighbors in `poi1`..`poik`.
        """
        entries = self._entries(self._answer.k if wide else self._width)
        frame = _frames.wide if wide else _frames.long
        return frame(self._row_ids(), self._neighbor_ids(), *entries)

    def to_geodataframe(self) -> geopandas.GeoDataFrame:
        """A point for each row, in the graph's CRS, with the columns of the GeoJSON output.

        Those are `vertex`, then `neighbor_1`, `name_1`, `distance_1` and so on.
        """
        crs, positions, row_names, names = self._answer.layout()
        rows, neighbors = self._order.rows, self._order.neighbors
        return _frames.layer(
            _frames.Named(self._row_ids(), _in_order(row_names, rows)),
            _frames.Named(self._neighbor_ids(), _in_order(names, neighbors)),
            self._entries(self._width),
            positions if rows is None else positions[rows],
            crs,
        )

    def to_sparse(self) -> scipy.sparse.csr_matrix:
        """The distances as a matrix of `row_ids` by `neighbor_ids`, for `metric="precomputed"`.

        Zeros are stored and each row is sorted by distance, as scikit-learn wants them.
        """
        from scipy.sparse import csr_matrix

        self._mind_order("row_ids", "neighbor_ids")
        indices, distances = self._arranged(self._answer.distances(self._width))
        found = indices >= 0
        starts = np.concatenate([[0], np.cumsum(found.sum(axis=1))])
        shape = len(indices), len(self.neighbor_ids)
        return csr_matrix((distances[found], indices[found], starts), shape=shape)

    def route(self, row_id: Any, rank: int = 1) -> list[Any]:
        """The ids of the vertices on the way between a row and its neighbor of this rank, from 1.

        They are in the order of travel, so an inbound route starts at the neighbor. Between two
        places on one street there may be none.
        """
        row, rank = self._row_labels.encode([row_id], "row_id"), count(rank, "rank", 1)
        own_rank = rank
        if self._order.neighbors is not None and self._order.has_twins():
            copies = np.bincount(self._order.neighbors)[self._routes.neighbors(row)]
            own_rank = int(np.searchsorted(np.cumsum(copies), rank)) + 1
        vertices = self._routes.route(row, own_rank)
        if vertices is None or rank > self._answer.k:
            raise UsageError(f"the row of {row_id!r} has no neighbor of rank {rank}")
        return list(self._vertex_labels.decode(vertices).tolist())

    def routes(self, *, geometry: bool | None = None) -> pandas.DataFrame:
        """The way to each neighbor of each row.

        With `geometry`, the default where the graph has coordinates, it is a GeoDataFrame of lines
        with `vertex`, `rank`, `neighbor`, any `name`, `distance` and `metres`. Without, it has the
        steps: `vertex`, `rank`, `step`, `via` and `distance`.
        """
        routes, indices = self._routes, self._answer.indices(self._width)
        found = indices >= 0
        numbers = np.where(found, np.cumsum(found).reshape(found.shape) - 1, -1)
        numbers = self._order.arrange(indices, numbers, -1)[1]
        numbers = numbers[numbers >= 0]
        if not (routes.has_coordinates if geometry is None else geometry):
            vertex_ids = self._vertex_labels.decode(routes.vertex_ids())
            return _routes.steps(routes, self.to_frame(), numbers, vertex_ids)
        names = np.array(routes.neighbor_names(), dtype=object)[indices[found][numbers]]
        return _routes.lines(routes, self.to_frame(), numbers, names)

    def save_routes(self, path: str | os.PathLike[str], *, formula_guard: bool = True) -> None:
        """Writes the routes as they are found, as the command's `--routes` does."""
        self._routes.save(path, {"format": None, "formula_guard": bool(formula_guard)})

    @cached_property
    def _routes(self) -> _native.Routes:
        return _native.Routes(self._answer)

    def snaps(self) -> pandas.DataFrame:
        """Where each point joined the streets, how far it walked, and whether it reaches anything.

        The columns are those of the command's `--snaps`; `role` is `"terminal"` or `"origin"`.
        """
        labels = self._neighbor_labels, self._row_labels, self._vertex_labels
        return _frames.snaps(self._answer.snaps(), *labels)

    def map(self, *, height: int = 500) -> Map:
        """The map of `save("map.html")`, which shows itself as the output of a notebook's cell."""
        return Map(self._answer.to_html(), whole(height, "height", 1))

    def save(
        self, path: str | os.PathLike[str], *, format: str | None = None, formula_guard: bool = True
    ) -> None:
        """Writes the format that the extension names.

        Those are `.csv`, `.tsv`, `.parquet`, `.mtx` and `.knear`, and with positions `.geojson`,
        `.gpkg`, `.geoparquet` and `.html`.

        Files hold each id once, in id order. In CSV and TSV, an id that a spreadsheet would run as
        a formula gets a leading apostrophe, unless `formula_guard` is off.
        """
        self._answer.save(path, {"format": format, "formula_guard": bool(formula_guard)})

    @property
    def _is_reordered(self) -> bool:
        return self._order.rows is not None or self._order.has_twins()

    @property
    def _width(self) -> int:
        """The most entries that a row can have."""
        if self._order.neighbors is not None and self._order.has_twins():
            return min(self._answer.k, len(self._order.neighbors))
        return self._answer.width

    def _row_ids(self) -> Array:
        return _selected(self._row_labels.decode(self._answer.row_ids()), self._order.rows)

    def _neighbor_ids(self) -> Array:
        ids = self._neighbor_labels.decode(self._answer.neighbor_ids())
        return _selected(ids, self._order.neighbors)

    def _entries(self, width: int) -> tuple[Array, Array]:
        """The indices, and the distances in the type that rounds nothing."""
        distances = self._answer.whole_distances(width)
        return self._arranged(self._answer.distances(width) if distances is None else distances)

    def _arranged(self, distances: Array) -> tuple[Array, Array]:
        padding = np.inf if distances.dtype == np.float64 else 2**64 - 1
        return self._order.arrange(self._answer.indices(distances.shape[1]), distances, padding)

    def _mind_order(self, *id_arrays: str) -> None:
        """Warns a caller who takes an array in another order than was given, but not its ids."""
        for ids, given, what in [
            ("row_ids", self._unasked.rows, "rows"),
            ("neighbor_ids", self._unasked.neighbors, "neighbors"),
        ]:
            if ids in id_arrays and ids not in vars(self) and not is_id_order(given):
                problem = f"the {what} are in the order of {ids}, each once, and not as given"
                warn(KnearWarning(f'{problem}; pass order="given", or order="id" to keep this'))

    def _repr_html_(self) -> str | None:
        slots = self._answer.drawn_vertex_count * self._answer.width
        return self.map()._repr_html_() if 0 < slots <= _MOST_SLOTS_SHOWN_UNASKED else None

    def __repr__(self) -> str:
        rows = self._answer.row_count if self._order.rows is None else len(self._order.rows)
        return f"<knear.Result: {rows} rows, k={self._answer.k}>"

    def __getstate__(self) -> tuple[Any, ...]:
        labels = self._row_labels, self._neighbor_labels
        return self._answer.to_bytes(), *labels, self.left_out, tuple(self._order)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        data, self._row_labels, self._neighbor_labels, self.left_out, *rest = state
        self._answer = _native.Answer.from_bytes(data)
        if rest:
            self._order = Order(*rest[0])


def _selected(ids: Array, positions: Array | None) -> Array:
    if positions is None:
        return ids
    selected: Array = ids[positions]
    selected.flags.writeable = False
    return selected


def _in_order(names: list[str | None] | None, positions: Array | None) -> Array | None:
    return None if names is None else _selected(np.array(names, dtype=object), positions)


def _left_out(
    role: Literal["terminal", "origin"], labels: Labels, points: list[Any]
) -> list[LeftOut]:
    ids = labels.decode([point[0] for point in points]) if points else ()
    return [LeftOut(role, id, *point[1:]) for id, point in zip(ids, points, strict=True)]
