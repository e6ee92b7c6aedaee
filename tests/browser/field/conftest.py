from contextlib import ExitStack

import pytest

from tests.browser.field.link import Link
from tests.browser.field.phone import SCREEN, Phone
from tests.browser.field.profiles import KillablePhone
from tests.browser.field.sites import Site, landfill


@pytest.fixture(scope="session")
def admin(installation):
    return installation.http(installation.admin_token)


@pytest.fixture
def site(admin):
    return Site.create(admin, landfill())


@pytest.fixture
def new_link(installation):
    with ExitStack() as links:
        yield lambda: links.enter_context(Link(installation.url))


@pytest.fixture
def new_phone(new_link, new_page):
    """A phone that is not enrolled yet. It has a service worker only on request, since that takes time."""

    def make(host="127.0.0.1", **options):
        return Phone(new_page(**SCREEN | {"service_workers": "block"} | options), new_link(), host)

    return make


@pytest.fixture
def phone(new_phone, site):
    return new_phone().enrol(site)


@pytest.fixture
def killable_phone(playwright, tmp_path, new_link):
    with KillablePhone(playwright, tmp_path / "profile", new_link()) as phone:
        yield phone
