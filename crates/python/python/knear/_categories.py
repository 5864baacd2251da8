"""The terminals of a study in their categories, and its origins with their people."""

import os
from collections.abc import Mapping
from collections.abc import Set as AbstractSet
from typing import Any, NamedTuple

from . import _native
from ._columns import check_lengths, float_column, name_column
from ._errors import InputError, KnearWarning, UsageError, warn
from ._labels import Labels
from ._places import PlaceFile, PlaceReader, Places, Tags, point_columns
from ._tables import Table


class Category(NamedTuple):
    name: str
    native: _native.Places | None
    """None where it has no place."""
    labels: Labels


def named(reader: PlaceReader, given: Mapping[str, Any]) -> list[Category]:
    """The categories of a mapping from names to terminals."""
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise TypeError('categories must map names to terminals, like {"food": shops}')
    tagged = _tagged(reader, {name: it for name, it in given.items() if isinstance(it, Tags)})
    return [tagged.get(name) or _one(reader, name, places) for name, places in given.items()]


def _tagged(reader: PlaceReader, given: dict[str, Tags]) -> dict[str, Category]:
    """Reads each extract once, however many categories are in it."""
    by_extract: dict[str, list[tuple[str, str]]] = {}
    for name, tags in given.items():
        if not tags._tags:
            raise UsageError(f"category {name!r} has no tag; give at least one")
        pairs = by_extract.setdefault(os.fspath(reader.extract_of(tags)), [])
        pairs.extend((name, tag) for tag in tags._tags)
    found = (_native.Places.open_tagged_categories(*it) for it in by_extract.items())
    return {name: Category(name, places, Labels()) for part in found for name, places in part}


def _one(reader: PlaceReader, name: str, given: Any) -> Category:
    if given is None:
        raise UsageError(f"category {name!r} is None; give its places, or [] for none")
    if _is_empty(given):
        warn(KnearWarning(f'category "{name}" has no place, so nobody reaches one'))
        return Category(name, None, Labels())
    places = reader.read(given, "terminals")
    return Category(name, places.native, places.labels)


def _is_empty(given: Any) -> bool:
    if isinstance(given, dict):
        return bool(given) and all(map(_is_empty, given.values()))
    return not isinstance(given, str) and hasattr(given, "__len__") and len(given) == 0


def by_column(reader: PlaceReader, given: Any, column: str) -> list[Category]:
    """The categories that a column of a table or a file names."""
    labels: Labels | None = None
    if file := _as_file(given):
        found = _native.Places.open_categories(
            reader.network, file._path, file._id, file._name, column
        )
    else:
        table, cells = _column(given, column, "by", "terminals")
        names = [name or "" for name in name_column(cells)]
        if table.vertices() is None and (positions := table.positions()):
            columns, labels = point_columns(table, positions)
            check_lengths(x=positions.x, by=names)
            found = _native.Places.points_by(*columns, positions, table.shapes(), names)
        else:
            native, labels, _ = reader.read(given, "terminals")
            found = native.split(names) if native else []
    return [
        Category(name, reader.in_crs(places), labels or reader.labels_in_file(places))
        for name, places in found
    ]


def origins_with_people(reader: PlaceReader, given: Any, population: Any) -> Places:
    """`population` is None, the name of a column of the origins, or a number for each."""
    if population is None:
        return reader.read(given, "origins")
    if given is None or isinstance(given, AbstractSet):
        raise UsageError("population is that of the origins; give those as a table, list or file")
    if isinstance(population, str):
        if file := _as_file(given):
            opened = _native.Places.open(
                reader.network, file._path, file._id, file._name, population
            )
            return Places(reader.in_crs(opened), reader.labels_in_file(opened))
        population = _column(given, population, "population", "origins")[1]
    places, people = reader.read(given, "origins"), float_column(population, "population")
    return places._replace(native=places.native and places.native.with_population(people))


def _as_file(given: Any) -> PlaceFile | None:
    if isinstance(given, str | os.PathLike):
        return PlaceFile(given)
    return given if isinstance(given, PlaceFile) else None


def _column(given: Any, name: str, argument: str, what: str) -> tuple[Table, Any]:
    if (table := Table.of(given)) is None:
        raise UsageError(f"{argument} names a column; give {what} as a table or a file")
    if name not in table.names:
        problem = f"the table of {what} has no column {name!r}"
        raise InputError(f"{problem}; choose {argument} from {table.names}")
    return table, table.column(table.names.index(name))
