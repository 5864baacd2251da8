"""A table that follows its terminals."""

import warnings

import knear
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from helpers import grid, random_matrix, rows
from knear import Graph

COLUMNS = ["id", "vertex", "offset"]
# Numbers and text order these differently, and one text id changes the order of all.
IDS = [2, 9, 10, 11, 100, -3, "10a", "x"]


def town():
    side = 8
    nodes = pd.DataFrame(np.column_stack(np.divmod(np.arange(side**2), side)) * 100.0 + 1000)
    graph = Graph.from_edges(*grid(side), undirected=True)
    return graph.with_coordinates(nodes.set_axis(["x", "y"], axis=1), unit="metres")


def texts(result):
    return {row: [(str(id), far) for id, far in listed] for row, listed in rows(result).items()}


@pytest.mark.parametrize("has_own_ids", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_any_changes_give_a_fresh_result(seed, has_own_ids):
    rng, graph = np.random.default_rng(seed), Graph.from_scipy(random_matrix(seed))
    options = {
        "direction": ["outbound", "inbound"][seed % 2],
        "exclude_self": seed % 3 == 0 and not has_own_ids,
        "max_distance": 6 if seed % 4 == 0 else None,
    }

    def table(entrances):
        columns = {name: [it[at] for it in entrances] for at, name in enumerate(COLUMNS)}
        return columns if has_own_ids else {name: columns[name] for name in COLUMNS[1:]}

    entrances, live = [], graph.live(3, [], **options)
    for _ in range(40):
        before = live.result()
        was = texts(before)
        if entrances and rng.random() < 0.5:
            gone = entrances[rng.integers(len(entrances))][0]
            entrances = [it for it in entrances if it[0] != gone]
            changed = live.remove([gone])
        else:
            vertices = set(rng.integers(graph.vertex_count, size=rng.integers(1, 4)).tolist())
            ids = [IDS[rng.integers(len(IDS))] if has_own_ids else it for it in vertices]
            offsets = rng.choice([0, 0, 0, 1, 1, 0.5], len(ids))
            added = list(zip(ids, vertices, offsets, strict=True))
            entrances += added
            changed = live.add(table(added))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*share a vertex")
            fresh = graph.nearest(3, table(entrances), order="id", **options)
        now = texts(live.result())
        assert now == texts(fresh)
        assert live.result().to_frame().distance.dtype == fresh.to_frame().distance.dtype
        assert changed.tolist() == [row for row in now if now[row] != was[row]]
        assert len(before.to_frame()) == sum(map(len, was.values()))
        assert len(live) == len({it[0] for it in entrances})


def test_points_come_and_go_with_their_names_and_routes():
    graph, rng = town(), np.random.default_rng(1)
    shops = pd.DataFrame(rng.uniform(1000, 1700, (9, 2)), list("abcdefghi"), ["x", "y"])
    shops["name"] = shops.index.str.upper()
    live = graph.live(2, shops[3:6])
    live.add(shops[6:])
    live.remove("d")
    live.add(shops[:3])
    fresh, result = graph.nearest(2, shops.drop("d")), live.result()
    pd.testing.assert_frame_equal(result.to_geodataframe(), fresh.to_geodataframe())
    pd.testing.assert_frame_equal(result.routes(), fresh.routes())
    pd.testing.assert_frame_equal(result.snaps(), fresh.snaps())


def test_forms_mix():
    graph = town()
    live = graph.live(1, [0])
    live.add({"id": ["kiosk"], "x": [1700], "y": [1710]})
    live.add([("park", 7, 2)])
    result = rows(live.result())
    assert [result[it][0] for it in (0, 7, 63)] == [("0", 0), ("park", 2), ("kiosk", 10)]
    live.remove(["kiosk", "park"])
    assert rows(live.result()) == rows(graph.nearest(1, [0]))


def test_a_failed_change_changes_nothing():
    shop, far = {"x": [1250], "y": [1300]}, {"id": [5, 6], "x": [1000, 9000], "y": [1000, 0]}
    live = town().live(2, shop)
    before = rows(live.result())
    for change, given, error, message in [
        (live.remove, [0, 1], knear.UnknownIdError, '"1" is not among the terminals'),
        (live.add, [3, 64], knear.UnknownIdError, "not in the graph"),
        (live.add, [("a", 1, -1)], knear.InputError, "negative"),
        (live.add, {"x": [1000], "y": [1000]}, knear.InputError, 'has the id "0"'),
        (live.add, {"id": [1], "x": [9000], "y": [0]}, knear.InputError, "max_snap"),
        (live.add, far, knear.LeftOutWarning, "max_snap"),
    ]:
        with pytest.raises(error, match=message):
            change(given)
        assert (len(live), rows(live.result())) == (1, before)
    assert len(live.add(shop)) == 0
    with pytest.warns(knear.LeftOutWarning):
        live.add(far)
    assert [point.id for point in live.result().left_out] == [6]
    assert len(live.remove(6)) == 0


def test_nodes_of_any_type():
    live = Graph.from_networkx(nx.path_graph([(0, 0), (0, 1), (0, 2)])).live(1)
    assert live.remove((0, 1)).tolist() == [(0, 1)]
    assert live.remove([(0, 0)]).tolist() == [(0, 0), (0, 1)]
    assert live.add([(0, 1)]).tolist() == [(0, 0), (0, 1)]
    assert rows(live.result())[0, 0] == [((0, 1), 1)]


@pytest.mark.parametrize(
    "ids",
    [
        [0, 1, 2],
        [-(2**63), -5, 2**63 - 1],
        [2**63 - 2, 2**63 - 1, 2**63],
        [3, 2**63, 2**64 - 1],
        ["1", "2", "3"],
        [1, 2, "x"],
    ],
)
def test_a_list_of_one_id_does_as_any_other_form(ids):
    graph = Graph.from_edges(ids[:2], ids[1:], [1, 2], undirected=True)
    short, long = graph.live(1, ids[:1]), graph.live(1, ids[:1])
    for change, at in [("add", 1), ("remove", 0), ("add", 2), ("remove", 1), ("add", 0)]:
        ours, theirs = getattr(short, change)([ids[at]]), getattr(long, change)((ids[at],))
        assert ours.tolist() == theirs.tolist()
        assert str(ids[at]) in map(str, ours.tolist())
        assert (ours.dtype, ours.flags.writeable) == (theirs.dtype, False)
        assert rows(short.result()) == rows(long.result())
    for change in short.add, short.remove:
        with pytest.raises(knear.UnknownIdError, match="77"):
            change([np.int64(77)])
