"""A phone's clock and time zone are not the site's, and may be wrong."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.field.sites import Site, landfill


@pytest.mark.parametrize("years_off", [-16, 1], ids=["long ago", "next year"])
def test_a_wrong_clock_keeps_both_times_and_the_skew_and_is_flagged(phone, site, years_off):
    skew = timedelta(days=365 * years_off)
    phone.set_clock(datetime.now(UTC) + skew)
    expect(phone.text("This phone's clock is wrong")).to_be_visible()
    phone.begin_vent()
    phone.save(despite="at the last sync" if years_off < 0 else "the server's said")

    phone.expect_state("All sent")
    [reading] = site.readings(flag="clock_skew")
    apart = datetime.fromisoformat(reading["taken_at"]) - datetime.fromisoformat(reading["received_at"])
    assert apart.total_seconds() == pytest.approx(skew.total_seconds(), abs=300)
    assert reading["clock_skew_s"] == pytest.approx(skew.total_seconds(), abs=300)


def test_half_past_eleven_at_the_site_is_the_same_day_everywhere_though_the_phone_is_in_tomorrow(
    new_phone, admin
):
    site = Site.create(admin, landfill(timezone="America/Bogota"))
    phone = new_phone(timezone_id="Asia/Tokyo").enrol(site)
    phone.set_clock(datetime.fromisoformat("2025-03-31T23:30:00-05:00"))

    phone.begin_vent()
    expect(phone.page.locator("form")).to_contain_text("31 Mar 2025, 23:3")
    phone.save(despite="clock")
    phone.open_form("fuel")
    phone.fill(fuel="diesel", litres=1000)
    phone.save()

    phone.open("/readings")
    expect(phone.page.get_by_role("link", name="Vent A001")).to_contain_text("31 Mar 2025, 23:3")
    phone.expect_state("All sent")
    vent, fuel = site.readings()
    assert (vent["day"], fuel["day"], vent["taken_at"][-6:]) == ("2025-03-31", "2025-03-31", "-05:00")

    def reported(first_day, last_day):
        """What a report of those days is made from."""
        period = {"from": first_day, "to": last_day}
        sources = admin.get(f"/reporting/v1/projects/{site.id}/results", params=period).json()[
            "project_by_source"
        ]
        return sources["ch4"] > 0, sources["fuel"] > 0

    assert reported("2025-03-31", "2025-03-31") == (True, True)
    assert reported("2025-04-01", "2025-04-01") == (False, False)


def test_with_no_signal_the_phone_says_only_what_it_knows_of_its_clock(phone):
    warning = phone.text("This phone's clock is wrong")
    phone.set_clock(datetime.now(UTC) + timedelta(days=365))
    expect(phone.text("At the last sync the phone's clock said")).to_be_visible()
    phone.go_offline()
    phone.set_clock(datetime.now(UTC))
    expect(warning).to_be_hidden()
    phone.set_clock(datetime(2010, 6, 1, 12, tzinfo=UTC))
    expect(phone.text("2010").filter(has_text="but it was already")).to_be_visible()
    phone.set_clock(datetime.now(UTC))
    expect(warning).to_be_hidden()
