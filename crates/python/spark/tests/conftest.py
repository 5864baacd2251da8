import cluster
import pytest


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    quick = {
        "spark.sql.shuffle.partitions": "2",
        "spark.default.parallelism": "2",
        "spark.locality.wait": "0",
        # These jobs are so small that compiling their code would be most of the work.
        "spark.sql.codegen.wholeStage": "false",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    }
    session = cluster.start(cluster.settings(tmp_path_factory.mktemp("spark"), 512) | quick)
    yield session
    session.stop()
