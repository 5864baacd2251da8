"""Checks studies of real cities with pandas and Shapely.

study.py KNEAR DATA needs GeoPandas, and the extracts and Helsinki's population grid in DATA.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely

CITIES = {
    "helsinki.osm.pbf": "--weight time",
    "monaco.osm.pbf": "--profile car --weight time --direction inbound",
    "field/baltimore.osm.pbf": "--profile bike --weight time",
}
CATEGORIES = "--category food shop=supermarket,convenience --category care amenity=pharmacy,clinic"
LIMITS = (300, 900)
WITHIN = f"--within {LIMITS[0]},{LIMITS[1]}"
LEAST_SHARE_INSIDE = 0.99


def run(knear: Path, graph: Path, flags: str, folder: Path) -> None:
    command: list[str | Path] = [
        knear,
        "run",
        graph,
        "--quiet",
        *CATEGORIES.split(),
        *flags.split(),
    ]
    subprocess.run(command, cwd=folder, check=True)


def summary_of(rows: Any, people: Any) -> dict[str, float]:
    first = rows[rows["rank"] == 1].sort_values("distance")
    covered = first.people.cumsum() / first.people.sum()
    by_row = rows.groupby("vertex").agg({"distance": "mean", "people": "first"})
    return {
        "population": people.sum(),
        "unreached": people.sum() - first.people.sum(),
        "mean": np.average(first.distance, weights=first.people),
        "median": first.distance[covered >= 0.5].iloc[0],
        "p90": first.distance[covered >= 0.9].iloc[0],
        "mean_of_k": np.average(by_row.distance, weights=by_row.people),
        **{f"within_{d}": first.people[first.distance <= d].sum() / people.sum() for d in LIMITS},
    }


def loads_of(rows: Any) -> Any:
    first = rows[rows["rank"] == 1].set_index("vertex")
    second = rows[rows["rank"] == 2].set_index("vertex").distance.reindex(first.index)

    def total(values: Any) -> Any:
        return (values * first.people).groupby(first.neighbor).sum()

    columns = {
        "population": total(1),
        "mean": total(first.distance) / total(1),
        "mean_if_closed": total(second) / total(second.notna()),
        "stranded": total(second.isna()),
    }
    return pandas.DataFrame(columns)


def check_figures(knear: Path, data: Path, folder: Path, limit: str) -> None:
    grid = geopandas.read_file(data / "field/helsinki-population.gpkg")
    grid.assign(cell=grid.index)[["cell", "population", "geometry"]].to_file(folder / "grid.gpkg")
    flags = f"-k 3 --weight time {WITHIN} --from grid.gpkg --from-id cell --population population"
    files = f"--max-distance {limit} --summary summary.csv --loads loads.csv -o rows.csv"
    run(knear, data / "helsinki.osm.pbf", f"{flags} {files}", folder)
    rows, summary, loads = (
        pandas.read_csv(folder / f"{name}.csv", index_col="category")
        for name in ("rows", "summary", "loads")
    )
    rows["people"] = grid.population[rows.vertex].to_numpy()
    assert list(summary.index) == ["food", "care"]
    for category in summary.index:
        expected = pandas.Series(summary_of(rows.loc[category], grid.population), name=category)
        pandas.testing.assert_series_equal(summary.loc[category], expected, rtol=1e-9)
        found = loads.loc[category].set_index("neighbor").drop(columns="name")
        theirs = loads_of(rows.loc[category]).reindex(found.index)
        theirs = theirs.fillna({"population": 0, "stranded": 0})
        pandas.testing.assert_frame_equal(found, theirs, check_dtype=False, rtol=1e-9)
        assert found.population.sum() == expected.population - expected.unreached
    print(f"Helsinki, to {limit} s: the summary and the loads are those of pandas")


def check_areas(knear: Path, extract: Path, flags: str, folder: Path) -> None:
    run(knear, extract, f"-k 1 {flags} --areas areas.gpkg -o rows.gpkg", folder)
    areas, rows = (geopandas.read_file(folder / f"{name}.gpkg") for name in ("areas", "rows"))
    assert areas.is_valid.all(), areas.is_valid_reason().unique()
    assert not areas.is_empty.any()
    for category, own in areas.groupby("category"):
        shapes = own.geometry.to_numpy()
        left, right = shapely.STRtree(shapes).query(shapes, predicate="intersects")
        pairs = shapes[left[left < right]], shapes[right[left < right]]
        assert not shapely.relate_pattern(*pairs, "T********").any(), "two catchments overlap"
        reached = rows[(rows.category == category) & rows.neighbor_1.notna()]
        found = reached.sjoin(own, predicate="intersects")
        found = found[found.neighbor_1 == found.neighbor]
        shares = {"catchment": found.index.nunique() / len(reached)}
        if "within" in own:
            limits = np.array([*LIMITS, np.inf])
            is_in_band = (
                found["within"].fillna(np.inf) == limits[limits.searchsorted(found.distance_1)]
            )
            shares["band"] = found[is_in_band].index.nunique() / len(reached)
        said = ", ".join(f"{share:.2%} in their {what}" for what, share in shares.items())
        print(f"{extract.name} {flags}, {category}: {len(own)} valid; of the vertices {said}")
        assert min(shares.values()) > LEAST_SHARE_INSIDE


def main(knear: Path, data: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for limit in ("inf", "900"):
            check_figures(knear, data, Path(scratch), limit)
        for extract, flags in CITIES.items():
            for chosen in ("", f"{flags} {WITHIN}"):
                check_areas(knear, data / extract, chosen, Path(scratch))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(path).resolve() for path in sys.argv[1:]))
