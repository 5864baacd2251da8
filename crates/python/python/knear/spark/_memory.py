"""How large a tile an executor can take."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pyspark import SparkContext

from .._errors import KnearError, OutOfMemoryError

_MIB = 1 << 20
_MOST_BYTES = 4096 * _MIB
"""A tile travels as one value, which Spark limits to 2 GiB. That is under half of its need."""
_SHARE_TO_CUT_FOR = 1 / 4
"""The rest is for Python itself, for long ids, and for tiles with more than their share of arcs."""
_SIGNS = ("MemoryError", "exceeding memory limits", "exceeding physical memory", "OOMKilled")


def bytes_needed(vertices: int, arcs: int, width: int) -> int:
    """The engine's table and its arrays, and the arcs in Arrow, in NumPy and in the engine."""
    return vertices * (100 + 32 * width) + arcs * 100


class Room(NamedTuple):
    """The memory of one task."""

    size: int
    setting: str

    @classmethod
    def of(cls, context: SparkContext) -> "Room":
        settings = context.getConf()
        if context.master.split("[")[0] == "local":
            setting, cores = "spark.driver.memory", context.defaultParallelism
        else:
            setting, cores = "spark.executor.memory", int(settings.get("spark.executor.cores", "1"))
        mebibytes = settings._jconf.getSizeAsMb
        if mebibytes("spark.executor.pyspark.memory", "0"):
            setting = "spark.executor.pyspark.memory"
        tasks = max(cores // task_cores(context), 1)
        return cls(min(mebibytes(setting, "1g") * _MIB // tasks, _MOST_BYTES), setting)

    def tiles_for(self, need: int) -> int:
        return max(math.ceil(need / (self.size * _SHARE_TO_CUT_FOR)), 1)

    def check(self, name: str, vertices: int, arcs: int, width: int, cut_into: int | None) -> None:
        """`cut_into` is the number of tiles, if they were cut from positions."""
        need = bytes_needed(vertices, arcs, width)
        if need <= self.size:
            return
        parts = self.tiles_for(need)
        finer = (
            f"split it into {parts}, or give `vertices` positions in place of `tile`"
            if cut_into is None
            else f"pass tiles={cut_into * parts}"
        )
        more = f", or raise {self.setting}" if need <= _MOST_BYTES else ""
        raise OutOfMemoryError(
            f"tile {name}, of {vertices:,} vertices and {arcs:,} arcs, needs about "
            f"{need // _MIB:,} MiB, and a task has {self.size // _MIB:,}; {finer}{more}"
        )


def task_cores(context: SparkContext) -> int:
    return max(int(float(context.getConf().get("spark.task.cpus", "1"))), 1)


@contextmanager
def explaining_lack_of_memory(tile_count: int, were_cut: bool) -> Iterator[None]:
    """An executor's failure reaches the driver only as text."""
    try:
        yield
    except Exception as error:
        if isinstance(error, KnearError) or not any(sign in str(error) for sign in _SIGNS):
            raise
        finer = f"pass tiles={4 * tile_count}" if were_cut else "split the largest tiles"
        message = f"an executor ran out of memory; {finer}, or give the executors more"
        raise OutOfMemoryError(message) from error
