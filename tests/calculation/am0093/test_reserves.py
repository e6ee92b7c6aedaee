"""Reserves: how they are drawn, who calls them, and that a seed still gives the stops that it gave."""

from hashlib import sha256
from random import Random
from uuid import uuid4

import pytest

from fluxledger_calculation import engine
from fluxledger_schemas.readings import UnmeasuredReading
from fluxledger_schemas.reserves import called_reserves, stand_ins
from fluxledger_schemas.rounds import Round
from tests.calculation.am0093.site import DAY, FIRST_QUARTER, dossier, vent
from tests.calculation.am0093.test_plans import ONE_HECTARE, SAMPLED, TEN_HECTARES, draw, project
from tests.calculation.shorthand import days, found

WITH_OLD_WELLS = project(
    **SAMPLED | {"wells": [well | {"phase": "both"} for well in SAMPLED["wells"]]},
    parameters={"vent_option": 2},
)


def unmeasured(stop):
    kind = stop.reading_kinds[0]
    place = {"well": stop.name} if kind == "vent" else {"point": stop.name, "zone": stop.zone}
    return {"kind": "unmeasured", "instead_of": kind, "cause": "flooded", "taken_at": f"{DAY}T08:00", **place}


def reports(*stops):
    return [UnmeasuredReading(id=uuid4(), **unmeasured(stop)) for stop in stops]


def digest(part):
    plans = [
        draw(site, kind, seed)
        for site in (TEN_HECTARES, ONE_HECTARE)
        for kind in ("vent", "surface", "campaign", "cores")
        for seed in (0, 7, 123_456_789_012_345)
    ]
    places = [(one.name, one.zone, one.lat, one.lon) for plan in plans for one in getattr(plan, part) or ()]
    return sha256(repr(places).encode()).hexdigest()[:16]


def test_a_seed_gives_the_stops_that_it_gave_before_there_were_reserves_and_always_the_same_reserves():
    assert (digest("stops"), digest("reserves")) == ("e0e431dfbb2ea89f", "fd8c98272798662a")


def test_reserves_are_other_places_in_no_order_of_the_site_and_the_verifier_is_told():
    plan = draw(WITH_OLD_WELLS, "campaign", 7)
    wells = [int(stop.name[1:]) for stop in plan.reserves if stop.reading_kinds == ["vent"]]
    assert (len(wells), len(plan.reserves)) == (54, 54 + 14)
    assert wells != sorted(wells)
    assert len({(stop.lat, stop.lon) for stop in plan.stops + plan.reserves}) == 108 + 68
    assert "Reserves: 54 of the other wells, in an order drawn from the seed" in plan.explanation
    assert "Reserves: 14 more points" in plan.explanation
    every_well = draw(ONE_HECTARE, "vent", 7)
    assert (every_well.reserves, every_well.explanation) == ([], "Every well, 16 in all.")


def test_a_lost_stop_calls_the_next_reserve_of_its_sort_and_so_does_a_lost_reserve():
    plan = draw(WITH_OLD_WELLS, "campaign", 7)
    (well, other), point, spare = plan.stops[:2], plan.stops[-1], plan.reserves
    pairs = stand_ins(plan, reports(other, other, spare[0], point, well, spare[9]))
    assert [(one.stop, one.reserve) for one in pairs] == [
        (other, spare[0]),
        (spare[0], spare[1]),
        (point, spare[54]),
        (well, spare[2]),
    ]


def test_a_reserve_that_one_phone_has_called_stays_called_whatever_other_phones_report():
    plan, random = draw(WITH_OLD_WELLS, "campaign", 7), Random(1)
    for _ in range(30):
        all_phones = reports(*random.sample(plan.stops + plan.reserves, 60))
        one_phone = random.sample(all_phones, random.randrange(60))
        assert {stop.name for stop in called_reserves(plan, one_phone)} <= {
            stop.name for stop in called_reserves(plan, all_phones)
        }


@pytest.mark.parametrize(
    ("version", "has_reserves", "strays"), [(None, True, 1), (5, True, 2), (None, False, 2)]
)
def test_only_a_called_reserve_is_within_the_plan(version, has_reserves, strays):
    plan = draw(TEN_HECTARES, "vent", 7)
    stored = plan if has_reserves else plan.model_copy(update={"reserves": None})
    given = dossier(
        **SAMPLED,
        parameters={"vent_option": 2},
        at_vents=[vent(stop.name) for stop in plan.reserves[:2]],
        more=[unmeasured(plan.stops[0])],
        rounds=[Round(id=uuid4(), kind="vent", period=days(DAY, DAY), seed=7, plan=stored)],
    )
    (finding,) = found(
        engine.calculate(given, days(*FIRST_QUARTER), engine_version=version), "unplanned_reading"
    )
    assert finding.readings == [reading.id for reading in given.readings[2 - strays : 2]]
