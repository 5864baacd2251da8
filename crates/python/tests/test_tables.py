"""Tables that could be misread, and files that do not fit in memory."""

import subprocess
import sys

import knear
import pandas
import pytest
from helpers import rows

PATH = knear.Graph.from_edges([1, 2], [2, 3], [100, 100], undirected=True)


def test_an_offset_may_name_its_unit():
    shops = {"id": ["far", "near"], "vertex": [1, 3]}
    named = PATH.nearest(1, {**shops, "offset_m": [900, 0]})
    assert rows(named) == rows(PATH.nearest(1, {**shops, "offset": [900, 0]}))
    with pytest.warns(knear.KnearWarning, match="offset_km"):
        PATH.nearest(1, {**shops, "offset_km": [0.9, 0]})


def test_ids_under_another_name_are_named_unless_the_index_has_some():
    nodes = {"id": [1, 2, 3], "x": [1000, 1100, 1200], "y": [1000] * 3}
    graph = PATH.with_coordinates(pandas.DataFrame(nodes))
    shops = pandas.DataFrame({"store_id": [7], "x": [1000], "y": [1000]})
    with pytest.warns(knear.KnearWarning, match="store_id"):
        graph.nearest(1, shops)
    graph.nearest(1, shops.set_index("store_id", drop=False))


EXHAUST = """
import resource, knear
held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + (150 << 20),) * 2)
try:
    knear.Graph.open("-")
except knear.OutOfMemoryError:
    print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="memory is measured in /proc")
def test_running_out_of_memory_is_an_exception():
    command = [sys.executable, "-c", EXHAUST]
    arcs = b"".join(b"1,x%0500d\n" % row for row in range(300_000))
    done = subprocess.run(command, input=arcs, capture_output=True, check=False)
    assert done.stdout == b"refused\n", done.stderr
