"""The parts of a NetworkX or OSMnx graph. NetworkX itself is never imported."""

from numbers import Real
from typing import Any

import numpy as np

from ._columns import Array, as_array
from ._errors import InputError, KnearWarning, warn
from ._tables import Positions, Table

_USUAL_WEIGHTS = ("weight", "length", "cost", "distance")
OSMNX_UNITS = {"length": "metres", "travel_time": "seconds"}
_AXIS_NAMES = ("lon", "lat", "longitude", "latitude", "x", "y")

Edge = tuple[Any, Any, dict[Any, Any]]


def choose_weight(graph: Any, edges: list[Edge]) -> str:
    """The first of the usual attributes that an edge has, or else `"none"`."""
    present = set().union(*(data for _, _, data in edges))
    usual = ("length", *_USUAL_WEIGHTS) if is_from_osmnx(graph) else _USUAL_WEIGHTS
    if chosen := next((name for name in usual if name in present), None):
        return chosen
    unused = {name for *_, data in edges for name, it in data.items() if isinstance(it, Real)}
    if unused:
        names = sorted(map(str, unused))
        warn(
            KnearWarning(f"found no weights in {names}, so every arc weighs 1; choose with weight=")
        )
    return "none"


def weights(edges: list[Edge], name: str) -> Array | None:
    if name == "none":
        return None
    try:
        return as_array([data[name] for _, _, data in edges], name)
    except KeyError:
        tail, head, data = next(edge for edge in edges if name not in edge[2])
        raise InputError(
            f"the edge from {tail!r} to {head!r} has no {name!r}, only {list(data)}; add it, or "
            "choose with Graph.from_networkx(graph, weight=...)"
        ) from None


def is_from_osmnx(graph: Any) -> bool:
    return "crs" in graph.graph


def positions(graph: Any) -> Positions | None:
    """Where the nodes are, if every one says so."""
    nodes = [data for _, data in graph.nodes(data=True)]
    # A projected OSMnx graph may keep `lon` and `lat` beside the `x` and `y` that its CRS is of.
    names = ("x", "y") if is_from_osmnx(graph) else _AXIS_NAMES
    columns = {name: [data[name] for data in nodes] for name in names if _all_have(nodes, name)}
    found = Table(columns, list(columns)).positions()
    if found is None or not (np.isfinite(found.x).all() and np.isfinite(found.y).all()):
        return None
    if found.are_degrees and not found.can_be_degrees():
        return None
    return found


def _all_have(nodes: list[dict[Any, Any]], name: str) -> bool:
    return all(isinstance(data.get(name), Real) for data in nodes)
