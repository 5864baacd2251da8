"""One clinic closes and another opens. Who gains, and who loses?

python clinic_moves.py [PLOT.png]
"""

import sys
from pathlib import Path

import knear
import matplotlib.pyplot as plt
import pandas as pd

TOWN = Path(__file__).parents[3] / "docs/examples/town"

nodes = pd.read_csv(TOWN / "nodes.csv", index_col="id")
clinics = pd.read_csv(TOWN / "places.csv", index_col="id")
graph = knear.Graph.open(TOWN / "edges.csv", undirected=True)
graph = graph.with_coordinates(nodes, unit="metres")

live = graph.live(1, clinics)
before = live.result().to_frame().set_index("vertex")

# The busiest clinic closes, and one opens where the way to any was longest.
closed = clinics.loc[[before.neighbor.mode()[0]]]
opened = nodes.loc[[before.distance.idxmax()]].set_axis(["new"])
print(f"closing changes {len(live.remove(closed.index))} rows")
print(f"opening changes {len(live.add(opened))} rows")

after = live.result().to_frame().set_index("vertex")
further = after.distance - before.distance
print(f"{(further < 0).sum()} corners gain, and {(further > 0).sum()} lose")

figure, panel = plt.subplots(figsize=(8, 6), layout="constrained")
spots, most = nodes.loc[further.index], further.abs().max()
dots = panel.scatter(spots.x, spots.y, 12, further, cmap="coolwarm", vmin=-most, vmax=most)
for places, marker, label in [
    (clinics.drop(closed.index), "o", "stays"),
    (closed, "X", "closes"),
    (opened, "P", "opens"),
]:
    panel.scatter(places.x, places.y, 130, "black", marker=marker, ec="white", label=label)
panel.set(title="Who gains, and who loses", aspect="equal")
panel.set_axis_off()
figure.legend(loc="outside lower center", ncols=3, frameon=False)
figure.colorbar(dots, label="metres further to the nearest clinic", shrink=0.8)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "clinic_moves.png", dpi=110)
