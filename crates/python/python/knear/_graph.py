"""A graph that is converted once and asked many times."""

from __future__ import annotations

import os
from functools import cached_property
from typing import Any, Literal

import numpy as np

from . import _native, _networkx, _scipy
from ._arguments import Watcher, count, distance_text, thread_count, watching, whole
from ._columns import Array, as_array, check_lengths, id_column, number_column
from ._errors import InputError
from ._labels import Labels
from ._places import PlaceReader
from ._result import Result
from ._tables import ID, VERTEX, Positions, Table


class Graph:
    """A directed graph with weights of zero or more, under the user's own ids.

    Make one with `from_edges`, `from_scipy`, `from_networkx` or `open`. It holds a copy of the
    data, can be pickled, and can be asked from several threads at once.
    """

    _network: _native.Network
    _labels: Labels
    _path: str | None

    def __init__(self, *_: object) -> None:
        raise TypeError("make a Graph with Graph.from_edges, .from_scipy, .from_networkx or .open")

    @classmethod
    def _wrap(cls, network: _native.Network, labels: Labels, path: str | None = None) -> Graph:
        graph = cls.__new__(cls)
        graph._network, graph._path = network, path
        graph._labels = Labels(labels.are_text or not network.ids_are_numbers, labels.names)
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
    ) -> Graph:
        """The graph with an arc from each `source[i]` to `target[i]`, weighing `weight[i]` or 1.

        Each is an array, a list, or a pandas or Arrow column. Ids are integers, whole floats or
        text. Of parallel arcs the lightest counts. `vertices` adds ids that may have no arc.
        """
        if any(isinstance(column, set | frozenset) for column in (source, target, weight)):
            raise TypeError("a set has no order to pair the columns by; give arrays or lists")
        given = {"source": source, "target": target, "vertices": vertices}
        arrays = {name: as_array(values, name) for name, values in given.items()}
        tails, heads, extra = (id_column(array, name) for name, array in arrays.items())
        weights = np.ones(len(tails)) if weight is None else as_array(weight, "weight")
        check_lengths(source=tails, target=heads, weight=weights)
        network = _native.Network.from_arcs(tails, heads, number_column(weights, "weight"), extra)
        labels = Labels.of_ids(*arrays.values())
        return cls._wrap(network.undirected() if undirected else network, labels)

    @classmethod
    def from_scipy(cls, matrix: Any, *, undirected: bool = False) -> Graph:
        """The graph on 0..n-1 with an arc for each stored entry of a sparse matrix, zeros too.

        Entries that are stored twice add up, as in SciPy, with a warning.
        """
        arcs = _scipy.arcs(matrix)
        return cls.from_edges(*arcs, undirected=undirected, vertices=range(matrix.shape[0]))

    @classmethod
    def from_networkx(
        cls, graph: Any, weight: str | None = None, *, undirected: bool = False
    ) -> Graph:
        """A NetworkX or OSMnx graph of any class, with its nodes' coordinates if all have them.

        `weight` names the edges' attribute, and `"none"` makes each weigh 1. The default is the
        first there is of `weight`, `length`, `cost` and `distance`; for OSMnx it is `length`.
        """
        nodes, edges = as_array(iter(graph), "nodes"), list(graph.edges(data=True))
        labels = Labels.of_keys(nodes)
        weight = _networkx.choose_weight(graph, edges) if weight is None else weight
        network = cls.from_edges(
            labels.encode([edge[0] for edge in edges], "source"),
            labels.encode([edge[1] for edge in edges], "target"),
            _networkx.weights(edges, weight),
            undirected=undirected or not graph.is_directed(),
            vertices=labels.encode(nodes, "nodes"),
        )._network
        if _networkx.is_from_osmnx(graph):
            network = network.with_openstreetmap_credit()
            if unit := _networkx.OSMNX_UNITS.get(weight):
                network = network.with_unit(unit)
        converted, positions = cls._wrap(network, labels), _networkx.positions(graph)
        return converted._located(nodes, positions) if positions else converted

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
    ) -> Graph:
        """Reads an edge table, DIMACS, Matrix Market, GraphML, `.osm.pbf` or `.knear` file.

        The options are the command's flags of the same names; `header=False` is `--no-header`.
        For OpenStreetMap, `weight` is `"length"` or `"time"`.
        """
        reading = {
            "weight": weight,
            "undirected": bool(undirected),
            "profile": profile,
            "format": format,
            "source": source,
            "target": target,
            "reverse_weight": reverse_weight,
            "header": bool(header),
            "nodes": nodes,
            "unit": unit,
            "threads": thread_count(threads),
        }
        return cls._wrap(_native.Network.open(path, reading), Labels(), os.path.abspath(path))

    def with_coordinates(
        self, nodes: Any, *, unit: Literal["metres", "meters", "seconds"] | None = None
    ) -> Graph:
        """This graph with a position for each vertex, so that it takes points and draws maps.

        `nodes` is a table with `lon` and `lat`, `x` and `y`, `easting` and `northing`, or
        geometry. Its ids are the column `vertex` or `id`, or else its index. `unit` says what
        the weights measure; with it, the walk from a point to its edge counts.
        """
        table = Table.of(nodes)
        if table is None or (positions := table.positions()) is None:
            raise InputError("nodes must be a table with `lon` and `lat`, or `x` and `y`")
        graph = self._located(table.row_ids(len(positions.x), *VERTEX, *ID), positions)
        if unit is not None:
            graph._network = graph._network.with_unit(unit)
        return graph

    def _located(self, ids: Array, positions: Positions) -> Graph:
        check_lengths(id=ids, x=positions.x)
        vertices = np.array(self._network.positions(self._labels.encode(ids, "id")), dtype=np.int64)
        rows = np.flatnonzero(vertices >= 0)
        counts = np.bincount(vertices[rows], minlength=self.vertex_count)
        for vertex in np.flatnonzero(counts != 1)[:1]:
            message = f"nodes has {counts[vertex]} rows for vertex {self.ids[vertex]}; give it one"
            raise InputError(message)
        rows = rows[np.argsort(vertices[rows])]
        x, y, are_degrees = positions
        are_degrees = positions.can_be_degrees() if are_degrees is None else are_degrees
        network = self._network.with_coordinates(x[rows], y[rows], are_degrees)
        return self._wrap(network, self._labels, self._path)

    def prepare(self, *, threads: int | None = None, progress: bool | Watcher = False) -> Graph:
        """Does the work now that all queries share, and returns this graph. No answer changes."""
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
    ) -> Result:
        """`knear.nearest` on this graph, with further options.

        Args:
            origins: What has rows, in place of all vertices; in any form that `terminals` takes.
            max_snap: Points more metres than this from every edge are left out; 500 by default.
            progress: True shows the percentage on standard error. A function is called with the
                fraction that is done, and can stop the solve by raising.
            seed: The seed of the engine `sampled`.
            failure_probability: The greatest chance that `sampled` gets any row wrong.
        """
        question = {
            "k": count(k, "k", 1),
            "direction": direction,
            "exclude_self": bool(exclude_self),
            "max_distance": distance_text(max_distance),
            "max_snap": max_snap,
            "engine": engine,
            "heap": heap,
            "seed": whole(seed, "seed", 0) % 2**64,
            "failure_probability": failure_probability,
            "threads": thread_count(threads),
        }
        reader = PlaceReader(self._network, self._labels, self._path)
        listed, rows = reader.read(terminals, "terminals"), reader.read(origins, "origins")
        with watching(progress, "solving") as watcher:
            answer = self._network.run(question, listed.native, rows.native, watcher)
        return Result._wrap(answer, rows.labels, listed.labels)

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

    def __getstate__(self) -> tuple[bytes, Labels, str | None]:
        return self._network.to_bytes(), self._labels, self._path

    def __setstate__(self, state: tuple[bytes, Labels, str | None]) -> None:
        data, self._labels, self._path = state
        self._network = _native.Network.from_bytes(data)
