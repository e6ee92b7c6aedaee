import pytest

from tests.capture.site import Site
from tests.support.installation import Services


@pytest.fixture
def site(each_installation):
    with Site(each_installation, each_installation.url) as made:
        yield made


@pytest.fixture
def other_site(each_installation):
    with Site(each_installation, each_installation.url) as made:
        yield made


@pytest.fixture(scope="session")
def sqlite_capture(tmp_path_factory):
    with Services(tmp_path_factory.mktemp("capture"), ["capture"]) as services:
        yield services


@pytest.fixture(scope="session")
def postgres_capture(tmp_path_factory, postgres):
    url = postgres.new_database_url()
    with Services(tmp_path_factory.mktemp("capture"), ["capture"], database_url=url) as services:
        yield services


@pytest.fixture(params=["sqlite", "postgres"])
def capture_alone(request):
    """Capture with the other services down, and a database that tests may damage."""
    return request.getfixturevalue(f"{request.param}_capture")


@pytest.fixture
def lone_site(capture_alone):
    with Site(capture_alone, capture_alone.urls["capture"]) as made:
        yield made
