"""The example runs as the manual says, and the package needs Spark only where it is asked for."""

import os
import subprocess
import sys
from pathlib import Path

import cluster
import pyarrow.parquet as pq

FOLDER = Path(__file__).parents[1]


def test_the_example_runs_with_spark_submit(tmp_path):
    settings = cluster.settings(tmp_path, 512) | cluster.FOR_SMALL_JOBS
    environment = os.environ | cluster.environment()
    command = [Path(environment["SPARK_HOME"], "bin", "spark-submit")]
    command += [word for name, it in settings.items() for word in ("--conf", f"{name}={it}")]
    command += [FOLDER / "example.py", tmp_path / "rows"]
    run = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    assert run.returncode == 0, run.stdout + run.stderr
    assert "knear: round 1: solved" in run.stdout + run.stderr
    manual = (FOLDER / "../../../docs/spark.md").read_text(encoding="utf-8")
    table = run.stdout[run.stdout.index("+--") : run.stdout.rindex("--+")]
    assert table in manual
    assert pq.read_table(tmp_path / "rows").num_rows == 3 * 400
    assert not list(tmp_path.glob("checkpoints/*/knear-*"))


def test_knear_imports_without_pyspark():
    script = "import sys; sys.modules['pyspark'] = None; import knear; print(1); import knear.spark"
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert run.stdout == "1\n"
    assert run.stderr.endswith("install knear[spark]\n")
