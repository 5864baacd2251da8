"""Cases as Spark's frames."""

from decimal import Decimal
from pathlib import Path

import knear.spark
import pyarrow as pa


def frame(spark, columns):
    """Integers beyond a long are decimals."""

    def column(values):
        is_long = not isinstance(values, list) or all(
            type(it) is not int or it < 2**63 for it in values
        )
        return values if is_long else pa.array(map(Decimal, values), pa.decimal128(20, 0))

    return spark.createDataFrame(pa.table({name: column(it) for name, it in columns.items()}))


def ask(spark, case, **options):
    names = "source", "target", "weight"
    edges = frame(spark, {name: [arc[at] for arc in case.arcs] for at, name in enumerate(names)})
    vertices = frame(spark, {"vertex": list(case.tiles), "tile": list(case.tiles.values())})
    terminals = case.terminals and frame(spark, case.terminals)
    options = {"vertices": vertices, **case.options, **options}
    return knear.spark.nearest(edges, case.k, terminals, **options)


def kept(spark):
    """Whatever calls have left in the checkpoint directory."""
    return set(Path(spark.sparkContext.getConf().get("spark.checkpoint.dir")).glob("*/knear-*/*"))
