"""Tables of any library, read by their columns' names."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._columns import Array, as_array, check_lengths, float_column
from ._errors import InputError

VERTEX = ("vertex", "vertexid", "node", "nodeid")
ID = ("id", "terminal", "terminalid", "osmid")

# The names of two axes, and whether they mean degrees. The first pair that is there counts.
_AXES = (
    (("lon", "lng", "long", "longitude"), ("lat", "latitude"), True),
    (("x",), ("y",), None),
    (("easting",), ("northing",), False),
)


class Positions(NamedTuple):
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    are_degrees: bool | None

    def can_be_degrees(self) -> bool:
        return bool(np.all(np.abs(self.x) <= 180) and np.all(np.abs(self.y) <= 90))


class Table:
    """A data frame, an Arrow table, a structured array, a dict of columns, or a GeoSeries."""

    def __init__(self, source: Any, names: list[Any]) -> None:
        self._source = source
        self.names = names

    @classmethod
    def of(cls, source: Any) -> "Table | None":
        """The table, if `source` is one."""
        if isinstance(source, dict):
            return cls(source, list(source))
        if isinstance(source, np.ndarray):
            return cls(source, list(source.dtype.names)) if source.dtype.names else None
        for attribute in ("column_names", "columns"):
            if hasattr(type(source), attribute):
                return cls(source, list(getattr(source, attribute)))
        return cls(source, []) if _has_geometry(source) else None

    def column(self, *usual: str) -> Any:
        """The column under the first of these names that is there, in any case; or None."""
        for wanted in usual:
            found = [name for name in self.names if _simplified(name) == wanted]
            if len(found) > 1:
                raise InputError(f"the columns {found} all mean {wanted!r}; keep one")
            if found:
                return self._source[found[0]]
        return None

    def row_ids(self, count: int, *usual: str) -> Array:
        """The column of ids; or else a pandas index; or else row numbers from 0."""
        if (ids := self.column(*usual)) is not None:
            return as_array(ids, "id")
        index = getattr(self._source, "index", None)
        if index is None or not hasattr(index, "is_unique"):
            return np.arange(count)
        if not index.is_unique:
            raise InputError("the table's index repeats; reset it, or add an `id` column")
        return as_array(index, "index")

    def positions(self) -> Positions | None:
        if _has_geometry(self._source):
            points, crs = self._source.representative_point(), self._source.crs
            x, y = float_column(points.x, "geometry"), float_column(points.y, "geometry")
            return Positions(x, y, None if crs is None else crs.is_geographic)
        for x_names, y_names, are_degrees in _AXES:
            xs, ys = self.column(*x_names), self.column(*y_names)
            if xs is not None and ys is not None:
                x, y = float_column(xs, x_names[0]), float_column(ys, y_names[0])
                check_lengths(x=x, y=y)
                return Positions(x, y, are_degrees)
        return None


def _has_geometry(source: Any) -> bool:
    return hasattr(type(source), "representative_point") and hasattr(type(source), "crs")


def _simplified(name: object) -> str:
    return str(name).lower().replace("_", "").replace(" ", "")
