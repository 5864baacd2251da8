"""Threads, signals, forks and imports."""

import _thread
import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import knear
import pytest
from helpers import grid, rows

SMALL = knear.Graph.from_edges(*grid(40), undirected=True)


def endless_solve(progress):
    """Every one of 250,000 searches covers the whole grid, which would take hours."""
    graph = knear.Graph.from_edges(*grid(500), undirected=True)
    graph.nearest(2, [0, 249_999], engine="search", threads=1, progress=progress)


def solve(k):
    return rows(knear.nearest(SMALL, k, range(0, 1600, 50), threads=2))


def test_another_thread_runs_during_a_solve_and_ctrl_c_stops_it():
    fractions, running = [], threading.Event()

    def watch(fraction):
        fractions.append(fraction)
        if len(fractions) > 1:
            running.set()

    threading.Thread(target=lambda: running.wait() and _thread.interrupt_main()).start()
    with pytest.raises(KeyboardInterrupt):
        endless_solve(watch)
    assert fractions[-1] < 1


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
