"""k-NN regression from few labels on a swiss roll: along the sheet, and straight through it.

python swiss_roll.py [PLOT.png]
"""

import sys

import knear
import matplotlib.pyplot as plt
import numpy as np
from sklearn.datasets import make_swiss_roll
from sklearn.neighbors import KNeighborsRegressor, kneighbors_graph

POINTS, LABELED, K = 4000, 60, 3
points, truth = make_swiss_roll(POINTS, noise=0.1, random_state=0)
known = np.arange(LABELED)

# Terminals with ids of their own give the matrix one column for each labeled point.
graph = knear.Graph.from_scipy(kneighbors_graph(points, 8, mode="distance"), undirected=True)
neighbors = knear.nearest(graph, K, {"id": known, "vertex": known}).to_sparse()

geodesic = KNeighborsRegressor(K, weights="distance", metric="precomputed")
straight = KNeighborsRegressor(K, weights="distance")
predictions = {
    "Straight-line": straight.fit(points[known], truth[known]).predict(points),
    "Geodesic": geodesic.fit(neighbors[known], truth[known]).predict(neighbors),
}

figure, panels = plt.subplots(1, 2, figsize=(11, 5), layout="constrained")
for panel, (name, predicted) in zip(panels, predictions.items(), strict=True):
    error = np.sqrt(np.mean((predicted - truth)[LABELED:] ** 2))
    title = f"{name} neighbors: RMS error {error:.2f}"
    print(title)
    dots = panel.scatter(*points[:, ::2].T, s=8, c=predicted, vmin=truth.min(), vmax=truth.max())
    panel.scatter(*points[known, ::2].T, s=22, c="white", edgecolors="black", label="labeled")
    panel.set(title=title, aspect="equal")
    panel.set_axis_off()
panels[0].legend(loc="lower right")
figure.colorbar(dots, ax=panels, label="predicted position along the roll", shrink=0.8)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "swiss_roll.png", dpi=110)
