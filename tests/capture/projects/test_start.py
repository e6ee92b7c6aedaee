"""With reporting down. With reports, see tests/reporting/reports/test_start.py."""

from tests.capture.making import vent
from tests.capture.site import ok, refusal


def starting(site, day):
    return site.put(start=day, crediting_periods=[site.project["crediting_periods"][0] | {"from": day}])


def test_with_reporting_down_only_the_start_of_a_project_with_readings_cannot_move(lone_site):
    ok(starting(lone_site, "2024-02-01"))
    ok(starting(lone_site, "2024-01-01"))
    lone_site.store(vent())

    assert "keep 2024-01-01 to save the other changes" in refusal(starting(lone_site, "2024-02-01"), 503)

    ok(lone_site.put(name="Renamed"))
    lone_site.store(vent())
