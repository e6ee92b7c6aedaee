from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from uuid import uuid4

import pytest

from fluxledger_schemas.dossier import replay
from fluxledger_schemas.rounds import Round
from tests.capture.making import correction, surface, vent
from tests.capture.rounds.stored import store_round
from tests.capture.site import ids, ok, refusal

QUARTER = {"from": "2024-01-01", "to": "2024-03-31"}


def open_round(site, kind="vent", **more):
    return site.manager.post("rounds", json={"kind": kind, "period": QUARTER, **more})


def day_at(well):
    return [vent(well=well, taken_at=f"2024-02-10T{hour:02}:00") for hour in (7, 8, 9, 17, 18, 19)]


def test_the_seed_is_drawn_and_recorded_so_that_a_verifier_can_draw_the_plan_again(site, other_site):
    assert "seed" in refusal(open_round(site, "surface", seed=7), 422)
    opened = ok(open_round(site, "surface"), 201)
    assert opened["seed"] != ok(open_round(other_site, "surface"))["seed"]
    client = site.server.client()
    dossier = client.capture.dossier(site.id)
    (recorded,) = dossier.rounds
    assert (str(recorded.id), recorded.seed) == (opened["id"], opened["seed"])
    assert (
        client.calculation.draw_plan(dossier.project, "surface", recorded.period, recorded.seed)
        == recorded.plan
    )
    assert site.check()["intact"]


def test_a_plan_cannot_be_drawn_again_until_it_is_closed_and_the_site_has_changed(site):
    site.manager.get("rounds")
    with ThreadPoolExecutor(3) as pool:
        answers = sorted(
            pool.map(lambda _: open_round(site), range(3)), key=lambda answer: answer.status_code
        )
    assert [answer.status_code for answer in answers] == [201, 409, 409]
    refusal(open_round(site, period={"from": "2024-03-31", "to": "2024-03-31"}), 409)
    ok(site.manager.patch(f"rounds/{answers[0].json()['id']}", json={"closed": True}))
    ok(site.put(name="Only renamed"))
    refusal(open_round(site), 409)
    ok(site.put(wells=site.project["wells"][1:]))
    ok(open_round(site))
    ok(open_round(site, period={"from": "2024-04-01", "to": "2024-06-30"}))
    assert len(ok(site.verifier.get("dossier"))["rounds"]) == 3


def one_day(day):
    return {"from": day, "to": day}


def test_more_rounds_in_a_quarter_get_its_plan_until_the_site_changes(site):
    first, put_off, next_quarter = (
        ok(open_round(site, "surface", period=one_day(day)))
        for day in ("2024-02-10", "2024-01-05", "2024-04-01")
    )
    assert (put_off["seed"], put_off["plan"]) == (first["seed"], first["plan"])
    assert next_quarter["seed"] != first["seed"]
    ok(site.put(wells=site.project["wells"][::-1]))
    assert ok(open_round(site, "surface", period=one_day("2024-03-01")))["seed"] != first["seed"]


@pytest.mark.parametrize(
    ("kind", "latest"), [("vent", "2024-03-31"), ("campaign", "2024-02-29"), ("cores", "2025-01-31")]
)
def test_a_round_cannot_outlast_its_quarter_month_or_year(site, kind, latest):
    too_long = open_round(site, kind, period={"from": "2024-02-01", "to": "2052-03-31"})
    assert f"must end by {latest}, not on 2052-03-31" in refusal(too_long, 422)
    ok(open_round(site, kind, period={"from": "2024-02-01", "to": latest}))


def test_a_stored_round_to_2052_blocks_only_its_own_quarter(site):
    stop = {"name": "B001", "reading_kinds": ["vent"], "needs": []}
    plan = {"stops": [stop], "explanation": "As an earlier release stored it."}
    stored = Round(id=uuid4(), kind="vent", period=QUARTER | {"to": "2052-03-31"}, seed=1, plan=plan)
    store_round(site, stored)

    assert "2024-01-01 to 2024-03-31" in refusal(open_round(site), 409)
    assert ok(open_round(site, period=one_day("2024-04-01")))["seed"] != 1
    assert "flags" not in site.store(vent(taken_at="2024-07-01T08:00"))[0]


