"""Tables of any library. Which column is what is decided in Rust, as it is for files."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._columns import Array, as_array, check_lengths, float_column
from ._errors import InputError, KnearWarning, warn


class Positions(NamedTuple):
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    are_degrees: bool | None
    crs: str | None = None


class Table:
    """A data frame, an Arrow table, a structured array, a dict of columns, or a GeoSeries."""

    def __init__(self, source: Any, names: list[Any]) -> None:
        self._source = source
        self.names = names
        self.roles = _native.Attributes([str(name) for name in names])
        self.has_geometry = _has_geometry(source)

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

    def column(self, at: int | None) -> Any:
        """The column that one of `roles` gave; or None."""
        return None if at is None else self._source[self.names[at]]

    def vertices(self) -> Any:
        return self.column(self.roles.vertex(self.has_geometry))

    def mind_unused_columns(self) -> None:
        """Warns of columns that look meant as ids or offsets."""
        for message in self.roles.passed_over(self.has_geometry):
            warn(KnearWarning(message))

    def has_own_index(self) -> bool:
        """Whether a pandas index does more than count the rows."""
        index = getattr(self._source, "index", None)
        return hasattr(index, "is_unique") and type(index).__name__ != "RangeIndex"

    def row_ids(self, count: int, ids: Any) -> Array:
        """The column `ids`; or else a pandas index; or else row numbers from 0."""
        if ids is not None:
            return as_array(ids, "id")
        index = getattr(self._source, "index", None)
        if index is None or not hasattr(index, "is_unique"):
            return np.arange(count)
        if not index.is_unique:
            raise InputError("the table's index repeats; reset it, or add an `id` column")
        return as_array(index, "index")

    def positions(self, *, has_crs: bool = False) -> Positions | None:
        """One position for each row. A line or an area has one that lies on it."""
        if self.has_geometry:
            points, crs = self._source.geometry, self._source.crs
            if not self._are_points():
                points = points.representative_point()
            x, y = float_column(points.x, "geometry"), float_column(points.y, "geometry")
            return Positions(x, y, None if crs is None else crs.is_geographic, crs_text(crs))
        if (axes := self.roles.axes(has_crs)) is None:
            return None
        x, y = (float_column(self.column(at), str(self.names[at])) for at in axes[:2])
        check_lengths(x=x, y=y)
        return Positions(x, y, axes[2])

    def shapes(self) -> list[bytes | None] | None:
        """The geometries as WKB, unless all are points."""
        if not self.has_geometry or self._are_points():
            return None
        return list(self._source.geometry.to_wkb())

    def _are_points(self) -> bool:
        return bool((self._source.geom_type == "Point").all())


def crs_text(crs: Any) -> str | None:
    """A coordinate reference system as text, from a code, text, a dict or pyproj's object."""
    if hasattr(crs, "to_wkt"):
        # The definition serves where the code is too new to be known.
        code = str(crs.srs)
        return code if _native.knows_crs(code) else str(crs.to_wkt())
    return None if crs is None else str(crs)


def _has_geometry(source: Any) -> bool:
    return hasattr(type(source), "representative_point") and hasattr(type(source), "crs")
