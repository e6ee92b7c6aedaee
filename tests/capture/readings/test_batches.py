import json
import random
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from tests.capture.making import core, correction, electricity, reading, vent
from tests.capture.site import ids, ok, refusal, statuses


def test_a_stored_reading_is_listed_as_entered_with_its_author(site):
    sent = vent(
        note="<b>Wet</b>\nand windy", entered={"gas_temp_c": "104 °F"}, position={"lat": 4.6, "lon": -74}
    )
    assert site.send(sent) == [{"id": sent["id"], "status": "stored"}]
    (listed,) = site.listed()
    assert {name: listed[name] for name in sent} == sent
    assert listed["author"].startswith("Technician (token ")
    assert (listed["status"], listed["flags"], listed["ledger_position"]) == ("counted", [], 2)


def test_sending_again_is_a_duplicate_and_other_content_a_conflict_that_changes_nothing(site):
    first = vent()
    site.store(first)
    again, changed = site.send(first, first | {"ch4_pct": 9})
    assert statuses([again, changed]) == ["duplicate", "conflict"]
    assert "ch4_pct" in changed["errors"][0]["message"]
    assert [each["ch4_pct"] for each in site.listed()] == [2.5]
    assert site.head()["position"] == 2


def test_a_duplicate_is_judged_by_meaning_and_not_by_bytes(site):
    first = vent(entered={"a": "1", "b": "2"})
    site.store(first)
    same = [
        dict(reversed(first.items())),
        first | {"id": first["id"].upper()},
        first | {"gas_temp_c": 40.0, "ch4_pct": "2.50", "well": " A001 "},
        first | {"rh_pct": None, "photos": []},
        first | {"entered": {"b": "2", "a": "1"}},
        first | {"taken_at": "2024-02-10T13:00:00Z"},
        first | {"taken_at": "2024-02-10T08:00:00.000-05:00"},
    ]
    receipts = site.send(*same, first | {"taken_at": "2024-02-10T08:00:00Z"})
    assert statuses(receipts) == ["duplicate"] * len(same) + ["conflict"]
    assert receipts[1]["id"] == first["id"].upper()


def test_one_id_twice_in_a_batch_behaves_as_if_sent_in_turn(site):
    first = vent()
    receipts = site.send(first | {"well": "Z"}, first, first, first | {"ch4_pct": 3})
    assert statuses(receipts) == ["rejected", "stored", "duplicate", "conflict"]


@pytest.mark.parametrize("status", ["duplicate", "conflict"])
def test_a_stored_id_is_found_behind_hundreds_of_new_ones(site, status):
    old, new = vent(), [vent() for _ in range(250)]
    site.store(old)
    receipts = site.send(*new, old if status == "duplicate" else old | {"ch4_pct": 9})
    assert statuses(receipts) == ["stored"] * 250 + [status]
    assert ids(site.listed()) == ids([old, *new])
    assert site.check()["intact"]


def _mixed(generator, earlier):
    """Mostly plain readings, and now and then one whose fate depends on another."""
    sent = []
    for _ in range(450):
        other = generator.choice(generator.choice([earlier, sent or earlier]))
        odd = [other, other | {"note": "Changed."}, correction(other), vent(well="Z9")]
        odd.append(core(sample=f"C{generator.randrange(3)}"))
        is_odd = len(sent) >= 100 and generator.random() < 0.08
        sent.append(generator.choice(odd) if is_odd else vent(ch4_pct=generator.choice([2, 2, 2, 60])))
    return sent


@pytest.mark.parametrize("seed", range(3))
def test_a_long_batch_fares_as_its_readings_do_in_short_ones(site, other_site, seed):
    earlier = [vent(), vent(), core()]
    sent = _mixed(random.Random(seed), earlier)
    site.store(*earlier)
    other_site.store(*earlier)
    in_turn = [receipt for start in range(0, 450, 30) for receipt in other_site.send(*sent[start:][:30])]
    assert site.send(*sent) == in_turn
    assert set(statuses(in_turn)) == {"stored", "duplicate", "conflict", "rejected"}
    assert ids(site.listed()) == ids(other_site.listed())


def test_an_id_in_another_project_is_no_concern_of_this_one(site, other_site):
    shared = vent()
    site.store(shared)
    other_site.store(shared | {"ch4_pct": 3})
    assert [each["ch4_pct"] for each in site.listed(ids=shared["id"])] == [2.5]


def test_no_malformed_item_holds_back_the_others(site):
    no_id = {name: value for name, value in vent().items() if name != "id"}
    bad = [
        None,
        7,
        "vent",
        [],
        {},
        no_id,
        vent(id=5),
        vent(id="\ud800"),
        vent(kind=["vent"]),
        vent(kind="wind"),
    ]
    bad += [vent(ch4_pct=value) for value in (float("nan"), float("inf"), 10**400, True, "much", None, [1])]
    bad += [
        vent(note="\ud800"),
        vent(note="a\0b"),
        vent(**{"\ud800": 1}),
        vent(taken_at="0001-01-01T00:00+14:00"),
    ]
    bad += [vent(position=json.loads("[" * 300 + "]" * 300))]
    good = [vent(), vent()]
    body = json.dumps({"readings": [good[0], *bad, good[1]]})
    receipts = ok(site.technician.post("readings", content=body))["results"]
    assert statuses(receipts) == ["stored", *["rejected"] * len(bad), "stored"]
    assert all(receipt["errors"][0]["message"] for receipt in receipts[1:-1])
    assert ids(site.listed()) == ids(good)


