"""Terminals and origins, from each form that they may be given in."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _native
from ._columns import (
    Array,
    Column,
    as_array,
    check_lengths,
    holds_only,
    is_mask,
    is_missing,
    number_column,
)
from ._errors import InputError, UsageError
from ._labels import Labels
from ._tables import ID, VERTEX, Positions, Table


class Tags:
    """The places of an OpenStreetMap extract that have any of these tags.

    Tags are written like `"amenity=cafe"`, or as for OSMnx: `{"amenity": ["cafe", "pub"], "shop":
    True}`. `extract` is the `.osm.pbf` file to take the places from; by default it is the one that
    the graph was opened from.
    """

    def __init__(
        self,
        *tags: str | Mapping[str, str | Iterable[str] | Literal[True]],
        extract: str | os.PathLike[str] | None = None,
    ) -> None:
        self._tags = [text for tag in tags for text in _spelled(tag)]
        self._extract = extract

    def __repr__(self) -> str:
        extract = [] if self._extract is None else [f"extract={self._extract!r}"]
        return f"Tags({', '.join([*map(repr, self._tags), *extract])})"


def _spelled(tag: Any) -> Iterator[str]:
    if not isinstance(tag, Mapping):
        yield tag
        return
    for key, given in tag.items():
        values = ["*"] if given is True else [given] if isinstance(given, str) else given
        yield from (f"{key}={value}" for value in values)


class Places(NamedTuple):
    native: _native.Places | None
    """None stands for all vertices."""
    labels: Labels


class PlaceReader(NamedTuple):
    """Makes places for one graph."""

    network: _native.Network
    labels: Labels
    path: str | None

    def read(self, given: Any, what: str) -> Places:
        if given is None:
            return Places(None, self.labels)
        if isinstance(given, Tags):
            return self._tagged(given)
        if isinstance(given, str | os.PathLike):
            places = _native.Places.open(self.network, given)
            return Places(places, self.labels if places.are_vertices else Labels())
        if isinstance(given, np.ndarray) and given.ndim == 2:
            given = list(map(tuple, given.tolist()))
        if table := Table.of(given):
            return self._table(table, what)
        values = as_array(given, what)
        if is_mask(values):
            return self._mask(values, getattr(given, "index", None), what)
        if not self.labels.names and holds_only(values, (tuple, list)):
            return self._triples(values, what)
        return self._at_vertices(values, what)

    def _tagged(self, tags: Tags) -> Places:
        extract = tags._extract or self.path
        if extract is None:
            raise UsageError("the graph is not from a file; name one with Tags(..., extract=PATH)")
        return Places(_native.Places.open_tagged(extract, tags._tags), Labels())

    def _mask(self, mask: Array, index: Any, what: str) -> Places:
        if _is_labeled(index):
            return self._at_vertices(index[mask.astype(bool)], what)
        return Places(_native.Places.mask(self.network, mask.astype(np.uint8)), self.labels)

    def _triples(self, rows: Iterable[Any], what: str) -> Places:
        if any(len(row) != 3 for row in rows):
            raise InputError(
                f"the rows of {what} must be (id, vertex, offset); or name the columns"
            )
        ids, vertices, offsets = ([row[at] for row in rows] for at in range(3))
        return self._at_vertices(vertices, "vertex", ids, offsets)

    def _table(self, table: Table, what: str) -> Places:
        if (vertices := table.column(*VERTEX)) is not None:
            return self._at_vertices(vertices, "vertex", table.column(*ID), table.column("offset"))
        if positions := table.positions():
            return _points(table, positions)
        raise InputError(
            f"the table of {what} has the columns {table.names}; give it `vertex`, or `lon` and "
            "`lat`, or `x` and `y`; for OpenStreetMap tags, use knear.Tags"
        )

    def _at_vertices(self, at: Any, what: str, ids: Any = None, offsets: Any = None) -> Places:
        vertices = self.labels.encode(at, what)
        offsets = np.zeros(len(vertices)) if offsets is None else as_array(offsets, "offset")
        own, labels = (None, self.labels) if ids is None else _own_ids(as_array(ids, "id"))
        check_lengths(id=vertices if own is None else own, vertex=vertices, offset=offsets)
        costs = number_column(offsets, "offset")
        return Places(_native.Places.at_vertices(self.network, own, vertices, costs), labels)


def is_positional_mask(given: Any) -> bool:
    """Whether `given` is a mask whose meaning rests on the order of the vertices."""
    if not (isinstance(given, list | tuple) or getattr(given, "ndim", None) == 1):
        return False
    return is_mask(as_array(given, "terminals")) and not _is_labeled(getattr(given, "index", None))


def _is_labeled(index: Any) -> bool:
    """Whether this is a pandas index other than the default one."""
    if type(index).__name__ == "RangeIndex":
        return (index.start, index.step) != (0, 1)
    return hasattr(index, "is_unique")


def _own_ids(ids: Array) -> tuple[Column, Labels]:
    labels = Labels.of_keys(ids) if holds_only(ids, tuple) else Labels.of_ids(ids)
    return labels.encode(ids, "id"), labels


def _points(table: Table, positions: Positions) -> Places:
    ids, labels = _own_ids(table.row_ids(len(positions.x), *ID))
    given = table.column("name")
    cells = [None] * len(ids) if given is None else np.asarray(given, dtype=object)
    names = [None if is_missing(name) else str(name) for name in cells]
    check_lengths(id=ids, name=names, x=positions.x)
    return Places(_native.Places.points(ids, names, *positions), labels)
