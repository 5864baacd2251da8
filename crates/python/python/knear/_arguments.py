"""Plain arguments, checked and put as the native module takes them."""

import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

from ._errors import UsageError

Watcher: TypeAlias = Callable[[float], object]
PhaseWatcher: TypeAlias = Callable[[str | None, float], object]
"""Is told the phase, or None for the engine's work, and the fraction of it that is done."""


def whole(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    if value < least:
        raise UsageError(f"{name} is {value}; it must be at least {least}")
    return operator.index(value)


def count(value: Any, name: str, least: int) -> int:
    """A whole number, of which more than can be addressed means as many as there are."""
    return min(whole(value, name, least), sys.maxsize)


def thread_count(threads: int | None) -> int:
    """0 is one for each core, which scikit-learn writes as -1."""
    return 0 if threads is None else max(count(threads, "threads", -1), 0)


def distance_text(distance: object) -> str | None:
    if distance is None:
        return None
    if not isinstance(distance, Real | Decimal):
        raise TypeError(f"max_distance must be a number, not {type(distance).__name__}")
    return str(int(distance)) if isinstance(distance, Integral) else repr(float(distance))


def limits(within: Any) -> list[float]:
    """One distance or several, as a list."""
    given = list(within) if isinstance(within, Iterable) else [within]
    if not all(isinstance(it, Real | Decimal) for it in given):
        raise TypeError("within must be a number or numbers, like [300, 900]")
    return list(map(float, given))


def question(
    k: int,
    direction: str,
    exclude_self: bool,
    max_distance: float | None,
    max_snap: float | None,
    threads: int | None,
) -> dict[str, object]:
    """What is asked, of the default engine."""
    return {
        "k": count(k, "k", 1),
        "direction": direction,
        "exclude_self": bool(exclude_self),
        "max_distance": distance_text(max_distance),
        "max_snap": max_snap,
        "threads": thread_count(threads),
        "engine": "auto",
        "heap": None,
        "seed": 0,
        "failure_probability": 1e-9,
    }


@contextmanager
def watching(progress: bool | Watcher, label: str) -> Iterator[PhaseWatcher | None]:
    """What to tell how far the work is. For True, that is a line on standard error."""
    if callable(progress):
        # The phases before a solve count as its start, so that its fraction never falls.
        is_reading = label == "reading"
        yield lambda phase, done: progress(done if phase is None or is_reading else 0.0)
    elif not progress:
        yield None
    else:
        width = 0

        def show(phase: str | None, done: float) -> None:
            nonlocal width
            line = f"{phase or label} {done:4.0%}"
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
            width = len(line)

        try:
            yield show
        finally:
            print(file=sys.stderr)
