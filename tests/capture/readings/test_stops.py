"""Reports of stops that were not measured, and of wells that are not on the map."""

from tests.capture.making import correction, reading
from tests.capture.projects.upkeep import dossier_of, rename
from tests.capture.site import ok

AT = {"taken_at": "2024-02-10T08:00:00"}


def test_reports_are_found_by_their_place_and_go_along_with_a_renaming(site):
    well = reading("unmeasured", instead_of="vent", well="A001", cause="flooded", **AT)
    point = reading("unmeasured", instead_of="surface", point="P1", zone="B", cause="unsafe", **AT)
    found, waiting = reading("unmapped_well", **AT), reading("unmapped_well", zone="B", **AT)
    receipts = site.store(well, point, found, waiting, correction(found, well="A001"))
    assert not any(each.get("flags") for each in receipts)

    def kinds(**filters):
        return [each["kind"] for each in site.listed(**filters)]

    assert kinds(place="P1") == ["unmeasured"]
    assert kinds(well="A001") == kinds(zone="A") == kinds(zone="B") == ["unmeasured", "unmapped_well"]

    assert ok(rename(site, "well", "A001", "N1"))["readings"] == 2
    assert ok(rename(site, "zone", "B", "North"))["readings"] == 2
    assert [(each.kind, each.well, each.zone) for each in dossier_of(site).readings] == [
        ("unmeasured", "N1", None),
        ("unmapped_well", "N1", None),
        ("unmeasured", None, "North"),
        ("unmapped_well", None, "North"),
    ]
    in_pack = [
        each for each in ok(site.manager.get("field"))["last_readings"] if each["kind"] == "unmapped_well"
    ]
    assert [each["zone"] for each in in_pack] == ["North"]
