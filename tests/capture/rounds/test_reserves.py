import pytest

from tests.capture.making import landfill, reading, surface, vent
from tests.capture.rounds.test_rounds import open_round
from tests.capture.site import Site, ok


@pytest.fixture
def site(each_installation):
    def sampled(project_id):
        return landfill(project_id, wells=39) | {"parameters": {"vent_option": 2}}

    with Site(each_installation, each_installation.url, sampled) as made:
        yield made


def flooded(well):
    return reading("unmeasured", instead_of="vent", well=well, cause="flooded", taken_at="2024-02-10T07:00")


def are_off_plan(receipts):
    return ["outside_plan" in receipt.get("flags", ()) for receipt in receipts]


def test_a_reserve_is_within_the_plan_only_while_a_report_calls_it(site):
    opened = ok(open_round(site))
    lost = opened["plan"]["stops"][5]["name"]
    first, second, third = (stop["name"] for stop in opened["plan"]["reserves"][:3])
    report = flooded(lost)

    queue = vent(well=third), report, flooded(first), vent(well=second), vent(well=third)
    assert are_off_plan(site.store(*queue)) == [True, False, False, False, True]
    assert are_off_plan(site.store(vent(well=second), vent(well=third))) == [False, True]
    status = ok(site.technician.get(f"rounds/{opened['id']}"))
    assert "other_readings" not in status
    progress = status["progress"]
    assert [(one["stop"], one["reserve"]) for one in progress["unmeasured"]] == [
        (lost, first),
        (first, second),
    ]
    assert {lost, first, second, third} & {short["stop"] for short in progress["missing"]} == {second}
    assert (progress["stops"], progress["readings_done"]) == (30, 2)

    ok(site.exclude(report))
    assert are_off_plan(site.store(vent(well=second))) == [True]


def test_a_point_calls_a_reserve_of_its_own_zone(site):
    plan = ok(open_round(site, "surface"))["plan"]
    lost = plan["stops"][-1]
    in_a, in_b = (next(stop["name"] for stop in plan["reserves"] if stop["zone"] == zone) for zone in "AB")
    report = reading(
        "unmeasured",
        instead_of="surface",
        point=lost["name"],
        zone="B",
        cause="buried",
        taken_at="2024-02-10T07:00",
    )
    site.store(report)
    assert are_off_plan(site.store(surface(point=in_a), surface(point=in_b, zone="B"))) == [True, False]
