"""The calls that each do a whole job."""

import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from ._errors import UsageError
from ._graph import Graph
from ._lines import is_layer
from ._places import is_positional_mask
from ._result import Result
from ._study import Study


def nearest(
    graph: Any,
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
    weight: Any = None,
    unit: Literal["metres", "meters", "seconds"] | None = None,
    order: Literal["id", "given"] | None = None,
) -> Result:
    """Finds each vertex's `k` nearest vertices or terminals by shortest path.

    `Graph.nearest` also takes a snapping distance, a CRS and a progress display.

    Args:
        graph: A SciPy sparse matrix or array, a NetworkX or OSMnx graph, a GeoDataFrame of lines,
            a path, or a `Graph`.
        k: How many neighbors each row lists, in order of (distance, id).
        terminals: What rows list, in place of all vertices: vertex ids; a boolean mask over
            `Graph.ids`; a table with `vertex` and optionally `id` and `offset`; a table of
            points; `Tags`; a `PlaceFile`; or the path of a file.
        direction: `"outbound"` measures from the row's vertex to its neighbor, `"inbound"` from
            the neighbor to it.
        exclude_self: Keeps each vertex or place out of its own row, where it would stand at distance 0.
        max_distance: Leaves out what is farther than this.
        engine: The algorithm. All are exact but `"sampled"`.
        heap: The heap under the engines `first-try`, `hashed`, `tree` and `sampled`.
        threads: How many threads to use; one for each core by default.
        origins: What has rows, in place of all vertices; in any form that `terminals` takes.
        weight: For NetworkX, the edges' attribute or a function of `(u, v, data)`; for a file, what
            `Graph.open` takes; for lines, a column.
        unit: What the weights measure. With it, the walk from a point to its street counts.
        order: `"given"` puts rows and neighbors in the order of `origins` and `terminals`, or of a
            NetworkX graph's nodes, with repeats. `"id"` is the default, without its warnings.
    """
    converted = _as_graph(graph, weight, threads)
    if order is None and _has_unclear_mask(graph, converted, [terminals, origins]):
        raise UsageError(
            "the graph's nodes are not in id order, so a mask could mean either order; give "
            'the ids, or order="given"'
        )
    return converted._in_unit(unit).nearest(
        k,
        terminals,
        direction=direction,
        exclude_self=exclude_self,
        max_distance=max_distance,
        engine=engine,
        heap=heap,
        threads=threads,
        origins=origins,
        order=order,
    )


def study(
    graph: Any,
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
    keep_rows: bool = True,
    threads: int | None = None,
    weight: Any = None,
    unit: Literal["metres", "meters", "seconds"] | None = None,
) -> Study:
    """Finds who is served: `nearest` for each category of places, weighed by people.

    The other arguments are those of `nearest`.

    Args:
        categories: The terminals of each name, in any form that `terminals` takes.
        by: The column of `terminals` that names each one's category.
        population: The column of `origins` that counts each one's people, or a number for each, in
            their order. Without it each row counts 1.
        within: Distances for which the summary has a share, and at which catchments are cut.
        keep_rows: False holds only one category's rows at a time, and leaves just the summary,
            the loads and the areas.
    """
    converted = _as_graph(graph, weight, threads)
    kinds = categories.values() if isinstance(categories, Mapping) else ()
    if _has_unclear_mask(graph, converted, [terminals, origins, *kinds]):
        raise UsageError(
            "the graph's nodes are not in id order, so a mask could mean either order; give the ids"
        )
    return converted._in_unit(unit).study(
        k,
        terminals,
        categories=categories,
        by=by,
        origins=origins,
        population=population,
        within=within,
        direction=direction,
        exclude_self=exclude_self,
        max_distance=max_distance,
        keep_rows=keep_rows,
        threads=threads,
    )


def _has_unclear_mask(given: Any, converted: Graph, places: list[Any]) -> bool:
    is_reordered = converted is not given and converted._node_order is not None
    return is_reordered and any(map(is_positional_mask, places))


def _as_graph(graph: Any, weight: Any, threads: int | None) -> Graph:
    # A library that was never imported cannot have made the graph.
    sparse, networkx = sys.modules.get("scipy.sparse"), sys.modules.get("networkx")
    if isinstance(graph, str | os.PathLike):
        return Graph.open(graph, weight=weight, threads=threads)
    if networkx and isinstance(graph, networkx.Graph):
        return Graph.from_networkx(graph, weight)
    if isinstance(graph, Graph) or (sparse and sparse.issparse(graph)):
        if weight is not None:
            raise UsageError("this graph has only one weight for each arc; leave out weight")
        return graph if isinstance(graph, Graph) else Graph.from_scipy(graph)
    if is_layer(graph):
        return Graph.from_lines(graph, weight)
    raise TypeError(
        f"{type(graph).__name__} is not a graph; give a SciPy sparse matrix, a NetworkX graph, a "
        "GeoDataFrame of lines, a path, or knear.Graph.from_edges(source, target, weight)"
    )