def test_the_dossier_says_when_a_round_was_opened_and_which_of_its_readings_were_there(site):
    # In Bogotá, the second is the quarter's last evening, and the third is the eve of its first day.
    early = [vent(), vent(taken_at="2024-04-01T03:00:00Z")]
    withdrawn = vent()
    site.store(*early, vent(taken_at="2024-01-01T03:00:00Z"), withdrawn, surface())
    ok(site.exclude(withdrawn))
    opened = ok(open_round(site, period=one_day("2024-03-01")))
    site.store(vent(), correction(early[0]))

    capture = site.server.client().capture
    dossier = capture.dossier(site.id)
    (opening,) = (each.opening for each in dossier.rounds)
    assert (opening.position, opening.at) == (8, datetime.fromisoformat(opened["opened_at"]))
    assert sorted(map(str, opening.earlier_readings)) == sorted(ids(early))
    assert dossier.model_dump() == replay(capture.ledger(site.id)).model_dump()
    assert "opening" not in list(capture.ledger(site.id))[7].body


def test_opening_a_round_is_safe_to_repeat(site):
    round_id = str(uuid4())
    assert ok(open_round(site, id=round_id)) == ok(open_round(site, id=round_id))
    assert "another round" in refusal(open_round(site, "surface", id=round_id), 409)
    assert site.head()["position"] == 2


def test_progress_says_exactly_what_is_missing(site):
    opened = ok(open_round(site))
    last = day_at("B001")
    site.store(*(each for well in ("A001", "A002", "A003", "A004") for each in day_at(well)), *last[1:])
    site.store(vent(well="B001", taken_at="2024-02-10T20:00"), vent(well="B001", taken_at="2024-04-01T08:00"))

    def progress():
        return ok(site.technician.get(f"rounds/{opened['id']}"))["progress"]

    assert progress() == {
        "complete": False,
        "stops": 5,
        "stops_done": 4,
        "readings_needed": 30,
        "readings_done": 29,
        "days": ["2024-02-10"],
        "missing": [{"stop": "B001", "zone": "B", "need": "morning", "have": 2, "count": 3}],
        "unmeasured": [],
        "called_reserves": [],
    }
    site.store(correction(last[1]))
    assert not progress()["complete"]
    site.store(last[0])
    assert progress()["complete"]
    ok(site.exclude(last[0]))
    assert not progress()["complete"]


def test_a_point_outside_the_plan_is_stored_and_flagged(site):
    stop = ok(open_round(site, "surface"))["plan"]["stops"][0]
    planned = surface(zone=stop["zone"], point=stop["name"])
    unplanned = [surface(point="Elsewhere"), surface(zone="B" if stop["zone"] == "A" else "A", point="X")]
    site.store(planned, *unplanned, surface(point="Elsewhere", taken_at="2024-04-01T08:00"), vent())
    assert ids(site.listed(flag="outside_plan")) == ids(unplanned)
    assert ok(site.verifier.get("rounds"))["items"][0]["progress"]["stops_done"] == 1


def test_two_assignments_never_overwrite_each_other_silently(site):
    path = f"rounds/{ok(open_round(site, assigned_to=['Technician 1']))['id']}"
    changed = ok(site.manager.patch(path, json={"assigned_to": ["Technician 2"], "revision": 1}))
    assert (changed["assigned_to"], changed["revision"], changed["closed"]) == (["Technician 2"], 2, False)
    assert "readings" not in changed
    refusal(site.manager.patch(path, json={"assigned_to": [], "revision": 1}), 409)
    refusal(site.technician.patch(path, json={"closed": True}), 403)
    assert "round_assigned" in [event["action"] for event in ok(site.verifier.get("audit"))["items"]]


def test_a_round_that_the_methodology_lacks_is_refused_with_the_calculations_reason(site):
    assert "oxygen" in refusal(open_round(site, "oxygen"), 422)


def test_with_calculation_down_no_round_opens_but_readings_are_taken(lone_site):
    assert "calculation" in refusal(open_round(lone_site), 503)
    lone_site.store(vent())
    assert ok(lone_site.technician.get("field"))["rounds"] == []
