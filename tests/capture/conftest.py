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


@pytest.fixture(scope="session", params=["sqlite", "postgres"])
def capture_alone(request, tmp_path_factory):
    """Capture with the other services down, and a database that tests may damage."""
    url = request.getfixturevalue("postgres").new_database_url() if request.param == "postgres" else None
    with Services(tmp_path_factory.mktemp("capture"), ["capture"], database_url=url) as services:
        yield services


@pytest.fixture
def lone_site(capture_alone):
    with Site(capture_alone, capture_alone.urls["capture"]) as made:
        yield made
