"""How far is the nearest clinic, and the third nearest, in a town that a river divides?

python facilities.py [PLOT.png]
"""

import sys

import knear
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.collections import LineCollection

SIDE, BLOCK_METRES, BRIDGE_ROWS = 50, 80, (8, 41)
rng = np.random.default_rng(4)

# A crooked grid with some streets missing, and only two that cross the river.
row, column = np.divmod(np.arange(SIDE * SIDE), SIDE)
xy = (np.column_stack([column, row]) + rng.normal(0, 0.13, (SIDE * SIDE, 2))) * BLOCK_METRES
west, south = np.flatnonzero(column < SIDE - 1), np.flatnonzero(row < SIDE - 1)
source, target = np.concatenate([west, south]), np.concatenate([west + 1, south + SIDE])
is_east = column > SIDE / 2 + 5 * np.sin(row / 7)
is_bridge = np.isin(row[source], BRIDGE_ROWS) & (row[source] == row[target])
is_street = is_bridge | ((is_east[source] == is_east[target]) & (rng.random(len(source)) > 0.1))
source, target = source[is_street], target[is_street]
length = np.linalg.norm(xy[source] - xy[target], axis=1)

nodes = pd.DataFrame(xy, columns=["easting", "northing"])
clinics = pd.DataFrame(rng.uniform(200, 3700, (9, 2)), list("ABCDEFGHI"), nodes.columns)

graph = knear.Graph.from_edges(source, target, length, undirected=True, vertices=nodes.index)
graph = graph.with_coordinates(nodes, unit="metres")
table = knear.nearest(graph, 3, clinics).to_frame(wide=True)
print(table.head())

figure, panels = plt.subplots(1, 2, figsize=(11, 5), layout="constrained")
for panel, rank, title in zip(panels, (1, 3), ("Nearest", "Third nearest"), strict=True):
    metres = (table.loc[source, rank].to_numpy() + table.loc[target, rank].to_numpy()) / 2
    streets = LineCollection(list(xy[np.column_stack([source, target])]), cmap="viridis_r")
    streets.set(array=metres, clim=(0, 3500), linewidth=2)
    panel.add_collection(streets)
    panel.scatter(clinics.easting, clinics.northing, 90, "crimson", edgecolors="white", zorder=3)
    panel.set(title=f"{title} clinic", aspect="equal")
    panel.set_axis_off()
figure.colorbar(streets, ax=panels, label="metres on foot", shrink=0.8, extend="max")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "facilities.png", dpi=110)
