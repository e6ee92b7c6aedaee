from uuid import UUID, uuid4

from fluxledger_schemas.readings import READING
from tests.capture.making import core, electricity, surface, vent
from tests.capture.site import ids, ok, refusal


def test_pages_follow_each_other_in_either_order(site):
    readings = [vent() for _ in range(6)]
    site.store(*readings[:3], core(), *readings[3:])
    for order, expected in (("oldest", readings), ("newest", readings[::-1])):
        pages, query = [], {"kind": "vent", "limit": 2, "order": order, "after": ""}
        while query["after"] is not None:
            page = ok(site.verifier.get("readings", params=query))
            pages.append(ids(page["items"]))
            query["after"] = page["next"]
        assert pages == [ids(expected[:2]), ids(expected[2:4]), ids(expected[4:])]


def test_each_filter_finds_its_readings(site):
    round_id = str(uuid4())
    in_a, in_b, point = vent(), vent(well="B001", round_id=round_id), surface(zone="B", point="A001")
    power = electricity("2024-03-01", "2024-03-31")
    site.store(in_a, in_b, point)
    site.store(power, by=site.manager)
    for filters, expected in [
        ({"kind": "surface"}, [point]),
        ({"well": "A001"}, [in_a]),
        ({"place": "A001"}, [in_a, point]),
        ({"zone": "B"}, [in_b, point]),
        ({"zone": "B", "kind": "vent"}, [in_b]),
        ({"from": "2024-03-01"}, [power]),
        ({"to": "2024-02-29"}, [in_a, in_b, point]),
        ({"author": "manager"}, [power]),
        ({"author": "%"}, []),
        ({"round_id": round_id}, [in_b]),
        ({"ids": ids([power, in_a])}, [in_a, power]),
    ]:
        assert ids(site.listed(**filters)) == ids(expected), filters


def test_a_reading_belongs_to_the_sites_day_even_after_its_time_zone_is_corrected(site):
    late = [
        vent(taken_at=time) for time in ("2024-03-31T23:30", "2024-04-01T04:30Z", "2024-04-01T13:30+09:00")
    ]
    midnight = vent(taken_at="2024-04-01T05:00Z")
    site.store(*late, midnight)
    march = site.listed(**{"from": "2024-03-31", "to": "2024-03-31"})
    assert ids(march) == ids(late)
    assert {(each["day"], each["local_time"]) for each in march} == {("2024-03-31", "2024-03-31T23:30:00")}
    assert ids(site.listed(**{"from": "2024-04-01"})) == ids([midnight])

    ok(site.put(timezone="Europe/Madrid"))
    assert ids(site.listed(to="2024-03-31")) == ids(late[:1])
    assert site.check()["intact"]


def test_counts_follow_the_filters(site):
    excluded = vent(velocity_m_s=-0.1)
    site.store(vent(), vent(velocity_m_s=-0.1, gas_instrument="X"), core(), excluded)
    ok(site.exclude(excluded))
    assert ok(site.verifier.get("reading-counts")) == {
        "total": 3,
        "flagged": 1,
        "by_kind": {"core": 1, "vent": 2},
        "by_flag": {"inflow": 1, "instrument_unknown": 1},
    }
    assert ok(site.verifier.get("reading-counts", params={"status": "excluded"}))["total"] == 1


def test_a_bad_filter_is_refused_by_name(site):
    for name, value in {"kind": "wind", "limit": 1_001, "after": "x", "from": "May", "wel": "A001"}.items():
        assert refusal(site.verifier.get("readings", params={name: value}), 422).startswith(name)


def test_a_technician_may_not_list_readings(site):
    assert "technician may not" in refusal(site.technician.get("readings"), 403)


def test_the_client_splits_and_pages_any_number_of_readings(site):
    readings = [READING.validate_python(each) for each in (electricity("2024-01-01", "2024-01-02"), core())]
    readings += [READING.validate_python(vent()) for _ in range(1_000)]
    capture = site.server.client().capture
    receipts = capture.send_readings(site.id, readings)
    assert [(UUID(each.id), each.status) for each in receipts] == [(each.id, "stored") for each in readings]
    assert [each.reading for each in capture.readings(site.id)] == readings
    two = [each.id for each in readings[:2]]
    assert [each.id for each in capture.readings(site.id, ids=two, last_day="2024-01-31")] == two
