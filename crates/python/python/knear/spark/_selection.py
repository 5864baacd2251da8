"""The columns that matter. Those of terminals and vertices go by one machine's rules."""

from pyspark.sql import DataFrame, types
from pyspark.sql import functions as F

from .._errors import InputError
from .._tables import Table


def of_edges(edges: object) -> DataFrame:
    """`source`, `target` and `weight`."""
    table = _table(edges, "edges")
    columns = {name: _named(table, name) for name in ("source", "target", "weight")}
    return _numeric(_selected(edges, "edges", columns), "weight")


def of_terminals(terminals: object) -> DataFrame:
    """`vertex` and `offset`, and `id` if they have their own."""
    table = _table(terminals, "terminals")
    optional = {"id": table.roles.id(), "offset": table.roles.offset()}
    columns = {name: at for name, at in optional.items() if at is not None}
    frame = _selected(terminals, "terminals", {"vertex": table.roles.vertex(False), **columns})
    table.mind_unused_columns()
    return (
        _numeric(frame, "offset") if "offset" in columns else frame.withColumn("offset", F.lit(0))
    )


def of_vertices(vertices: object) -> DataFrame:
    """`vertex`, and `tile` as text or else `x` and `y`."""
    table = _table(vertices, "vertices")
    vertex = table.roles.vertex(False)
    vertex = table.roles.id() if vertex is None else vertex
    if (tile := _named(table, "tile")) is not None:
        frame = _selected(vertices, "vertices", {"vertex": vertex, "tile": tile})
        return frame.withColumn("tile", F.col("tile").cast("string"))
    if (axes := table.roles.axes(False)) is None:
        raise InputError("vertices needs the column `tile`, or `lon` and `lat`, or `x` and `y`")
    frame = _selected(vertices, "vertices", {"vertex": vertex, "x": axes[0], "y": axes[1]})
    return _numeric(frame, "x", "y").withColumns({it: F.col(it).cast("double") for it in "xy"})


def _table(frame: object, what: str) -> Table:
    if not isinstance(frame, DataFrame):
        raise TypeError(f"{what} must be a Spark DataFrame, not {type(frame).__name__}")
    return Table(None, frame.columns)


def _named(table: Table, name: str) -> int | None:
    found = [at for at, it in enumerate(table.names) if it.lower() == name]
    if len(found) > 1:
        raise InputError(f"there are {len(found)} columns named `{name}`; keep one")
    return found[0] if found else None


def _selected(frame: DataFrame, what: str, columns: dict[str, int | None]) -> DataFrame:
    for name, at in columns.items():
        if at is None:
            raise InputError(f"{what} has the columns {frame.columns}; give it `{name}`")
    # By position, since a name may repeat, or hold a dot.
    numbered = frame.toDF(*(f"_{at}" for at in range(len(frame.columns))))
    return numbered.select([F.col(f"_{at}").alias(name) for name, at in columns.items()])


def _numeric(frame: DataFrame, *names: str) -> DataFrame:
    for name in names:
        kind = frame.schema[name].dataType
        if not isinstance(kind, types.NumericType):
            raise InputError(f"`{name}` is of the type {kind.simpleString()}; cast it to a number")
    return frame
