"""The parts of a NetworkX or OSMnx graph. NetworkX itself is never imported."""

from collections.abc import Callable, Hashable
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._columns import Array, as_array, line_column
from ._errors import InputError, KnearWarning, warn
from ._tables import Positions, Table, crs_text

Edge: TypeAlias = tuple[Any, Any, dict[Any, Any]]
Weight: TypeAlias = Hashable | Callable[[Any, Any, dict[Any, Any]], Any]
Details: TypeAlias = tuple[list[bytes | None], list[list[str]]]
"""For each edge its line, and for each of the street tags its values."""


class Edges:
    """A graph's edges, parallel ones apart, and the attributes that any of them has."""

    def __init__(self, graph: Any, weight: Weight | None) -> None:
        self.all: list[Edge] = list(graph.edges(data=True))
        self._names = sorted(set().union(*(data for *_, data in self.all)), key=str)
        self._roles = _native.Attributes([str(name) for name in self._names])
        self.weight = self._likely_weight(graph) if weight is None else weight
        self.weights = self._weigh()

    def details(self) -> Details | None:
        """What the edges say of their course and their kind, if anything."""
        geometry, keys = self._roles.geometry(), _native.Attributes.street_tags()
        if geometry is None and not any(key in self._names for key in keys):
            return None
        name = None if geometry is None else self._names[geometry]
        lines = line_column([data.get(name) for *_, data in self.all])
        return lines, [[str(data.get(key, "")) for *_, data in self.all] for key in keys]

    def _likely_weight(self, graph: Any) -> Weight:
        if (chosen := self._roles.weight(is_from_osmnx(graph))) is not None:
            name: Hashable = self._names[chosen]
            return name
        unused = {str(k) for *_, data in self.all for k, it in data.items() if isinstance(it, Real)}
        if unused:
            problem = f"found no weights in {sorted(unused)}, so every arc weighs 1"
            warn(KnearWarning(f"{problem}; choose with weight="))
        return "none"

    def _weigh(self) -> Array | None:
        """The weight of each edge. As in NetworkX, a function hides an edge by giving None."""
        if callable(self.weight):
            weighed = [(edge, it) for edge in self.all if (it := self.weight(*edge)) is not None]
            self.all = [edge for edge, _ in weighed]
            return as_array([weight for _, weight in weighed], "weight")
        if self.weight == "none":
            return None
        try:
            return as_array([data[self.weight] for *_, data in self.all], str(self.weight))
        except KeyError:
            tail, head, data = next(edge for edge in self.all if self.weight not in edge[2])
            raise InputError(
                f"the edge from {tail!r} to {head!r} has no {self.weight!r}, only {list(data)}; "
                "add it, or choose with Graph.from_networkx(graph, weight=...)"
            ) from None


def is_from_osmnx(graph: Any) -> bool:
    return "crs" in graph.graph


def positions(graph: Any) -> Positions | None:
    """Where the nodes are, if every one says so."""
    nodes = [data for _, data in graph.nodes(data=True)]
    names = [name for name in (nodes[0] if nodes else ()) if _all_have(nodes, name)]
    crs = crs_text(graph.graph.get("crs"))
    try:
        table = Table({name: [data[name] for data in nodes] for name in names}, names)
        found = table.positions(has_crs=crs is not None)
    except InputError as error:
        warn(KnearWarning(f"the nodes' coordinates are not used: {error}"))
        return None
    if found is None or not (np.isfinite(found.x).all() and np.isfinite(found.y).all()):
        return None
    if not found.are_degrees:
        return found._replace(crs=crs)
    return found if _native.can_be_degrees(found.x, found.y) else None


def _all_have(nodes: list[dict[Any, Any]], name: Any) -> bool:
    return all(isinstance(data.get(name), Real) for data in nodes)