def test_a_rejection_names_the_field_and_the_cause(site):
    receipts = site.send(
        vent(ch4_pct=120),
        vent(well="A01"),
        vent(ch4=2),
        reading("fuel", date="2024-02-01", fuel="coal", litres=5),
        core(l0_tch4_t=None, degradable_pct=None),
    )
    errors = [receipt["errors"][0] for receipt in receipts]
    assert [error["field"] for error in errors] == ["ch4_pct", "well", "ch4", "fuel", ""]
    assert "100" in errors[0]["message"]
    assert errors[1]["message"].startswith("the project has no well 'A01'; the nearest is 'A00")
    assert "awaiting_laboratory" in errors[4]["message"]


def test_a_batch_takes_a_thousand_readings_and_no_more(site):
    readings = [vent() for _ in range(1_001)]
    assert "1000" in refusal(site.technician.post("readings", json={"readings": readings}), 422)
    site.store(*readings[:1_000])
    assert site.send() == []
    assert site.check()["head"]["position"] == 1_001


def test_a_body_that_is_no_batch_is_refused_with_its_cause(site):
    def post(content):
        return site.technician.post("readings", content=content)

    assert "not JSON" in refusal(post(b"<html>"), 422)
    assert "not JSON" in refusal(post(b'{"readings": ["\xff"]}'), 422)
    assert "readings" in refusal(post(b"{}"), 422)
    assert "sent_at" in refusal(post(b'{"readings": [], "sent_at": "2024-01-01T00:00"}'), 422)
    assert "nested" in refusal(post(b"[" * 100_000), 422)
    assert "lists and objects" in refusal(post(b"[" + b"[]," * 600_000 + b"[]]"), 413)


def test_a_reading_stays_a_duplicate_after_its_well_is_removed(site):
    gone = vent(well="B001")
    site.store(gone)
    ok(site.exclude(gone))
    ok(site.put(wells=site.project["wells"][:-1]))
    assert statuses(site.send(gone, vent(well="B001"))) == ["duplicate", "rejected"]
    assert site.listed() == []
    assert statuses(site.send(*(vent() for _ in range(150)), gone))[-1] == "duplicate"


def test_a_second_core_of_one_name_is_rejected_unless_it_takes_the_place_of_the_first(site):
    first = core()
    receipts = site.send(first, core(), core(sample="C2"))
    assert statuses(receipts) == ["stored", "rejected", "stored"]
    assert first["id"] in receipts[1]["errors"][0]["message"]
    assert statuses(site.send(core(), correction(first, sample="C2"))) == ["rejected", "rejected"]
    site.store(correction(first, sample="C3"), core())


def test_electricity_records_may_adjoin_but_not_overlap(site):
    february = electricity("2024-02-01", "2024-02-29")
    site.store(february, electricity("2024-04-01", "2024-04-30"))
    overlapping = [("01-01", "02-01"), ("02-29", "03-05"), ("02-10", "02-11"), ("01-01", "12-31")]
    receipts = site.send(*(electricity(f"2024-{first}", f"2024-{last}") for first, last in overlapping))
    assert statuses(receipts) == ["rejected"] * 4
    site.store(electricity("2024-03-01", "2024-03-31"), electricity("2024-01-01", "2024-01-31"))
    ok(site.exclude(february))
    site.store(electricity("2024-02-01", "2024-02-29"))


def test_a_meter_has_one_value_a_day(site):
    def meter(name):
        return reading("meter", meter=name, date="2024-02-01", register_kwh=10)

    assert statuses(site.send(meter("M1"), meter("M2"), meter("M1"))) == ["stored", "stored", "rejected"]


def test_the_same_batch_sent_at_once_is_stored_once(site):
    batch, phone = [vent() for _ in range(60)], site.technician
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: set(statuses(site.send(*batch, by=phone))), range(6)))
    assert sorted(map(sorted, answers)) == [["duplicate"]] * 5 + [["stored"]]
    assert ids(site.listed()) == ids(batch)


def test_writers_at_once_leave_no_gap_and_a_reader_who_is_paging_skips_nothing(site):
    batches, phone = [[vent() for _ in range(5)] for _ in range(40)], site.technician
    seen, after = [], "0"
    with ThreadPoolExecutor(8) as pool:
        sending = [pool.submit(site.store, *batch, by=phone) for batch in batches]
        while True:
            was_done = all(future.done() for future in sending)
            page = site.listed(after=after, limit=7)
            seen += page
            after = seen[-1]["ledger_position"] if seen else after
            if was_done and not page:
                break
    assert [each["ledger_position"] for each in seen] == list(range(2, 202))
    assert sorted(ids(seen)) == sorted(each["id"] for batch in batches for each in batch)
    assert site.check()["intact"]


def test_only_the_projects_own_technicians_and_managers_may_send(site, other_site):
    def post(client, url=f"{site.url}/readings"):
        return client.post(url, json={"readings": [vent()]}).status_code

    callers = [site.manager, site.verifier, other_site.manager, site.client(), site.client(f"flx_{uuid4()}")]
    assert [post(caller) for caller in callers] == [200, 403, 404, 401, 401]
    assert post(site.admin, f"{site.url}-not/readings") == 404
