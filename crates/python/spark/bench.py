"""Solves a generated road graph in one process and on two small executors, and compares them.

    python bench.py FOLDER [--side 3163] [--heap 480] [--limit 1200] [--tiles N]

It fails unless every row is the same, the limit is under half of the one process's peak, and the
rounds solve at most three times the vertices. It needs Linux, and 5 GB in FOLDER.
"""

import argparse
import multiprocessing
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import cluster
import knear.spark
import numpy as np
import psutil
import pyarrow as pa
import pyarrow.parquet as pq
from roads import roads

K = 10
MIB = 1 << 20


def generate(folder: Path, side: int) -> None:
    for name, columns in roads(side)._asdict().items():
        pq.write_table(pa.table(columns), folder / f"{name}.parquet", row_group_size=500_000)


def solve_in_one_process(folder: Path) -> int:
    """The peak, in the leanest way: from the file to the engine's table, with no arrays."""
    graph = knear.Graph.open(folder / "edges.parquet", threads=1)
    terminals = pq.read_table(folder / "terminals.parquet")["vertex"].to_numpy()
    result = graph.nearest(K, np.intersect1d(terminals, graph.ids), threads=1)
    status = Path("/proc/self/status").read_text()
    result.save(folder / "one.knear")
    return int(status.split("VmHWM:")[1].split()[0]) * 1024


def in_a_new_process(function: Any, *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


class Warden(threading.Thread):
    """Kills an executor whose processes hold more than the limit together, as YARN does."""

    def __init__(self, limit: int) -> None:
        super().__init__(daemon=True)
        self.limit, self.kills = limit, 0
        self.peak = self.java_peak = self.python_peak = 0
        self.stopped = threading.Event()

    def run(self) -> None:
        executors: list[psutil.Process] = []
        while not self.stopped.wait(0.25):
            if len(executors) < 2 or not all(it.is_running() for it in executors):
                executors = cluster.executors()
            for executor in executors:
                with suppress(psutil.NoSuchProcess):
                    self._watch(executor)

    def _watch(self, executor: psutil.Process) -> None:
        java = executor.memory_info().rss
        workers = [it for it in executor.children(recursive=True) if "python" in it.name()]
        # Workers are forks of one daemon. Each has its share of the pages that they have in common.
        python = sum(worker.memory_full_info().pss for worker in workers)
        self.java_peak, self.python_peak = max(self.java_peak, java), max(self.python_peak, python)
        self.peak = max(self.peak, java + python)
        if java + python > self.limit:
            print(f"killed at {java // MIB} MiB of Java and {python // MIB} of Python", flush=True)
            self.kills += 1
            executor.kill()


def count_equal_rows(folder: Path, files: list[str]) -> int:
    """Raises unless the files hold each entry of the one process, once, and nothing else."""
    one = knear.Result.open(folder / "one.knear")
    ids, is_unseen = one.row_ids, one.indices >= 0
    terminals = pq.read_table(folder / "terminals.parquet")["vertex"].to_numpy()
    # The file of edges cannot name a terminal that has none. Its row is just itself.
    lonely = [(it, 1, it, 0) for it in np.setdiff1d(terminals, ids).tolist()]
    expected, found = int(is_unseen.sum()), 0
    others: list[tuple[int, ...]] = []
    for file in files:
        for batch in pq.ParquetFile(file.removeprefix("file:")).iter_batches(1 << 20):
            lines = np.column_stack([column.to_numpy() for column in batch.columns])
            row = np.minimum(np.searchsorted(ids, lines[:, 0]), len(ids) - 1)
            has_arcs = ids[row] == lines[:, 0]
            others += map(tuple, lines[~has_arcs].tolist())
            _, rank, neighbor, distance = lines[has_arcs].T
            at = row[has_arcs], rank - 1
            assert np.array_equal(one.neighbor_ids[one.indices[at]], neighbor)
            assert np.array_equal(one.distances[at], distance)
            is_unseen[at] = False
            found += len(rank)
    assert found == expected and not is_unseen.any() and sorted(others) == lonely
    return found + len(others)


def measure(folder: Path, options: argparse.Namespace) -> bool:
    count = options.side**2
    in_a_new_process(generate, folder, options.side)
    one_peak = in_a_new_process(solve_in_one_process, folder)
    arcs = pq.read_metadata(folder / "edges.parquet").num_rows
    print(f"{count:,} vertices, {arcs:,} arcs; one process: {one_peak // MIB:,} MiB", flush=True)

    small = {
        "spark.executor.extraJavaOptions": "-XX:+UseSerialGC",
        "spark.executorEnv.MALLOC_ARENA_MAX": "1",
        "spark.executorEnv.MALLOC_MMAP_THRESHOLD_": str(MIB),
        "spark.executorEnv.ARROW_DEFAULT_MEMORY_POOL": "system",
        "spark.sql.shuffle.partitions": "64",
    }
    spark = cluster.start(cluster.settings(folder, options.heap) | small)
    edges, terminals, vertices = (
        spark.read.parquet(str(folder / f"{name}.parquet"))
        for name in ("edges", "terminals", "vertices")
    )
    rounds, started, warden = [], time.monotonic(), Warden(options.limit * MIB)

    def report(done: knear.spark.Round) -> None:
        rounds.append(done)
        held = f"peak {warden.peak // MIB} MiB"
        print(f"{time.monotonic() - started:4.0f} s, {held}: {done}", flush=True)

    warden.start()
    try:
        rows = knear.spark.nearest(
            edges, K, terminals, vertices=vertices, tiles=options.tiles, progress=report
        )
        warden.stopped.set()
        tasks = list(cluster.finished_tasks(spark))
        print(f"{count_equal_rows(folder, rows.inputFiles()):,} entries, all as in one process")
    finally:
        warden.stopped.set()
        spark.stop()

    shuffled = cluster.shuffled_bytes(tasks)
    print(f"tiling: shuffled {shuffled['knear: tiling'] / 1e6:,.1f} MB")
    for done in rounds:
        moved = shuffled[f"knear: round {done.number}"] / 1e6
        print(f"{done}; searched {done.searched:,}, shuffled {moved:,.1f} MB")
    solved = sum(done.solved for done in rounds) / count
    searched = sum(done.searched for done in rounds) / count
    print(f"solved {solved:.2f} times the vertices, and searched {searched:.2f} times")
    print(
        f"an executor: limit {options.limit:,} MiB, peak {warden.peak // MIB:,} (Java "
        f"{warden.java_peak // MIB:,}, Python {warden.python_peak // MIB:,}), {warden.kills} kills"
    )
    return solved <= 3 and not warden.kills and 2 * warden.limit < one_peak


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="where to keep files while it runs")
    parser.add_argument("--side", type=int, default=3163, help="the root of the vertex count")
    parser.add_argument("--heap", type=int, default=480, help="an executor's heap, in MiB")
    parser.add_argument("--limit", type=int, default=1200, help="the same, with Java and Python")
    parser.add_argument("--tiles", type=int)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.folder.resolve()) as folder:
        is_met = measure(Path(folder), options)
    sys.exit(None if is_met else "a target was missed")
