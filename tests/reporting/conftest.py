import pytest

from tests.reporting.cluster import Cluster
from tests.reporting.receiver import Receiver


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster"), None) as running:
        yield running


@pytest.fixture(scope="session")
def postgres_cluster(tmp_path_factory, postgres):
    with Cluster(tmp_path_factory.mktemp("cluster"), postgres.new_database_url()) as running:
        yield running


@pytest.fixture(scope="session", params=["sqlite", "postgres"])
def each_cluster(request):
    return request.getfixturevalue("cluster" if request.param == "sqlite" else "postgres_cluster")


@pytest.fixture
def receiver():
    with Receiver() as running:
        yield running
