"""A well, zone or instrument takes its readings and rounds along, and no sender loses anything by it."""

from uuid import UUID

from fluxledger_schemas.renamings import carried_id
from tests.capture.making import core, correction, surface, vent
from tests.capture.projects.upkeep import REASON, dossier_of, rename, swap
from tests.capture.site import ok, refusal, statuses


def column(site, field, **filters):
    return [reading.get(field) for reading in site.listed(**filters)]


def open_round(site, kind, first_day, last_day):
    return site.manager.post("rounds", json={"kind": kind, "period": {"from": first_day, "to": last_day}})


def test_readings_go_along_with_their_flags_and_show_as_one_change(site):
    slip, blocked = vent(ch4_pct=25), vent()
    site.store(slip, blocked, vent(velocity_m_s=-0.1), vent(well="A002"), correction(slip, ch4_pct=2.5))
    ok(site.exclude(blocked))
    flags = column(site, "flags", well="A001")
    names = ok(site.verifier.get("names", params={"what": "well"}))["items"]
    assert names[0] == {"name": "A001", "listed": True, "readings": 2}

    assert ok(rename(site, "well", "A001", 'Nör "1" 5%'), 201)["readings"] == 2
    assert column(site, "flags", well='Nör "1" 5%') == flags
    assert ok(rename(site, "well", 'Nör "1" 5%', "N1"))["readings"] == 2

    dossier = dossier_of(site)
    assert [each.well for each in dossier.readings] == ["A002", "N1", "N1"]
    assert [(each.edits, each.reason) for each in dossier.project_changes] == [([], REASON)] * 2
    assert [(each.action, each.before.well) for each in dossier.amendments] == [
        ("corrected", "N1"),
        ("excluded", "N1"),
    ]
    assert dossier.amendments[0].replaced_by == dossier.readings[-1].id
    assert site.store(vent(well="N1", ch4_pct=60))[0]["flags"] == ["outlier"]


def test_a_phone_that_was_offline_loses_nothing_and_may_send_it_all_again(site):
    phone, _ = site.phone()
    sent = vent(gas_instrument="GAS-1")
    site.store(sent, by=phone)
    for names in (("well", "A001", "N1"), ("instrument", "GAS-1", "GA5000"), ("well", "N1", "N2")):
        ok(rename(site, *names))
    fresh = vent(ch4_pct=3, gas_instrument="GAS-1")
    queue = [correction(sent, ch4_pct=2.6), fresh, correction(fresh, ch4_pct=3.1)]

    assert statuses(site.send(sent, *queue, by=phone)) == ["duplicate", "stored", "stored", "stored"]
    assert column(site, "ch4_pct", well="N2") == [2.6, 3.1]
    assert column(site, "gas_instrument") == ["GA5000"] * 2

    ok(rename(site, "well", "N2", "A001"))
    swap(site, "well", "A001", "A002")
    assert statuses(site.send(sent, *queue, by=phone)) == ["duplicate"] * 4
    others = (sent | {"well": "B001"}, sent | {"ch4_pct": 9}, correction(sent, ch4_pct=9))
    assert statuses(site.send(*others, by=phone)) == ["conflict"] * 3
    assert len(dossier_of(site).amendments) == 2


def test_after_a_swap_a_correction_stays_with_its_well_and_an_excluded_reading_comes_back(site):
    first, second, blocked = vent(ch4_pct=1), vent(well="A002", ch4_pct=2), vent(ch4_pct=3)
    site.store(first, second, blocked)
    ok(site.exclude(blocked))
    swap(site, "well", "A001", "A002")

    site.store(correction(first, ch4_pct=1.1), correction(blocked), by=site.manager)
    assert column(site, "ch4_pct", well="A002") == [1.1, 3]
    assert column(site, "ch4_pct", well="A001") == [2]
    assert dossier_of(site).amendments[-1].was_excluded


def test_the_dossier_is_what_the_ledger_gives_at_every_position(site):
    readings = [vent() for _ in range(5)]
    site.store(*readings, correction(readings[0]))
    ok(site.manager.post("confirmations", json={"readings": [readings[1]["id"]], "reason": "Checked."}))
    ok(rename(site, "well", "A001", "N1"))
    site.store(correction(readings[2]))
    ok(rename(site, "well", "N1", "N2"))
    site.store(correction(readings[3]))

    *_, last = (dossier_of(site, position) for position in range(8, site.head()["position"] + 1))
    assert len(last.amendments) == 3
    pointed_to = {*last.confirmations()[0].readings, *(each.replaced_by for each in last.amendments)}
    assert len(pointed_to & {each.id for each in last.readings}) == 4


