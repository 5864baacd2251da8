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

figure = plt.figure(figsize=(13, 4), layout="constrained")
roll = figure.add_subplot(1, 3, 1, projection="3d", elev=12, azim=-72, title="The roll")
dots = roll.scatter(*points.T, s=5, c=truth, cmap="turbo")
roll.set_axis_off()
along, across = truth**2 / 2, points[:, 1]
for place, (name, predicted) in enumerate(predictions.items(), start=2):
    error = np.sqrt(np.mean((predicted - truth)[LABELED:] ** 2))
    title = f"{name} neighbors: RMS error {error:.2f}"
    print(title)
    panel = figure.add_subplot(1, 3, place, title=title, xticks=[], yticks=[])
    panel.scatter(along, across, s=16, c=predicted, cmap=dots.cmap, norm=dots.norm)
    panel.scatter(along[known], across[known], s=22, c="white", edgecolors="black")
    panel.set_xlabel("the sheet unrolled; white points are labeled")
figure.colorbar(dots, ax=panel, label="predicted position along the roll")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "swiss_roll.png", dpi=110)
