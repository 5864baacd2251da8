"""Compares knear-crs with pyproj over every 2D geographic and projected EPSG system.

    cargo build -p knear-crs --example reproject
    python crates/crs/checks/compare.py target/debug/examples/reproject

Each system is tried by its code, and a sample as WKT2, WKT1, ESRI WKT and a PROJ string too, at
five points of its area of use: to and from its own degrees, and to and from EPSG:4326. A system
may be refused, but one that is accepted must agree.
"""

import argparse
import math
import re
import subprocess
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from statistics import median

import pyproj
from pyproj import CRS, Geod, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError

Point = tuple[float, float]

# Metres from pyproj: of the projection alone, and of the whole way where there is no caveat.
PROJECTION_BOUND = 0.1
DATUM_BOUND = 5.0
# Refusing everything would otherwise pass.
LEAST_ACCEPTED = 0.8
FRACTIONS = [(0.5, 0.5), (0.2, 0.2), (0.2, 0.8), (0.8, 0.2), (0.8, 0.8)]
SPELLINGS = ["code", "WKT2_2019", "WKT1_GDAL", "WKT1_ESRI", "PROJ"]
ESRI_CODES = [54008, 54009, *range(102001, 102006), *range(102008, 102011)]
ESRI_CODES += [102039, 102067, 102100, 102718]
GEOD = Geod(ellps="WGS84")


@dataclass
class Case:
    """A system in one spelling, with the same points in it, in its degrees and in EPSG:4326."""

    label: str
    spelling: str
    text: str
    metres_per_unit: float | None
    positions: list[Point]
    degrees: list[Point]
    wgs84: list[Point]


@dataclass
class Tally:
    """The outcome for one spelling."""

    tried: int = 0
    worst_projection: float = 0.0
    worst_datum: float = 0.0
    caveats: list[float] = field(default_factory=list)
    refusals: Counter[str] = field(default_factory=Counter)


def transform(transformer: Transformer, points: list[Point]) -> list[Point]:
    return [transformer.transform(x, y) for x, y in points]


@cache
def to_wgs84(geographic: str) -> Transformer:
    """Finding a datum's shifts is slow, so the systems on one datum share the search."""
    return Transformer.from_crs(geographic, 4326, always_xy=True)


def area_points(crs: CRS) -> list[Point]:
    assert crs.area_of_use
    west, south, east, north = crs.area_of_use.bounds
    width = east - west if east > west else east - west + 360
    return [(wrap(west + width * i), south + (north - south) * j) for i, j in FRACTIONS]


def wrap(longitude: float) -> float:
    return (longitude + 180) % 360 - 180


def make_case(label: str, spelling: str, text: str, crs: CRS, degrees: list[Point]) -> Case:
    geographic = crs.geodetic_crs
    assert geographic and geographic.prime_meridian
    prime = geographic.prime_meridian
    meridian = math.degrees(prime.longitude * float(prime.unit_conversion_factor))
    unit = math.degrees(geographic.axis_info[0].unit_conversion_factor)
    angles = [(wrap(x - meridian) / unit, y / unit) for x, y in degrees]
    wgs84 = transform(to_wgs84(geographic.to_wkt()), angles)
    if crs.is_geographic:
        return Case(label, spelling, text, None, angles, degrees, wgs84)
    positions = transform(Transformer.from_crs(geographic, crs, always_xy=True), angles)
    metres = crs.axis_info[0].unit_conversion_factor
    return Case(label, spelling, text, metres, positions, degrees, wgs84)


def spell(crs: CRS, spelling: str) -> str:
    with warnings.catch_warnings(action="ignore"):
        return crs.to_proj4() if spelling == "PROJ" else crs.to_wkt(spelling)


def systems() -> Iterator[tuple[str, str | None]]:
    """Each code with its method of projection. A few withdrawn ones have no area to try."""
    kinds = [PJType.GEOGRAPHIC_2D_CRS, PJType.PROJECTED_CRS]
    for info in query_crs_info("EPSG", kinds, allow_deprecated=True):
        if info.area_of_use and info.area_of_use.south >= -90:
            yield f"EPSG:{info.code}", info.projection_method_name
    for code in ESRI_CODES:
        yield f"ESRI:{code}", f"ESRI:{code}"


