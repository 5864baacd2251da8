"""Exceptions and warnings. The native module looks them up here by name."""

import inspect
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


def warn(warning: KnearWarning) -> None:
    """Issues `warning` at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(warning, stacklevel=level)
