"""A graph that is converted once and asked many times."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, Literal

import numpy as np

from . import _categories, _lines, _native, _networkx, _scipy
from ._arguments import Watcher, limits, question, thread_count, watching, whole
from ._columns import Array, as_array, check_lengths, id_column, line_column, number_column
from ._errors import InputError, KnearWarning, UsageError, warn
from ._labels import Labels
from ._live import Live
from ._order import Order, is_id_order
from ._places import PlaceReader
from ._result import Result
from ._study import Study
from ._tables import Positions, Table, crs_text

_STREET_TAGS = _native.Attributes.street_tags()


class Graph:
    """A directed graph with weights of zero or more, under the user's own ids.

    Make one with `from_edges`, `from_scipy`, `from_networkx`, `from_lines` or `open`. It holds a
    copy of the data, can be pickled, and can be asked from several threads at once.
    """

    _network: _native.Network
    _labels: Labels
    _path: str | None
    _node_order: Array | None = None
    """Where the nodes, as they were given, stand in id order; None if that is their order."""

    def __init__(self, *_: object) -> None:
        raise TypeError("make a Graph with Graph.from_edges, .from_scipy, .from_networkx or .open")

    @classmethod
    def _wrap(cls, network: _native.Network, labels: Labels, path: str | None = None) -> Graph:
        graph = cls.__new__(cls)
        graph._network, graph._path = network, path
        graph._labels = Labels(labels.are_text or not network.ids_are_numbers, labels.names)
        return graph

    def _with(self, network: _native.Network) -> Graph:
        graph = self._wrap(network, self._labels, self._path)
        graph._node_order = self._node_order
        return graph

    @classmethod
    def from_edges(
        cls,
        source: Any,
        target: Any,
        weight: Any = None,
        *,
        undirected: bool = False,
        vertices: Any = (),
        geometry: Any = None,
    ) -> Graph:
        """The graph with an arc from each `source[i]` to `target[i]`, weighing `weight[i]` or 1.

        Each is an array, a list, or a pandas or Arrow column. Ids are integers, whole floats or
        text. Of parallel arcs the lightest counts. `vertices` adds ids that may have no arc.
        `geometry` has each arc's line, from Shapely or as WKT, for `with_coordinates` to use.
        """
        details: _networkx.Details | None = None
        if geometry is not None:
            details = line_column(geometry), [[]] * len(_STREET_TAGS)
        return cls._from_columns(source, target, weight, undirected, vertices, details)

    @classmethod
    def _from_columns(
        cls,
        source: Any,
        target: Any,
        weight: Any,
        undirected: bool,
        vertices: Any,
        details: _networkx.Details | None,
    ) -> Graph:
        if any(isinstance(column, set | frozenset) for column in (source, target, weight)):
            raise TypeError("a set has no order to pair the columns by; give arrays or lists")
        given = {"source": source, "target": target, "vertices": vertices}
        arrays = {name: as_array(values, name) for name, values in given.items()}
        tails, heads, extra = (id_column(array, name) for name, array in arrays.items())
        weights = np.ones(len(tails)) if weight is None else as_array(weight, "weight")
        check_lengths(source=tails, target=heads, weight=weights)
        numbers = number_column(weights, "weight")
        network = _native.Network.from_arcs(tails, heads, numbers, extra)
        if details is not None:
            check_lengths(source=tails, geometry=details[0])
            network, unusable = network.with_streets(tails, heads, numbers, details)
            if unusable:
                problem = f"took {unusable} of the edges as straight"
                warn(KnearWarning(f"{problem}, since their geometry is not one line"))
        labels = Labels.of_ids(*arrays.values())
        graph = cls._wrap(network.undirected() if undirected else network, labels)
        if len(extra) == network.vertex_count and not isinstance(vertices, set | frozenset | range):
            order = network.positions(extra)
            is_each_once = len(np.unique(order)) == len(order)
            graph._node_order = order if is_each_once and not is_id_order(order) else None
        return graph

    @classmethod
    def from_scipy(cls, matrix: Any, *, undirected: bool = False) -> Graph:
        """The graph on 0..n-1 with an arc for each stored entry of a sparse matrix, zeros too.

        Infinity is no arc. Entries that are stored twice add up, as in SciPy, with a
        warning.
        """
        arcs = _scipy.arcs(matrix)
        return cls.from_edges(*arcs, undirected=undirected, vertices=range(matrix.shape[0]))

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        weight: _networkx.Weight | None = None,
        *,
        undirected: bool = False,
        unit: Literal["metres", "meters", "seconds"] | None = None,
    ) -> Graph:
        """A NetworkX or OSMnx graph of any class, with its coordinates, CRS and edges' `geometry`.

        `weight` names the edges' attribute, and `"none"` makes each weigh 1. The default is the
        first there is of `weight`, `length`, `cost` and `distance`; for OSMnx it is `length`. A
        function is called with `(u, v, data)` for each edge, parallel ones apart, and hides an edge
        by returning None. `unit` says what the weights measure.
        """
        nodes, edges = as_array(iter(graph), "nodes"), _networkx.Edges(graph, weight)
        labels, positions = Labels.of_keys(nodes), _networkx.positions(graph)
        converted = cls._from_columns(
            labels.encode([edge[0] for edge in edges.all], "source"),
            labels.encode([edge[1] for edge in edges.all], "target"),
            edges.weights,
            undirected or not graph.is_directed(),
            labels.encode(nodes, "nodes"),
            edges.details() if positions else None,
        )
        converted._labels = Labels(
            labels.are_text or not converted._network.ids_are_numbers, labels.names
        )
        if _networkx.is_from_osmnx(graph):
            converted = converted._with(converted._network.with_openstreetmap_credit())
            converted = converted._in_unit(_native.Attributes.osmnx_unit(str(edges.weight)))
        converted = converted._in_unit(unit)
        return converted._located(nodes, positions) if positions else converted

    @classmethod
    def from_lines(
        cls,
        lines: Any,
        weight: str | None = None,
        *,
        reverse_weight: str | None = None,
        oneway: str | None = None,
        tolerance: float | None = None,
        unit: Literal["metres", "meters", "seconds"] | None = None,
        crs: Any = None,
    ) -> Graph:
        """The streets of a GeoDataFrame or GeoSeries, joined where they share a point.

        A line weighs its metres on the ground, unless `weight` names a column. It runs both ways,
        unless the column `oneway` or `reverse_weight` says otherwise. Points within `tolerance`
        metres, 0.1 by default, are one. `crs` is the coordinate system of lines that state none.
        Vertices are numbered from 1, in the order of x and then y.
        """
        reading = {
            **dict.fromkeys(["profile", "format", "source", "target", "nodes"]),
            "weight": weight,
            "reverse_weight": reverse_weight,
            "oneway": oneway,
            "tolerance": tolerance,
            "unit": unit,
            "crs": crs_text(crs),
            "undirected": False,
            "header": True,
            "ferries": True,
            "threads": 0,
        }
        network = _native.Network.from_lines(_lines.layer(lines, reading), reading)
        return cls._wrap(network, Labels())

    @classmethod
    def open(
        cls,
        path: str | os.PathLike[str],
        *,
        weight: str | None = None,
        undirected: bool = False,
        profile: Literal["walk", "bike", "car"] | None = None,
        format: str | None = None,
        source: str | None = None,
        target: str | None = None,
        reverse_weight: str | None = None,
        header: bool = True,
        nodes: str | os.PathLike[str] | None = None,
        unit: Literal["metres", "meters", "seconds"] | None = None,
        threads: int | None = None,
        crs: Any = None,
        ferries: bool = True,
        progress: bool | Watcher = False,
        oneway: str | None = None,
        tolerance: float | None = None,
    ) -> Graph:
        """Reads an edge table, a layer of lines, DIMACS, Matrix Market, GraphML, OSM or `.knear`.

        The options are the command's flags of the same names; `header=False` is `--no-header`.
        For OpenStreetMap, `weight` is `"length"` or `"time"`. `progress` is as for `nearest`.
        `path` may end in `:LAYER`.
        """
        reading = {
            "weight": weight,
            "undirected": bool(undirected),
            "profile": profile,
            "format": format,
            "source": source,
            "target": target,
            "reverse_weight": reverse_weight,
            "oneway": oneway,
            "tolerance": tolerance,
            "header": bool(header),
            "nodes": nodes,
            "unit": unit,
            "threads": thread_count(threads),
            "crs": crs_text(crs),
            "ferries": bool(ferries),
        }
        with watching(progress, "reading") as watcher:
            network = _native.Network.open(path, reading, watcher)
        return cls._wrap(network, Labels(), os.path.abspath(path))

    def with_coordinates(
        self,
        nodes: Any,
        *,
        unit: Literal["metres", "meters", "seconds"] | None = None,
        crs: Any = None,
    ) -> Graph:
        """This graph with a position for each vertex, so that it takes points and draws maps.

        `nodes` is a table with `lon` and `lat`, `x` and `y`, `easting` and `northing`, or
        geometry. Its ids are the column `vertex` or `id`, or else its index. `unit` says what
        the weights measure; with it, the walk from a point to its edge counts. `crs` is the
        coordinate system of a table that states none.
        """
        table = Table.of(nodes)
        if table is None or (positions := table.positions(has_crs=crs is not None)) is None:
            raise InputError("nodes must be a table with `lon` and `lat`, or `x` and `y`")
        if crs is not None and positions.crs is None and not positions.are_degrees:
            positions = positions._replace(crs=_native.checked_crs(str(crs_text(crs))))
        ids = table.vertices()
        ids = table.column(table.roles.id()) if ids is None else ids
        graph = self._located(table.row_ids(len(positions.x), ids), positions)
        return graph if unit is None else graph._with(graph._network.with_unit(unit))

    def _located(self, ids: Array, positions: Positions) -> Graph:
        check_lengths(id=ids, x=positions.x)
        vertices = self._network.positions(self._labels.encode(ids, "id"))
        rows = np.flatnonzero(vertices >= 0)
        counts = np.bincount(vertices[rows], minlength=self.vertex_count)
        for vertex in np.flatnonzero(counts != 1)[:1]:
            message = f"nodes has {counts[vertex]} rows for vertex {self.ids[vertex]}; give it one"
            raise InputError(message)
        if extra := len(ids) - len(rows):
            problem = f"{extra} of the nodes are not in the graph, and get no rows"
            warn(
                KnearWarning(
                    f"{problem}; to keep them, give Graph.from_edges their ids as vertices="
                )
            )
        rows = rows[np.argsort(vertices[rows])]
        in_order = positions._replace(x=positions.x[rows], y=positions.y[rows])
        return self._with(self._network.with_coordinates(in_order))

    def _in_unit(self, unit: str | None) -> Graph:
        if unit is None:
            return self
        graph = self._with(self._network.with_unit(unit))
        if self.unit not in (None, graph.unit):
            raise UsageError(f"the weights are in {self.unit}; leave out unit")
        return graph

    def prepare(self, *, threads: int | None = None, progress: bool | Watcher = False) -> Graph:
        """Does the work now that all queries share, and returns this graph.

        It changes no whole number, and at most the last bits of a float.
        """
        with watching(progress, "preparing") as watcher:
            self._network = self._network.prepared(thread_count(threads), watcher)
        return self

    def nearest(
        self,
        k: int,
        terminals: Any = None,
        *,
        direction: Literal["outbound", "inbound"] = "outbound",
        exclude_self: bool = False,
        max_distance: float | None = None,
        engine: str = "auto",
        heap: str | None = None,
        threads: int | None = None,
        origins: Any = None,
        max_snap: float | None = None,
        progress: bool | Watcher = False,
        seed: int = 0,
        failure_probability: float = 1e-9,
        order: Literal["id", "given"] | None = None,
        crs: Any = None,
    ) -> Result:
        """`knear.nearest` on this graph, with further options.

        Args:
            max_snap: Points more metres than this from every edge are left out; 500 by default.
            progress: True shows the percentage on standard error. A function is called with the
                fraction of the solve that is done, and can stop the work by raising.
            seed: The seed of the engine `sampled`.
            failure_probability: The greatest chance that `sampled` gets any row wrong.
            crs: The coordinate system of points that state none; by default the graph's.
        """
        if order not in (None, "id", "given"):
            raise UsageError(f'unknown order {order!r}; choose "id" or "given"')
        asked = question(k, direction, exclude_self, max_distance, max_snap, threads)
        asked |= {
            "engine": engine,
            "heap": heap,
            "seed": whole(seed, "seed", 0) % 2**64,
            "failure_probability": failure_probability,
        }
        reader = self._reader(order, crs)
        listed, rows = reader.read(terminals, "terminals"), reader.read(origins, "origins")
        with watching(progress, "solving") as watcher:
            answer = _native.Answer.solve(self._network, asked, listed.native, rows.native, watcher)
        result = Result._wrap(answer, rows.labels, listed.labels)
        result._vertex_labels = self._labels
        given_rows, given_neighbors = answer.given_order()
        given_rows = self._node_order if origins is None else given_rows
        given_neighbors = self._node_order if terminals is None else given_neighbors
        are_vertices = listed.native is not None and listed.native.are_vertices
        if order == "given":
            result._order = Order(given_rows, given_neighbors, repeats_count=are_vertices)
        elif order is None:
            result._unasked = Order(
                given_rows if origins is None or rows.has_order else None,
                given_neighbors if listed.has_order and not are_vertices else None,
            )
        return result

    def live(
        self,
        k: int,
        terminals: Any = None,
        *,
        direction: Literal["outbound", "inbound"] = "outbound",
        exclude_self: bool = False,
        max_distance: float | None = None,
        max_snap: float | None = None,
        threads: int | None = None,
        progress: bool | Watcher = False,
        crs: Any = None,
    ) -> Live:
        """As `nearest` for all vertices, in a table that can then gain and lose terminals."""
        asked = question(k, direction, exclude_self, max_distance, max_snap, threads)
        reader = self._reader(None, crs)
        listed = reader.read(terminals, "terminals")
        with watching(progress, "solving") as watcher:
            native = _native.Live(self._network, asked, listed.native, watcher)
        return Live._wrap(native, reader, listed.labels)

    def study(
        self,
        k: int,
        terminals: Any = None,
        *,
        categories: Mapping[str, Any] | None = None,
        by: str | None = None,
        origins: Any = None,
        population: Any = None,
        within: float | Iterable[float] = (),
        direction: Literal["outbound", "inbound"] = "outbound",
        exclude_self: bool = False,
        max_distance: float | None = None,
        max_snap: float | None = None,
        keep_rows: bool = True,
        threads: int | None = None,
        progress: bool | Watcher = False,
        crs: Any = None,
    ) -> Study:
        """`knear.study` on this graph, with `max_snap`, `progress` and `crs` as for `nearest`.

        The fraction of `progress` starts again with each category.
        """
        if categories is not None and (terminals is not None or by is not None):
            raise UsageError("categories holds the terminals; leave out terminals and by")
        asked = question(k, direction, exclude_self, max_distance, max_snap, threads)
        reader, distances, kinds = self._reader("id", crs), limits(within), None
        if categories is not None:
            kinds = _categories.named(reader, categories)
        elif by is not None:
            kinds = _categories.by_column(reader, terminals, by)
        listed = reader.read(terminals if kinds is None else None, "terminals")
        rows = _categories.origins_with_people(reader, origins, population)
        places = listed.native, None if kinds is None else [it[:2] for it in kinds], rows.native
        study = Study.__new__(Study)
        with watching(progress, "solving") as watcher:
            study._findings = _native.Findings.solve(
                self._network, asked, places, distances, bool(keep_rows), watcher
            )
        study._neighbor_labels = [it.labels for it in kinds] if kinds else [listed.labels]
        study._row_labels, study._vertex_labels = rows.labels, self._labels
        study._has_categories, study._has_bands = kinds is not None, bool(distances)
        return study

    def _reader(self, order: str | None, crs: Any) -> PlaceReader:
        about = self._network, self._labels, self._path, self._node_order
        return PlaceReader(*about, order, crs_text(crs), self._last_tagged)

    @cached_property
    def _last_tagged(self) -> dict[Any, _native.Places]:
        return {}

    def save(
        self, path: str | os.PathLike[str], *, format: str | None = None, formula_guard: bool = True
    ) -> None:
        """Writes the format that the extension names. `.knear` keeps the preparation too."""
        self._network.save(path, {"format": format, "formula_guard": bool(formula_guard)})

    @cached_property
    def ids(self) -> Array:
        """The vertices' ids, in order: as numbers if all are integers, else as text."""
        return self._labels.decode(self._network.ids())

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return self._network.vertex_count

    @property
    def arc_count(self) -> int:
        """The number of arcs, without loops and parallel arcs."""
        return self._network.arc_count

    @property
    def is_prepared(self) -> bool:
        """Whether it was prepared, or read from a file that was."""
        return self._network.is_prepared

    @property
    def unit(self) -> str | None:
        """What the weights measure, if that is known: `"metres"` or `"seconds"`."""
        return self._network.unit

    @property
    def detected(self) -> str | None:
        """What was detected and chosen in its file, in one line."""
        return self._network.detected

    def __repr__(self) -> str:
        prepared = ", prepared" if self.is_prepared else ""
        return f"<knear.Graph: {self.vertex_count} vertices, {self.arc_count} arcs{prepared}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._network.to_bytes(), self._labels, self._path, self._node_order

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        data, self._labels, self._path, *rest = state
        self._network = _native.Network.from_bytes(data)
        if rest:
            self._node_order = rest[0]
