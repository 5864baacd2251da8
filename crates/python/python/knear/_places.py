"""Terminals and origins, from each form that they may be given in."""

import os
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from numbers import Real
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
    name_column,
    number_column,
)
from ._errors import InputError, KnearWarning, UsageError, warn
from ._labels import Labels
from ._tables import Positions, Table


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


class PlaceFile:
    """The places in a file, with the columns of their ids and their names.

    A bare path will do where those have their usual names. `path` may end in `:LAYER`.
    """

    def __init__(
        self, path: str | os.PathLike[str], *, id: str | None = None, name: str | None = None
    ) -> None:
        self._path, self._id, self._name = path, id, name

    def __repr__(self) -> str:
        return f"PlaceFile({self._path!r}, id={self._id!r}, name={self._name!r})"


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
    has_order: bool = False
    """Whether the caller holds them in an order, and may expect the result's arrays in it."""


class PlaceReader(NamedTuple):
    """Makes places for one question to one graph."""

    network: _native.Network
    labels: Labels
    path: str | None
    node_order: Array | None
    """Where the graph's nodes, as they were given, stand in id order."""
    order: str | None
    crs: str | None
    last_tagged: dict[Any, _native.Places]
    """The places of the last `Tags`, which take seconds to read from a country."""

    def read(self, given: Any, what: str) -> Places:
        places = self._read(given, what)
        return places._replace(native=self.in_crs(places.native))

    def in_crs(self, places: _native.Places | None) -> _native.Places | None:
        return places if places is None or self.crs is None else places.with_crs(self.crs)

    def labels_in_file(self, places: _native.Places | None) -> Labels:
        return self.labels if places is not None and places.are_vertices else Labels()

    def extract_of(self, tags: Tags) -> str | os.PathLike[str]:
        if (extract := tags._extract or self.path) is None:
            raise UsageError("the graph is not from a file; name one with Tags(..., extract=PATH)")
        return extract

    def _read(self, given: Any, what: str) -> Places:
        if given is None:
            return Places(None, self.labels)
        if isinstance(given, Tags):
            return self._tagged(given)
        if isinstance(given, str | os.PathLike):
            given = PlaceFile(given)
        if isinstance(given, PlaceFile):
            opened = _native.Places.open(self.network, given._path, given._id, given._name, None)
            return Places(opened, self.labels_in_file(opened))
        if isinstance(given, np.ndarray) and given.ndim == 2:
            given = list(map(tuple, given.tolist()))
        if table := Table.of(given):
            return self._table(table, what)
        values = as_array(given, what)
        if is_mask(values):
            return self._mask(values, getattr(given, "index", None), what)
        if not self.labels.names and holds_only(values, (tuple, list)):
            return self._triples(values, what)
        if self._look_like_flags(values):
            problem = f"took the 0s and 1s of {what} for vertex ids"
            warn(KnearWarning(f"{problem}; for a mask, convert them with .astype(bool)"))
        elif _is_column(given):
            self._mind_shared_vertices(values, what)
        places = self._at_vertices(values, what)
        return places._replace(has_order=not isinstance(given, AbstractSet))

    def _look_like_flags(self, values: Array) -> bool:
        """Whether there is a 0 or a 1 for each vertex, with more repeats than a slip would make."""
        is_one_each = len(values) == self.network.vertex_count and len(values) > 3
        return is_one_each and holds_only(values, Real) and bool(np.isin(values, (0, 1)).all())

    def _mind_shared_vertices(self, vertices: Array, what: str) -> None:
        """Warns where rows of a table, which may each be a shop, would be one neighbor."""
        repeats = len(vertices) - len(set(vertices.tolist()))
        if repeats and what == "terminals" and self.order is None:
            warn(
                KnearWarning(
                    f"{repeats} of the terminals share a vertex with another, and count as "
                    "that; to tell them apart, give a table with `id` and `vertex`, or "
                    'order="given"'
                )
            )

    def _tagged(self, tags: Tags) -> Places:
        extract = self.extract_of(tags)
        about = os.stat(extract)
        key = about.st_dev, about.st_ino, about.st_mtime_ns, about.st_size, *tags._tags
        if (places := self.last_tagged.get(key)) is None:
            places = _native.Places.open_tagged(extract, tags._tags)
            self.last_tagged.clear()
            self.last_tagged[key] = places
        return Places(places, Labels())

    def _mask(self, mask: Array, index: Any, what: str) -> Places:
        if _is_labeled(index):
            return self._at_vertices(index[mask.astype(bool)], what)
        if self.node_order is not None and len(mask) == len(self.node_order):
            if self.order == "given":
                ids = self.labels.decode(self.network.ids())
                return self._at_vertices(ids[self.node_order[mask.astype(bool)]], what)
            if self.order is None:
                problem = "took the mask to be in the order of graph.ids, not of the nodes as given"
                warn(KnearWarning(f'{problem}; say which with order="id" or order="given"'))
        return Places(_native.Places.mask(self.network, mask.astype(np.uint8)), self.labels)

    def _triples(self, rows: Iterable[Any], what: str) -> Places:
        if any(len(row) != 3 for row in rows):
            raise InputError(
                f"the rows of {what} must be (id, vertex, offset); or name the columns"
            )
        ids, vertices, offsets = ([row[at] for row in rows] for at in range(3))
        return self._at_vertices(vertices, "vertex", ids, offsets)._replace(has_order=True)

    def _table(self, table: Table, what: str) -> Places:
        if (vertices := table.vertices()) is not None:
            ids, offsets = table.column(table.roles.id()), table.column(table.roles.offset())
            table.mind_unused_columns()
            if ids is None:
                self._mind_shared_vertices(as_array(vertices, "vertex"), what)
            return self._at_vertices(vertices, "vertex", ids, offsets)._replace(has_order=True)
        if positions := table.positions():
            if not table.has_own_index():
                table.mind_unused_columns()
            # An origin starts from one point of its line or area.
            return _points(table, positions, table.shapes() if what == "terminals" else None)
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


def _is_column(given: Any) -> bool:
    """Whether this is a pandas Series whose name or labels make each entry a thing of its own."""
    index: Any = getattr(given, "index", None)
    return hasattr(index, "is_unique") and (given.name is not None or index.dtype.kind not in "iu")


def _is_labeled(index: Any) -> bool:
    """Whether this is a pandas index other than the default one."""
    if type(index).__name__ == "RangeIndex":
        return (index.start, index.step) != (0, 1)
    return hasattr(index, "is_unique")


def _own_ids(ids: Array) -> tuple[Column, Labels]:
    labels = Labels.of_keys(ids) if holds_only(ids, tuple) else Labels.of_ids(ids)
    return labels.encode(ids, "id"), labels


def point_columns(
    table: Table, positions: Positions
) -> tuple[tuple[Column, list[str | None]], Labels]:
    """The ids and the names of a table of points, and how those ids are spelled."""
    ids, labels = _own_ids(table.row_ids(len(positions.x), table.column(table.roles.id())))
    given = table.column(table.roles.name())
    names: list[str | None] = [None] * len(ids) if given is None else name_column(given)
    check_lengths(id=ids, name=names, x=positions.x)
    return (ids, names), labels


def _points(table: Table, positions: Positions, shapes: list[bytes | None] | None) -> Places:
    columns, labels = point_columns(table, positions)
    return Places(_native.Places.points(*columns, positions, shapes), labels, has_order=True)
