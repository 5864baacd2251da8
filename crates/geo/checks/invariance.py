"""Checks that simplifying or projecting an OSMnx graph changes no distance between places.

invariance.py EXTRACT.osm.pbf... needs the knear package, OSMnx and osmium-tool.
"""

import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import geopandas
import knear
import numpy as np
import osmnx
from numpy.typing import NDArray

HOMES, SHOPS, K = 2000, 40, 3
METRES_SIMPLIFIED = 5.0
SHARE_PROJECTED = 0.01
SYSTEMS = {"EPSG:4326": 4326, "Web Mercator": 3857}


def read(extract: Path, folder: Path) -> Any:
    """The streets with every node, as OSMnx reads them. It takes no way that leaves the extract."""
    streets, complete = folder / "streets.osm.pbf", folder / "streets.opl"
    subprocess.run(["osmium", "tags-filter", "-O", extract, "w/highway", "-o", streets], check=True)
    lines = subprocess.check_output(["osmium", "cat", streets, "-f", "opl"], text=True).splitlines()
    nodes = {line.split()[0] for line in lines if line[0] == "n"}
    kept = (it for it in lines if it[0] == "n" or nodes.issuperset(it.split()[-1][1:].split(",")))
    complete.write_text("\n".join(kept) + "\n")
    subprocess.run(["osmium", "cat", "-O", complete, "-o", folder / "streets.osm"], check=True)
    return osmnx.graph_from_xml(folder / "streets.osm", simplify=False)


def on_streets(graph: Any, count: int, rng: np.random.Generator) -> Any:
    edges = osmnx.convert.graph_to_gdfs(graph, nodes=False)
    chosen = rng.choice(len(edges), count, p=edges["length"] / edges["length"].sum())
    lines = edges.geometry.iloc[chosen].reset_index(drop=True)
    return geopandas.GeoDataFrame(geometry=lines.interpolate(rng.random(count), normalized=True))


def distances(graph: Any, shops: Any, homes: Any) -> NDArray[np.float64]:
    return knear.nearest(graph, K, shops, origins=homes).distances


def apart(ours: NDArray[np.float64], theirs: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.where(ours == theirs, 0, np.abs(ours - theirs))


def check(extract: Path, folder: Path) -> bool:
    whole = read(extract, folder)
    simplified = osmnx.simplify_graph(whole)
    rng = np.random.default_rng(1)
    shops, homes = (on_streets(whole, count, rng) for count in (SHOPS, HOMES))
    truth = distances(whole, shops, homes)
    osmnx.save_graphml(simplified, folder / "simplified.graphml")
    forms = {"simplified": simplified, "simplified, as GraphML": folder / "simplified.graphml"}
    is_right = bool(np.isfinite(truth).mean() > 0.9)
    for name, graph in forms.items():
        worst = apart(distances(graph, shops, homes), truth).max()
        print(f"{extract.name}, {name}: at most {worst:.3f} m apart")
        is_right &= bool(worst <= METRES_SIMPLIFIED)
    utm = homes.estimate_utm_crs()
    feet = f"+proj=utm +zone={utm.utm_zone[:-1]} +datum=WGS84 +units=us-ft"
    for name, crs in {**SYSTEMS, "UTM": utm, "feet": feet}.items():
        projected = osmnx.project_graph(simplified, to_crs=crs)
        found = distances(projected, shops.to_crs(crs), homes)
        worst = (apart(found, truth) / np.maximum(truth, 1)).max()
        print(f"{extract.name}, in {name}: at most {worst:.4%} apart")
        is_right &= bool(worst <= SHARE_PROJECTED)
    return is_right


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        verdicts = [check(Path(path), Path(scratch)) for path in sys.argv[1:]]
    sys.exit(not (verdicts and all(verdicts)))
