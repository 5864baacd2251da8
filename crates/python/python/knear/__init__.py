"""For every vertex of a weighted graph, its k nearest vertices or places by shortest path.

>>> graph = Graph.from_edges(["home", "mill"], ["mill", "port"], [4, 1.5])
>>> result = nearest(graph, 2, terminals=["mill", "port"])
>>> result.row_ids.tolist(), result.distances.tolist()
(['home', 'mill', 'port'], [[4.0, 5.5], [0.0, 1.5], [0.0, inf]])
"""

import importlib as _importlib
import typing as _typing

from ._errors import (
    DistanceOverflowError,
    InputError,
    KnearError,
    KnearWarning,
    LeftOutWarning,
    OutOfMemoryError,
    UnknownIdError,
    UsageError,
)
from ._graph import Graph
from ._live import Live
from ._native import VERSION as __version__
from ._nearest import nearest, study
from ._places import PlaceFile, Tags
from ._result import LeftOut, Result
from ._study import Study

__all__ = [
    "DistanceOverflowError",
    "Graph",
    "InputError",
    "KnearError",
    "KnearWarning",
    "LeftOut",
    "LeftOutWarning",
    "Live",
    "OutOfMemoryError",
    "PlaceFile",
    "Result",
    "Study",
    "Tags",
    "UnknownIdError",
    "UsageError",
    "__version__",
    "nearest",
    "study",
]

# Tracebacks and pickles then hold the public names, which stay when a module moves.
for _name in set(__all__) - {"__version__"}:
    globals()[_name].__module__ = __name__

if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # It needs PySpark, so it is imported at its first use.
        if name == "spark":
            return _importlib.import_module(".spark", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
