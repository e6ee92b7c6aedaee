"""The offline path in the engines that have no Background Sync."""

import pytest

from tests.browser.field.engines import firefox, webkit
from tests.browser.field.phone import KIT, VENT


@pytest.mark.parametrize("engine", [firefox, webkit])
def test_the_app_starts_and_saves_with_no_network_and_sends_by_itself_when_it_returns(
    engine, tmp_path, new_link, site
):
    link = new_link()
    url = f"http://127.0.0.1:{link.port}/"
    with engine(tmp_path) as browser:
        browser.visit(f"{url}#enrol={site.enrolment()['code']}")
        browser.wait_for("No round is open")
        browser.element("a[href='#/phone']").click()
        browser.wait_for("The app starts with no signal")

        link.is_up = False
        browser.visit(f"{url}?offline#/new/vent/A002")
        for name, value in (VENT | KIT | {"ch4_pct": "3,6"}).items():
            browser.element(f"[name={name}]").send_keys(value)
        browser.element(".save-bar button").click()
        browser.wait_for("Saved")
        browser.visit(f"{url}?again#/map")
        browser.element(".site-map path")
        browser.wait_for("1 on this phone")
        assert site.readings() == []

        link.is_up = True
        browser.wait_for("All sent")

    assert [(reading["well"], reading["ch4_pct"]) for reading in site.readings()] == [("A002", 3.6)]
