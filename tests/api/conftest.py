import pytest

from tests.api.site import Site
from tests.support.installation import SERVICES, Services


@pytest.fixture(scope="package")
def services(tmp_path_factory):
    """With no worker, so that no webhook registered here is ever looked up or called."""
    with Services(tmp_path_factory.mktemp("api"), SERVICES, requests_per_minute=1_000_000) as running:
        yield running


@pytest.fixture(scope="module")
def site(services):
    return Site(services)
