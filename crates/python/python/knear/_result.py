"""The rows of an answer, as arrays, frames, sparse matrices and files."""

from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _frames, _native
from ._columns import Array
from ._errors import UsageError
from ._labels import Labels

if TYPE_CHECKING:
    import pandas
    import scipy.sparse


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
        return self._answer.distances(self._answer.k)

    @cached_property
    def indices(self) -> NDArray[np.int64]:
        """The n x k positions in `neighbor_ids`, padded with -1."""
        return self._answer.indices(self._answer.k)

    @cached_property
    def exact_distances(self) -> NDArray[np.uint64]:
        """`distances` with no rounding, padded with 2**64 - 1, for whole weights and offsets."""
        distances = self._answer.whole_distances(self._answer.k)
        if distances is None:
            raise UsageError("the weights or offsets are not all whole numbers; use distances")
        return distances

    @cached_property
    def row_ids(self) -> Array:
        """The id of each row: the graph's ids, or those of the origins, in id order."""
        return self._row_labels.decode(self._answer.row_ids())

    @cached_property
    def neighbor_ids(self) -> Array:
        """What `indices` index: all the graph's ids, unless the terminals have their own."""
        return self._neighbor_labels.decode(self._answer.neighbor_ids())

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
        width = self._answer.k if wide else self._answer.width
        distances: Array | None = self._answer.whole_distances(width)
        if distances is None:
            distances = self._answer.distances(width)
        frame = _frames.wide if wide else _frames.long
        return frame(self.row_ids, self.neighbor_ids, self._answer.indices(width), distances)

    def to_sparse(self) -> scipy.sparse.csr_matrix:
        """The distances as a matrix of `row_ids` by `neighbor_ids`, for `metric="precomputed"`.

        Zeros are stored and each row is sorted by distance, as scikit-learn wants them.
        """
        from scipy.sparse import csr_matrix

        indices = self._answer.indices(self._answer.width)
        found = indices >= 0
        distances = self._answer.distances(self._answer.width)[found]
        starts = np.concatenate([[0], np.cumsum(found.sum(axis=1))])
        shape = len(indices), len(self.neighbor_ids)
        return csr_matrix((distances, indices[found], starts), shape=shape)

    def save(
        self, path: str | os.PathLike[str], *, format: str | None = None, formula_guard: bool = True
    ) -> None:
        """Writes a `.csv`, `.tsv`, `.parquet`, `.mtx`, `.knear`, `.geojson` or `.html` file.

        In CSV and TSV, an id that a spreadsheet would run as a formula gets a leading apostrophe,
        unless `formula_guard` is off.
        """
        self._answer.save(path, {"format": format, "formula_guard": bool(formula_guard)})

    def __repr__(self) -> str:
        return f"<knear.Result: {self._answer.row_count} rows, k={self._answer.k}>"

    def __getstate__(self) -> tuple[bytes, Labels, Labels, list[LeftOut]]:
        return self._answer.to_bytes(), self._row_labels, self._neighbor_labels, self.left_out

    def __setstate__(self, state: tuple[bytes, Labels, Labels, list[LeftOut]]) -> None:
        data, self._row_labels, self._neighbor_labels, self.left_out = state
        self._answer = _native.Answer.from_bytes(data)


def _left_out(
    role: Literal["terminal", "origin"], labels: Labels, points: list[Any]
) -> list[LeftOut]:
    ids = labels.decode([point[0] for point in points]) if points else ()
    return [LeftOut(role, id, *point[1:]) for id, point in zip(ids, points, strict=True)]
