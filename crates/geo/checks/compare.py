"""Compares knear's OpenStreetMap networks with those of pyrosm, an independent reader.

    python compare.py KNEAR DATA_FOLDER

Every arc that only one of the two has must be explained by its tags, and the lengths of the others
must agree. NetworkX then measures from sampled vertices on pyrosm's network, with the explained
arcs added or removed, and each distance must be the one that `knear run` gives.
"""

import csv
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
from pyrosm import OSM

EXTRACTS = ("helsinki.osm.pbf", "monaco.osm.pbf")
NETWORK_TYPES = {"walk": "walking", "car": "driving+service"}
WAYS = ['["highway"]', '["man_made"="pier"]', '["railway"="platform"]', '["route"="ferry"]']
SAMPLES = 25
# pyrosm rounds each length to a millimetre.
ARC_TOLERANCE = 0.00051
PATH_TOLERANCE = 0.05

Arc = tuple[int, int]
Tags = dict[str, str]
Rule = Callable[[Tags], bool]


def has(key: str, *values: str) -> Rule:
    return lambda tags: tags.get(key) in values


def opened_to_cars(tags: Tags) -> bool:
    is_for_others = tags.get("highway") in ("pedestrian", "footway", "cycleway")
    access = tags.get("motorcar", tags.get("motor_vehicle"))
    return is_for_others and access in ("yes", "permissive", "destination")


def shared_cycleway(tags: Tags) -> bool:
    return tags.get("highway") == "cycleway" and tags.get("foot") in ("yes", "designated")


def is_platform(tags: Tags) -> bool:
    return "platform" in (tags.get("highway"), tags.get("railway"))


# Why a way may be in one network only, by profile and by who has it.
RULES: dict[tuple[str, str], dict[str, Rule]] = {
    ("walk", "knear"): {
        "outline of a square": has("area", "yes"),
        "cycleway open to walkers": shared_cycleway,
        "platform": is_platform,
        "pier": has("man_made", "pier"),
        "ferry": has("route", "ferry"),
        "street with a separate sidewalk": has("sidewalk", "separate"),
    },
    ("car", "knear"): {
        "outline of a square": has("area", "yes"),
        "track": has("highway", "track"),
        "parking aisle": has("service", "parking_aisle"),
        "path open to cars": opened_to_cars,
        "ferry": has("route", "ferry"),
    },
    ("walk", "pyrosm"): {"escape lane": has("highway", "escape")},
    ("car", "pyrosm"): {
        "escape lane": has("highway", "escape"),
        "one-way for motor vehicles": has("oneway:motor_vehicle", "yes"),
        "closed in one direction": has("motor_vehicle:backward", "no"),
    },
}


@dataclass
class Extract:
    """What pyrosm reads of every highway, pier, platform and ferry, whoever may use it."""

    osm: OSM
    ways: dict[frozenset[int], list[Tags]]
    lengths: dict[frozenset[int], float]
    barriers: set[int]

    @classmethod
    def read(cls, path: Path) -> "Extract":
        osm = OSM(str(path))
        nodes, segments = osm.get_network("all", nodes=True, custom_filter=WAYS, filter_type="keep")
        ways, lengths = defaultdict(list), {}
        for segment in segments.to_dict("records"):
            tags = {key: value for key, value in segment.items() if isinstance(value, str)}
            ends = frozenset((segment["u"], segment["v"]))
            ways[ends].append(tags | json.loads(tags.get("tags", "{}")))
            lengths[ends] = segment["length"]
        tagged = zip(nodes["id"], nodes["tags"], strict=True)
        barriers = {node for node, tags in tagged if isinstance(tags, dict) and "barrier" in tags}
        return cls(osm, ways, lengths, barriers)

    def network(self, profile: str) -> dict[Arc, float]:
        kind = NETWORK_TYPES[profile]
        parts = self.osm.get_network(kind, nodes=True)
        graph = self.osm.to_graph(
            *parts, graph_type="networkx", network_type=kind, retain_all=True, simplify=False
        )
        return {(u, v): length for u, v, length in graph.edges(data="length") if u != v}

    def explain(self, arc: Arc, profile: str, owner: str) -> str | None:
        for reason, rule in RULES[profile, owner].items():
            if any(map(rule, self.ways[frozenset(arc)])):
                return reason
        return "barrier" if owner == "pyrosm" and self.barriers & set(arc) else None


