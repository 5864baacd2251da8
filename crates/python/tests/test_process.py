"""Threads, signals, forks and imports."""

import _thread
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import knear
import pytest
from helpers import grid, rows

SMALL = knear.Graph.from_edges(*grid(40), undirected=True)


def solve(k):
    return rows(knear.nearest(SMALL, k, range(0, 1600, 50), threads=2))


@pytest.fixture(scope="module")
def endless_solve():
    """So much certainty takes the sampled engine many thousands of searches of the whole grid."""
    graph = knear.Graph.from_edges(*grid(200), undirected=True)
    return partial(graph.nearest, 200, engine="sampled", failure_probability=1e-300, threads=1)


def test_ctrl_c_from_another_thread_stops_a_solve(endless_solve, request):
    # A shell's background job starts with the signal ignored.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(partial(signal.signal, signal.SIGINT, inherited))
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        endless_solve()


@pytest.mark.skipif(sys.platform != "linux", reason="threads are counted in /proc")
def test_a_stopped_solve_ends_its_thread(endless_solve):
    before, workers = set(os.listdir("/proc/self/task")), set()

    def stop_once_running(_fraction):
        workers.update(set(os.listdir("/proc/self/task")) - before)
        if workers:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        endless_solve(progress=stop_once_running)
    for _ in range(6000):
        if workers.isdisjoint(os.listdir("/proc/self/task")):
            return
        time.sleep(0.01)
    pytest.fail("the solve is still running")


def test_progress_rises_to_one(capsys):
    fractions = []
    SMALL.nearest(5, progress=fractions.append)
    assert fractions == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    SMALL.nearest(5, progress=True)
    assert capsys.readouterr().err.endswith("solving 100%\n")


def test_threads_share_a_graph():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(1, 5))) == list(map(solve, range(1, 5)))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not fork")
def test_a_forked_worker_solves_after_its_parent_did():
    expected = solve(3)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve, [3]).get(timeout=120) == expected


def test_only_numpy_is_imported():
    script = (
        "import sys, knear; knear.nearest(knear.Graph.from_edges([1], [2]), 1, [2]).distances;"
        "print({'numpy', 'pandas', 'scipy', 'networkx'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "{'numpy'}"
