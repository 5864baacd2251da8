"""A cluster of two executors on loopback, and what can be measured of it."""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil
from pyspark.sql import SparkSession

FOR_SMALL_JOBS = {
    "spark.sql.shuffle.partitions": "2",
    "spark.default.parallelism": "2",
    "spark.locality.wait": "0",
    # Compiling their code would be most of the work.
    "spark.sql.codegen.wholeStage": "false",
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
}


def settings(folder: Path, heap_mib: int) -> dict[str, str]:
    """Everything that the cluster writes goes under `folder`."""
    for name in ("events", "checkpoints", "local"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    return {
        "spark.master": f"local-cluster[2,1,{heap_mib}]",
        "spark.executor.memory": f"{heap_mib}m",
        "spark.executor.cores": "1",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.master.rest.enabled": "false",
        "spark.log.level": "ERROR",
        "spark.network.timeout": "600s",
        "spark.checkpoint.dir": str(folder / "checkpoints"),
        "spark.local.dir": str(folder / "local"),
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
        "spark.eventLog.enabled": "true",
        "spark.eventLog.dir": str(folder / "events"),
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
    }


def environment() -> dict[str, str]:
    import pyspark

    return {
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_LOCAL_HOSTNAME": "127.0.0.1",
        "SPARK_HOME": str(Path(pyspark.__file__).parent),
        "SPARK_SCALA_VERSION": "2.13",
        "PYSPARK_PYTHON": sys.executable,
    }


def start(chosen: dict[str, str]) -> SparkSession:
    os.environ.update(environment())
    return SparkSession.builder.config(map=chosen).getOrCreate()


def executors() -> list[psutil.Process]:
    """Those that this process started, and no others."""
    found = []
    for process in psutil.Process().children(recursive=True):
        try:
            is_executor = any("CoarseGrainedExecutorBackend" in it for it in process.cmdline())
            if is_executor and process.parent() not in found:
                found.append(process)
        except psutil.NoSuchProcess:
            pass
    return found


def finished_tasks(spark: SparkSession) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each task in the event log, with the description of its job."""
    context = spark.sparkContext
    context._jsc.sc().listenerBus().waitUntilEmpty(600_000)
    log = Path(context.getConf().get("spark.eventLog.dir"), f"{context.applicationId}.inprogress")
    descriptions = {}
    with log.open(encoding="utf-8") as lines:
        for line in lines:
            if line.startswith('{"Event":"SparkListenerStageSubmitted"'):
                event = json.loads(line)
                description = event["Properties"].get("spark.job.description", "")
                descriptions[event["Stage Info"]["Stage ID"]] = description
            elif line.startswith('{"Event":"SparkListenerTaskEnd"'):
                event = json.loads(line)
                yield descriptions[event["Stage ID"]], event


def shuffled_bytes(tasks: list[tuple[str, dict[str, Any]]]) -> Counter[str]:
    """What the jobs of each description read from shuffles."""
    total: Counter[str] = Counter()
    for description, task in tasks:
        read = task.get("Task Metrics", {}).get("Shuffle Read Metrics", {})
        total[description] += read.get("Remote Bytes Read", 0) + read.get("Local Bytes Read", 0)
    return total