@dataclass
class Knear:
    """The command, on one extract and profile."""

    binary: str
    path: Path
    profile: str

    def table(self, command: str, *args: str) -> list[dict[str, str]]:
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, "output.csv")
            line = [self.binary, command, str(self.path), *args, str(output)]
            done = subprocess.run(
                [*line, "--profile", self.profile], capture_output=True, text=True, check=False
            )
            if done.returncode:
                sys.exit(done.stderr)
            return list(csv.DictReader(output.read_text().splitlines()))

    def network(self) -> dict[Arc, float]:
        rows = self.table("convert")
        arcs = {(int(row["source"]), int(row["target"])): float(row["weight"]) for row in rows}
        # A vertex with no arcs, as before a barrier, is written as a loop.
        return {(u, v): length for (u, v), length in arcs.items() if u != v}

    def distances_to(self, goals: list[int]) -> dict[Arc, float]:
        with tempfile.TemporaryDirectory() as folder:
            terminals = Path(folder, "goals.txt")
            terminals.write_text("".join(f"{goal}\n" for goal in goals))
            rows = self.table("run", "--terminals", str(terminals), "-k", str(len(goals)), "-o")
        return {(int(row["vertex"]), int(row["neighbor"])): float(row["distance"]) for row in rows}


def distances_to(goals: list[int], network: dict[Arc, float]) -> dict[Arc, float]:
    backward = nx.DiGraph()
    backward.add_weighted_edges_from((v, u, length) for (u, v), length in network.items())
    return {
        (vertex, goal): distance
        for goal in goals
        for vertex, distance in nx.single_source_dijkstra_path_length(backward, goal).items()
    }


def compare_arcs(
    extract: Extract, profile: str, ours: dict[Arc, float], theirs: dict[Arc, float]
) -> list[str]:
    faults, reasons = [], Counter[tuple[str, str]]()
    for arc in sorted(ours.keys() ^ theirs.keys()):
        owner = "knear" if arc in ours else "pyrosm"
        if reason := extract.explain(arc, profile, owner):
            reasons[owner, reason] += 1
        else:
            faults.append(f"only {owner} has the arc {arc}: {extract.ways[frozenset(arc)]}")
    shared = sorted(ours.keys() & theirs.keys())
    print(f"  {len(shared)} arcs in both")
    for (owner, reason), count in sorted(reasons.items()):
        print(f"  {count} only in {owner}: {reason}")
    unequal = (arc for arc in shared if abs(ours[arc] - theirs[arc]) > ARC_TOLERANCE)
    return faults + [f"the arc {arc} is {ours[arc]} m, not {theirs[arc]} m" for arc in unequal]


def compare(knear: Knear, extract: Extract) -> list[str]:
    print(f"{knear.path.name}, {knear.profile}")
    ours, theirs = knear.network(), extract.network(knear.profile)
    if faults := compare_arcs(extract, knear.profile, ours, theirs):
        return faults

    vertices = sorted({tail for tail, _ in ours.keys() & theirs.keys()})
    goals = random.Random(0).sample(vertices, SAMPLES)
    found = knear.distances_to(goals)
    amended = distances_to(goals, {arc: extract.lengths[frozenset(arc)] for arc in ours})
    if found.keys() != amended.keys():
        return [f"only one reader connects {pair}" for pair in found.keys() ^ amended.keys()]
    gaps = {pair: abs(found[pair] - amended[pair]) for pair in found}
    print(f"  {len(gaps)} distances, at most {max(gaps.values()):.3f} m apart")

    stock = distances_to(goals, theirs)
    both = [pair for pair in found.keys() & stock.keys() if stock[pair]]
    changes = sorted(abs(found[pair] / stock[pair] - 1) for pair in both)
    median, high = (changes[int(share * len(changes))] for share in (0.5, 0.9))
    print(f"  against pyrosm's own network: median difference {median:.1%}, 90% within {high:.1%}")
    return [f"{pair} differs by {gap} m" for pair, gap in gaps.items() if gap > PATH_TOLERANCE]


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    faults = []
    for path in (Path(sys.argv[2], name) for name in EXTRACTS):
        if not path.exists():
            print(f"skipped: there is no {path}")
            continue
        extract = Extract.read(path)
        for profile in NETWORK_TYPES:
            faults += compare(Knear(sys.argv[1], path, profile), extract)
    if faults:
        sys.exit("\n".join([f"{len(faults)} unexplained differences, such as", *faults[:10]]))


if __name__ == "__main__":
    main()