def test_a_correction_cannot_pass_for_part_of_a_renaming(site):
    site.store(reading := vent(well="A002"))
    head = ok(rename(site, "well", "A001", "N1"))["project"]["ledger"]
    disguise = {"id": str(carried_id(UUID(reading["id"]), head["hash"])), "reason": REASON}
    site.store(correction(reading, ch4_pct=0.1, **disguise))
    assert [each.before.ch4_pct for each in dossier_of(site).amendments] == [2.5]


def test_rounds_go_on_under_the_new_names_and_are_not_drawn_again(site):
    ok(site.put(sampling={"surface_points": {"A": 20}, "cores": {"A": 3}}))
    site.store(early := vent(), core())
    vents = ok(open_round(site, "vent", "2024-02-01", "2024-02-28"))
    points = ok(open_round(site, "surface", "2024-01-01", "2024-01-31"))
    ok(site.manager.patch(f"rounds/{points['id']}", json={"closed": True}))
    ok(rename(site, "well", "A001", "N1"))
    assert ok(rename(site, "zone", "A", "North"))["readings"] == 1

    (going_on,) = ok(site.technician.get("field"))["rounds"]
    assert going_on["plan"]["stops"][0] == vents["plan"]["stops"][0] | {"name": "N1", "zone": "North"}
    assert going_on["progress"]["readings_done"] == 1
    at_a_peg = surface(point=points["plan"]["stops"][0]["name"], taken_at="2024-01-10T08:00")
    assert [each.get("flags") for each in site.store(vent(), at_a_peg)] == [None, None]

    assert "already covers" in refusal(open_round(site, "surface", "2024-01-01", "2024-01-31"), 409)
    later = ok(open_round(site, "surface", "2024-03-01", "2024-03-31"))
    assert later["plan"] == ok(site.verifier.get(f"rounds/{points['id']}"))["plan"]
    assert later["plan"]["explanation"].endswith("Zone A was later renamed North.")

    dossier = dossier_of(site)
    assert dossier.project.sampling.surface_points == {"North": 20}
    assert dossier.rounds[0].opening.earlier_readings == [
        each.id for each in dossier.readings if each.corrects == UUID(early["id"])
    ]


def test_readings_of_a_misspelt_instrument_get_the_listed_name_as_plain_corrections(site):
    site.store(vent(flow_instrument="GAS-1", gas_instrument="GAS1"), vent(gas_instrument="GAS-1"))
    assert ok(site.verifier.get("names", params={"what": "instrument"}))["items"][1:] == [
        {"name": "GAS-1", "listed": True, "readings": 2},
        {"name": "GAS1", "listed": False, "readings": 1},
    ]
    assert "give those readings the name" in refusal(rename(site, "instrument", "GAS-1", "GAS1"), 409)
    assert "list it first" in refusal(rename(site, "instrument", "GAS1", "GAS-2"), 422)

    assert ok(rename(site, "instrument", "GAS1", "GAS-1"))["readings"] == 1
    assert column(site, "flags") == [[], []]
    assert column(site, "flow_instrument") == [None, "GAS-1"]

    # The misspelling stays apart from the instrument that now bears it, so the correction keeps its effect.
    ok(rename(site, "instrument", "GAS-1", "GAS1"))
    assert [each.before.gas_instrument for each in dossier_of(site).amendments] == ["GAS1 (earlier)"]


def test_what_cannot_be_renamed_is_refused_and_changes_nothing(site):
    site.store(vent())
    assert "rename it in the set-up" in refusal(site.put(wells=site.project["wells"][1:]), 422)
    head = ok(rename(site, "well", "A001", "N1"))["project"]["ledger"]

    assert "renamed already, and is now 'N1'" in refusal(rename(site, "well", "A001", "N1"), 409)
    assert "another well is named 'A002'" in refusal(rename(site, "well", "N1", "A002"), 409)
    assert "has no zone 'N1'" in refusal(rename(site, "zone", "N1", "C"), 422)
    for name in ("N1", " ", "x" * 65):
        assert "new_name" in refusal(rename(site, "well", "N1", name), 422)
    refusal(rename(site, "well", "N1", "N2", by=site.technician), 403)
    assert site.head() == head
