"""A table that follows places as they open and close."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, as_array, id_column
from ._errors import UsageError
from ._labels import Labels
from ._places import PlaceReader
from ._result import Result


class Live:
    """The k nearest terminals of every vertex, kept up to date as terminals come and go.

    It comes from `Graph.live`, and always equals a fresh `nearest`. A change that fails leaves it
    as it was. Its length is the number of terminals.
    """

    _live: _native.Live
    _reader: PlaceReader
    _labels: Labels
    """Those of the terminals."""

    def __init__(self, *_: object) -> None:
        raise TypeError("a Live comes from Graph.live")

    @classmethod
    def _wrap(cls, native: _native.Live, reader: PlaceReader, labels: Labels) -> Live:
        live = cls.__new__(cls)
        live._live, live._reader, live._labels = native, reader, labels
        return live

    def add(self, terminals: Any) -> Array:
        """Adds terminals in any form that `nearest` takes, and returns the ids of changed rows.

        Entrances under an id that it has are further ways into that terminal. Any other use of such
        an id is an error, unless it repeats that terminal.
        """
        own = self._reader.labels
        if self._labels is own and not own.names and _is_one_number(terminals):
            return own.decode(self._live.add_vertex(terminals[0]))
        places = self._reader.read(terminals, "terminals")
        if places.native is None:
            raise UsageError("terminals is None; to add all vertices, give graph.ids")
        labels = self._labels.joined(places.labels) if len(self) else places.labels
        count, changed = len(self), self._live.add(places.native)
        if len(self) > count:
            self._labels = labels
        return own.decode(changed)

    def remove(self, ids: Any) -> Array:
        """Removes the terminals with these ids, or with this one, and returns the changed rows."""
        names, decode = self._labels.names, self._reader.labels.decode
        if not names and _is_one_number(ids):
            return decode(self._live.remove_number(ids[0]))
        is_one = isinstance(ids, str | bytes) or (isinstance(ids, tuple) and ids in names)
        if is_one or not isinstance(ids, Iterable):
            ids = [ids]
        if names:
            ids = [names.get(key, key) for key in as_array(ids, "ids").tolist()]
        return decode(self._live.remove(id_column(as_array(ids, "ids"), "ids")))

    def result(self) -> Result:
        """The rows as they are now, in id order. Later changes leave them alone."""
        result = Result._wrap(self._live.answer(), self._reader.labels, self._labels)
        result._vertex_labels = self._reader.labels
        return result

    def __len__(self) -> int:
        return self._live.terminal_count

    def __repr__(self) -> str:
        return f"<knear.Live: {self._reader.network.vertex_count} rows, {len(self)} terminals>"


def _is_one_number(given: Any) -> bool:
    """Whether this is a list of one 64-bit integer.

    Telling all other forms apart takes about as long as the change itself.
    """
    if type(given) is not list or len(given) != 1:
        return False
    return type(given[0]) is np.int64 or (type(given[0]) is int and given[0].bit_length() < 64)