def cases(every: int) -> Iterator[Case]:
    methods: Counter[str | None] = Counter()
    for label, method in systems():
        crs = CRS(label)
        degrees = area_points(crs)
        try:
            case = make_case(label, "code", label, crs, degrees)
        except ProjError:
            continue
        yield case
        # The first few of each method, so that the rare ones are all in the sample.
        methods[method] += 1
        if methods[method] > 5 and methods[method] % every:
            continue
        for spelling in SPELLINGS[1:]:
            try:
                text = spell(crs, spelling)
                # A PROJ string loses the datum and the angular unit, so is held to what it says.
                if spelling == "PROJ":
                    yield make_case(label, spelling, text, CRS(text), degrees)
                else:
                    yield replace(case, spelling=spelling, text=text)
            except (CRSError, ProjError):
                continue


def requests(case: Case) -> Iterator[str]:
    for source, target, points in [
        (case.text, "degrees", case.positions),
        ("degrees", case.text, case.degrees),
        (case.text, "EPSG:4326", case.positions),
        ("EPSG:4326", case.text, case.wgs84),
    ]:
        yield f"{source}\t{target}\t{' '.join(f'{x} {y}' for x, y in points)}\n"


def miss(answer: str, expected: list[Point], metres_per_unit: float | None) -> float:
    """The greatest distance in metres. No answer, where pyproj has one, is infinitely far."""
    numbers = [float(number) for number in answer.split("\t")[1].split()]
    worst = 0.0
    for x, y, point in zip(numbers[::2], numbers[1::2], expected, strict=True):
        if metres_per_unit is None:
            # Scaled so that grads are valid latitudes too.
            distance = GEOD.inv(x, 0.9 * y, point[0], 0.9 * point[1])[2] / 0.9
        else:
            distance = math.dist((x, y), point) * metres_per_unit
        worst = max(worst, math.inf if math.isnan(distance) else distance)
    return worst


def judge(case: Case, answers: list[str], tally: Tally) -> Iterator[str]:
    tally.tried += 1
    if answers[0].startswith("refused"):
        reason = answers[0].split("\t")[1].split(";")[0]
        tally.refusals[re.sub(r"EPSG:\d+:? ", "", reason)] += 1
        return
    projection = max(
        miss(answers[0], case.degrees, None),
        miss(answers[1], case.positions, case.metres_per_unit),
    )
    tally.worst_projection = max(tally.worst_projection, projection)
    datum = max(
        miss(answers[2], case.wgs84, None),
        miss(answers[3], case.positions, case.metres_per_unit),
    )
    if projection > PROJECTION_BOUND:
        yield f"the projection is {projection:.2f} m off"
    elif answers[2].startswith("caveat") and answers[3].startswith("caveat"):
        tally.caveats.append(datum)
    else:
        tally.worst_datum = max(tally.worst_datum, datum)
        if datum > DATUM_BOUND:
            yield f"{datum:.1f} m off with no caveat"


def main() -> int:
    parser = argparse.ArgumentParser(description="Compares knear-crs with pyproj.")
    parser.add_argument("binary", help="the `reproject` example")
    parser.add_argument("--every", type=int, default=20, help="spell out one system in this many")
    parser.add_argument("--refusals", action="store_true", help="list the reasons for refusals")
    arguments = parser.parse_args()

    all_cases = list(cases(arguments.every))
    lines = "".join(line for case in all_cases for line in requests(case))
    run = subprocess.run(
        [arguments.binary], input=lines, stdout=subprocess.PIPE, encoding="utf-8", check=True
    )
    answers = run.stdout.splitlines()
    tallies = {spelling: Tally() for spelling in SPELLINGS}
    failures = [
        f"{case.label} as {case.spelling}: {failure}"
        for i, case in enumerate(all_cases)
        for failure in judge(case, answers[4 * i : 4 * i + 4], tallies[case.spelling])
    ]

    print(f"pyproj {pyproj.__version__}, PROJ {pyproj.proj_version_str}")
    for spelling, tally in tallies.items():
        accepted = tally.tried - tally.refusals.total()
        print(
            f"{spelling}: {accepted} of {tally.tried} accepted; "
            f"projection within {tally.worst_projection:.3f} m; "
            f"within {tally.worst_datum:.1f} m without a caveat; "
            f"{len(tally.caveats)} with one, median {median(tally.caveats or [0]):.1f} m, "
            f"worst {max(tally.caveats, default=0):.0f} m"
        )
        if arguments.refusals:
            for reason, count in tally.refusals.most_common():
                print(f"  {count:4} {reason}")
        if accepted < LEAST_ACCEPTED * tally.tried:
            failures.append(f"{spelling}: too many are refused")
    for failure in failures:
        print(failure, file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
