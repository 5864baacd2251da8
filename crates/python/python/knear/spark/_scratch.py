"""A folder of one call's own, on storage that outlives any executor."""

import tempfile
import uuid
from pathlib import Path
from typing import Any

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession

from .._errors import UsageError


class Scratch:
    """What is read back from here has no lineage, and is the same however often a task runs."""

    def __init__(self, spark: SparkSession) -> None:
        self._spark, self._context = spark, spark.sparkContext
        self._root = f"{self._parent()}/knear-{uuid.uuid4().hex}"
        self._files = self._path("").getFileSystem(self._context._jsc.hadoopConfiguration())
        self._files.mkdirs(self._path(""))
        # The result is read from here, for as long as the application lasts.
        self._files.deleteOnExit(self._path(""))

    def keep_frame(self, name: str, frame: DataFrame) -> DataFrame:
        # A row group is held on the heap while it is written; the default is 128 MiB.
        frame.write.option("parquet.block.size", 16 << 20).parquet(f"{self._root}/{name}")
        return self._spark.read.schema(frame.schema).parquet(f"{self._root}/{name}")

    def keep_records(self, name: str, records: RDD) -> RDD:
        records.saveAsPickleFile(f"{self._root}/{name}", batchSize=1)
        return self._context.pickleFile(f"{self._root}/{name}", minPartitions=1)

    def delete(self, name: str = "") -> None:
        self._files.delete(self._path(name), True)

    def delete_all_but(self, name: str) -> None:
        for status in self._files.listStatus(self._path("")):
            if status.getPath().getName() != name:
                self._files.delete(status.getPath(), True)

    def _path(self, name: str) -> Any:
        return self._context._jvm.org.apache.hadoop.fs.Path(f"{self._root}/{name}")

    def _parent(self) -> str:
        if folder := self._context.getCheckpointDir():
            return str(folder)
        if self._context.master.split("[")[0] in ("local", "local-cluster"):
            return f"file:{Path(tempfile.gettempdir()).as_posix()}"
        raise UsageError(
            "the rounds need a folder that all executors share; set spark.checkpoint.dir, or call "
            "spark.sparkContext.setCheckpointDir"
        )
