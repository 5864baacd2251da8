"""Time the changes of a live table, and print a line of JSON.

Usage: live.py GRAPH.gr TERMINALS MOVES K
"""

import json
import sys
import time
from pathlib import Path

import knear


def main(graph: str, terminals: str, moves: str, k: str) -> None:
    live = knear.Graph.open(graph).live(int(k), terminals)
    remove_seconds, add_seconds, changed_rows = 0.0, 0.0, 0
    for line in Path(moves).read_text().splitlines():
        closed, opened = map(int, line.split())
        start = time.perf_counter()
        changed_rows += len(live.remove([closed]))
        removed = time.perf_counter()
        changed_rows += len(live.add([opened]))
        add_seconds += time.perf_counter() - removed
        remove_seconds += removed - start

    result = live.result()
    found = result.exact_distances[result.indices >= 0]
    report = {
        "remove_seconds": remove_seconds,
        "add_seconds": add_seconds,
        "changed_rows": changed_rows,
        "entries": found.size,
        "distance_sum": int(found.sum()),
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
