import pytest

from tests.browser.office.office import DESKTOP, NOW, Office
from tests.browser.office.sites import Site


@pytest.fixture
def new_office(new_page):
    """A browser that nobody is signed in to. A console error or a call to another host fails the test."""
    opened = []

    def make(installation, now=NOW, **options):
        page = new_page(viewport=DESKTOP, **options)
        if now:
            page.clock.set_fixed_time(now)
        opened.append(Office(page, installation.url))
        return opened[-1]

    yield make
    assert [fault for office in opened for fault in office.faults] == []


@pytest.fixture
def signed_in(new_office):
    """A new member of a project, on one of its pages."""

    def make(site, role, route="", name=None, **options):
        office = new_office(site.installation, **options)
        office.email, cookies = site.new_member(role, name)
        office.page.context.add_cookies(cookies)
        office.open(f"p/{site.id}/{route}")
        return office

    return make


@pytest.fixture
def site(installation):
    return Site(installation)


@pytest.fixture
def empty_site(installation):
    return Site(installation, readings=False)
