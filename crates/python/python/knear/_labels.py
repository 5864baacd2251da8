"""The user's own ids, where the native module knows only integers and text."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ._columns import Array, Column, as_array, holds_only, id_column
from ._errors import UnknownIdError


@dataclass(frozen=True)
class Labels:
    """How native ids are spelled in Python."""

    are_text: bool = False
    """Whether they are text even where they read as numbers."""
    names: dict[Hashable, str] = field(default_factory=dict)
    """The native id of each key, where the keys are not just integers or just text."""

    @classmethod
    def of_ids(cls, *arrays: Array) -> "Labels":
        return cls(are_text=all(holds_only(a, (str, bytes)) for a in arrays if len(a)))

    @classmethod
    def of_keys(cls, keys: Array) -> "Labels":
        """Labels for any hashable values, which then come back as they are."""
        if set(map(type, keys)) <= {str, np.str_}:
            return cls(are_text=True)
        if all(map(_is_plain_integer, keys)):
            return cls()
        return cls(are_text=True, names=_distinct_names(list(dict.fromkeys(keys))))

    def joined(self, other: "Labels") -> "Labels":
        """Labels for the ids of both."""
        if other is self:
            return self
        names = {**other.names, **self.names}
        return Labels(bool(names) or (self.are_text and other.are_text), names)

    @cached_property
    def _keys(self) -> dict[str, Hashable]:
        return {name: key for key, name in self.names.items()}

    def encode(self, values: Any, what: str) -> Column:
        array = as_array(values, what)
        if not self.names:
            return id_column(array, what)
        try:
            return [self.names[key] for key in array.tolist()]
        except KeyError as error:
            message = f"vertex {error.args[0]!r} is not in the graph; use the graph's ids"
            raise UnknownIdError(message) from None

    def decode(self, ids: Array | list[Any]) -> Array:
        """A read-only array: of 64-bit integers where those do, else of objects."""
        if self.are_text:
            ids = list(map(str, ids if isinstance(ids, list) else ids.tolist()))
        if self.names:
            ids = [self._keys.get(name, name) for name in ids]
        array = ids if type(ids) is np.ndarray else as_array(ids, "ids")
        array.setflags(write=False)
        return array


def _is_plain_integer(key: Any) -> bool:
    return (type(key) is int or isinstance(key, np.integer)) and -(2**63) <= int(key) < 2**64


def _distinct_names(keys: list[Hashable]) -> dict[Hashable, str]:
    """Readable names, since they are what files and maps show."""
    for spell in (_plain, repr):
        names = {key: spell(key) for key in keys}
        if len(set(names.values())) == len(names):
            return names
    return {key: f"{key!r} #{at}" for at, key in enumerate(keys)}


def _plain(key: Hashable) -> str:
    if isinstance(key, tuple):
        return str(tuple(part.item() if isinstance(part, np.generic) else part for part in key))
    return str(key)
