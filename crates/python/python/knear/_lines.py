"""A GeoDataFrame of lines, in the form that Rust reads as a layer."""

from collections.abc import Mapping
from typing import Any

from . import _native
from ._columns import line_column, name_column
from ._tables import Table, crs_text


def is_layer(given: Any) -> bool:
    """Whether this is a GeoDataFrame or a GeoSeries."""
    table = Table.of(given)
    return table is not None and table.has_geometry


def layer(frame: Any, reading: Mapping[str, object]) -> dict[str, object]:
    table = Table.of(frame)
    if table is None or not table.has_geometry:
        raise TypeError(f"{type(frame).__name__} has no lines; give a GeoDataFrame or a GeoSeries")
    names = [str(name) for name in table.names]
    needed = _native.Network.line_columns(names, reading)
    return {
        "names": names,
        "columns": [(at, name_column(frame.iloc[:, at])) for at in needed],
        "shapes": line_column(frame.geometry.to_wkb()),
        "crs": crs_text(frame.crs),
    }
