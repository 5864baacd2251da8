"""The one call that does the whole job."""

import os
import sys
from typing import Any, Literal

from ._errors import UsageError
from ._graph import Graph
from ._places import is_positional_mask
from ._result import Result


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
) -> Result:
    """Finds each vertex's `k` nearest vertices or terminals by shortest path.

    `Graph.nearest` also takes origins, a snapping distance and a progress display.

    Args:
        graph: A SciPy sparse matrix or array, a NetworkX or OSMnx graph, a path, or a `Graph`.
        k: How many neighbors each row lists, in order of (distance, id).
        terminals: What rows list, in place of all vertices: vertex ids; a boolean mask over
            `Graph.ids`; a table with `vertex` and optionally `id` and `offset`; a table of
            points; `Tags`; or the path of a file.
        direction: `"outbound"` measures from the row's vertex to its neighbor, `"inbound"` from
            the neighbor to it.
        exclude_self: Keeps each vertex out of its own row, where it would stand at distance 0.
        max_distance: Leaves out what is farther than this.
        engine: The algorithm. All are exact but `"sampled"`.
        heap: The heap under the engines `first-try`, `hashed`, `tree` and `sampled`.
        threads: How many threads to use; one for each core by default.
    """
    return _as_graph(graph, terminals, threads).nearest(
        k,
        terminals,
        direction=direction,
        exclude_self=exclude_self,
        max_distance=max_distance,
        engine=engine,
        heap=heap,
        threads=threads,
    )


def _as_graph(graph: Any, terminals: Any, threads: int | None) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | os.PathLike):
        return Graph.open(graph, threads=threads)
    # A library that was never imported cannot have made the graph.
    sparse, networkx = sys.modules.get("scipy.sparse"), sys.modules.get("networkx")
    if sparse and sparse.issparse(graph):
        return Graph.from_scipy(graph)
    if networkx and isinstance(graph, networkx.Graph):
        converted = Graph.from_networkx(graph)
        if is_positional_mask(terminals) and converted.ids.tolist() != list(graph):
            raise UsageError(
                "the graph's nodes are not in id order, so a mask could mean either order; give "
                "the terminals' ids"
            )
        return converted
    raise TypeError(
        f"{type(graph).__name__} is not a graph; give a SciPy sparse matrix, a NetworkX graph, a "
        "path, or knear.Graph.from_edges(source, target, weight)"
    )
