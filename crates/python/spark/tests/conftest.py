import cluster
import pytest


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    settings = cluster.settings(tmp_path_factory.mktemp("spark"), 512)
    session = cluster.start(settings | cluster.FOR_SMALL_JOBS)
    yield session
    session.stop()
