"""Time one package from edge arrays to result arrays, and print a line of JSON.

Usage: peers.py PACKAGE GRAPH.gr TERMINALS K THREADS RADIUS
"""

import importlib
import importlib.metadata
import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

SEARCHES_AT_ONCE = 64

# A package prepares, and returns its query. That gives each vertex's distances, padded
# with infinity. It also finds the neighbors, as a user would, but they are not compared.
Query = Callable[[], NDArray[np.float64]]


@dataclass
class Work:
    vertex_count: int
    source: NDArray[np.int64]
    target: NDArray[np.int64]
    weight: NDArray[np.int64]
    terminals: NDArray[np.int64]
    k: int
    threads: int
    radius: int


def prepare_scipy(_: Any, work: Work) -> Query:
    n = work.vertex_count
    reverse = csr_array((work.weight.astype(float), (work.target, work.source)), (n, n))

    def query() -> NDArray[np.float64]:
        distances = np.full((n, work.k), np.inf)
        neighbors = np.full((n, work.k), -1)
        for start in range(0, len(work.terminals), SEARCHES_AT_ONCE):
            batch = work.terminals[start : start + SEARCHES_AT_ONCE]
            distances = np.hstack([distances, dijkstra(reverse, indices=batch).T])
            neighbors = np.hstack([neighbors, np.broadcast_to(batch, (n, len(batch)))])
            best = np.argsort(distances, axis=1)[:, : work.k]
            distances = np.take_along_axis(distances, best, axis=1)
            neighbors = np.take_along_axis(neighbors, best, axis=1)
        return distances

    return query


def prepare_pandarm(pandarm: Any, work: Work) -> Query:
    # It places terminals by position, so each vertex gets a position of its own.
    x = pd.Series(np.linspace(0.0, 1.0, work.vertex_count))
    y = pd.Series(np.zeros(work.vertex_count))
    ends = pd.Series(work.source), pd.Series(work.target)
    weights = pd.DataFrame({"weight": work.weight.astype(float)})
    network = pandarm.Network(x, y, *ends, weights, twoway=False)

    def query() -> NDArray[np.float64]:
        radius = work.radius + 1
        network.set_pois("all", radius, work.k, x[work.terminals], y[work.terminals])
        frame = network.nearest_pois(
            radius, "all", work.k, max_distance=np.inf, include_poi_ids=True
        )
        return np.asarray(frame.iloc[:, : work.k], dtype=np.float64)

    return query


def prepare_knear(knear: Any, work: Work) -> Query:
    graph = knear.Graph.from_edges(work.source, work.target, work.weight)

    def query() -> NDArray[np.float64]:
        result = knear.nearest(graph, work.k, work.terminals, threads=work.threads)
        distances, _ = result.distances, result.indices
        return np.asarray(distances)

    return query


PACKAGES = {"scipy": prepare_scipy, "pandarm": prepare_pandarm, "knear": prepare_knear}


def read_work(graph: str, terminals: str, *numbers: str) -> Work:
    with open(graph) as lines:
        header = next(line for line in lines if line.startswith("p"))
        arcs = np.loadtxt(lines, dtype=np.int64, usecols=(1, 2, 3), ndmin=2)
    return Work(
        int(header.split()[2]),
        arcs[:, 0] - 1,
        arcs[:, 1] - 1,
        arcs[:, 2].copy(),
        np.unique(np.loadtxt(terminals, dtype=np.int64, ndmin=1)) - 1,
        *map(int, numbers),
    )


def main(package: str, *arguments: str) -> None:
    module, work = importlib.import_module(package), read_work(*arguments)
    start = time.perf_counter()
    query = PACKAGES[package](module, work)
    prepared = time.perf_counter()
    distances = query()
    finished = time.perf_counter()

    found = distances[np.isfinite(distances)]
    report = {
        "version": importlib.metadata.version(package),
        "prepare_seconds": prepared - start,
        "query_seconds": finished - prepared,
        "entries": found.size,
        "distance_sum": float(found.sum()),
    }
    # pandarm leaves a line of its own unfinished.
    print("\n" + json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
