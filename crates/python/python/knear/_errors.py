"""Exceptions and warnings. The native module looks them up here by name."""

import inspect
import re
import warnings


class KnearError(Exception):
    """The base of knear's exceptions. A failure of the system is an `OSError` instead."""

    file: str | None = None
    """The file that it is about."""
    line: int | None = None
    """The line of that file, from 1."""


class UsageError(KnearError, ValueError):
    """An argument has a value that it cannot have, or does not go with the others."""


class InputError(KnearError, ValueError):
    """The data is damaged, ambiguous or invalid."""


class UnknownIdError(InputError, KeyError):
    """An id is not that of a vertex."""

    # KeyError would put the whole message in quotes.
    __str__ = Exception.__str__


class OutOfMemoryError(KnearError, MemoryError):
    """The graph, the table or an array does not fit in memory."""


class DistanceOverflowError(KnearError, OverflowError):
    """A distance that belongs in the result is beyond 64 bits."""


class KnearWarning(UserWarning):
    """The work was done, but on an assumption, or with something passed over."""


class LeftOutWarning(KnearWarning):
    """Points are too far from every edge. `Result.left_out` lists them."""


_ARGUMENTS = {
    "--exclude-self": "exclude_self",
    "--format": "format=",
    "--from": "origins",
    "--max-distance": "max_distance",
    "--no-formula-guard": "formula_guard=False",
    "--no-header": "header=False",
    "--nodes": "nodes=",
    "--profile": "profile=",
    "--reverse-weight": "reverse_weight=",
    "--source": "source=",
    "--tag": "knear.Tags",
    "--target": "target=",
    "--terminals": "terminals",
    "--undirected": "undirected=True",
    "--unit": "unit=",
    "--weight none": 'weight="none"',
    "--weight": "weight=",
    "add --tag KEY=VALUE": 'give knear.Tags("KEY=VALUE", extract=PATH)',
    "give them with --nodes": "give them with Graph.with_coordinates",
    "give those with --nodes": "give those with Graph.with_coordinates",
    "max-snap": "max_snap",
    "--max-snap": "max_snap",
    "`knear run`": "a new query",
    "`knear show`": "knear.Result.open",
    "`knear run -o TABLE.knear`": "Result.save",
}
_LONGEST_FIRST = "|".join(map(re.escape, sorted(_ARGUMENTS, key=len, reverse=True)))
_FLAG = re.compile(rf"(?<![^\s`(])(?:{_LONGEST_FIRST})(?![\w-])")


def reword(message: str) -> str:
    """A message of the command, with Python's arguments in place of its flags."""
    return _FLAG.sub(lambda flag: _ARGUMENTS[flag[0]], message)


def warn(warning: KnearWarning) -> None:
    """Issues `warning` at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
