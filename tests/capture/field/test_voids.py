from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from fluxledger_schemas.voids import MAX_VOIDS_AT_ONCE, MAX_WAITING_VOIDS
from tests.capture.making import correction, vent
from tests.capture.projects.upkeep import dossier_of, rename
from tests.capture.site import ids, ok, refusal, statuses


def request_for(reading, **more):
    return {"id": str(uuid4()), "reading_id": reading["id"], "reason": "A practice reading.", **more}


def ask(site, *requests, by=None):
    return ok((by or site.technician).post("void-requests", json={"requests": requests}))["results"]


def outcomes(site, *requests):
    return [each["outcome"] for each in ask(site, *requests)]


def waiting(site):
    return ok(site.verifier.get("void-requests"))["items"]


def decide(site, request, action, by=None, **more):
    body = {"action": action, "reading_id": request["reading_id"], **more}
    return (by or site.manager).post(f"void-requests/{request['id']}/decision", json=body)


def test_a_reading_counts_until_a_manager_confirms_and_the_exclusion_names_both(site, other_site):
    phone, device = site.phone()
    site.store(mistake := vent(), good := vent(), by=phone)
    other_site.store(foreign := vent())
    first, second, head = request_for(mistake, device_id=device["id"]), request_for(good), site.head()

    receipts = ask(site, first, first, first | {"reading_id": good["id"]}, request_for(foreign), by=phone)

    assert statuses(receipts) == ["stored", "duplicate", "conflict", "rejected"]
    assert (outcomes(site, first, second), site.head()) == (["waiting", "waiting"], head)
    assert waiting(other_site) == []
    refusal(decide(site, first, "confirm", by=phone), 403)
    refusal(decide(other_site, first, "confirm"), 404)

    assert statuses(ok(decide(site, first, "confirm")) for _ in range(2)) == ["stored", "duplicate"]
    ok(decide(site, second, "decline", answer="The logger agrees."))

    assert (ids(site.listed()), waiting(site)) == ([good["id"]], [])
    told = [(each["outcome"], each["answer"]) for each in ask(site, first, second)]
    assert told == [("voided", None), ("kept", "The logger agrees.")]
    exclusion = ok(site.verifier.get(f"readings/{mistake['id']}"))["history"][-1]
    assert exclusion["author"].startswith("Manager (token")
    assert exclusion["reason"] == (
        f"Voided at the request of Technician 1 (phone {device['id'][:8]}): A practice reading."
    )
    assert len(dossier_of(site).readings) == 1

    site.store(correction(mistake), by=site.manager)
    assert outcomes(site, first) == ["kept"]


def test_a_request_follows_its_reading_through_what_is_done_to_it_meanwhile(site):
    site.store(changed := vent(), excluded := vent(well="A002"))
    ask(site, first := request_for(changed), second := request_for(excluded))
    site.store(correction(changed))
    ok(rename(site, "well", "A001", "N1"))
    ok(site.exclude(excluded))

    assert "corrected or renamed meanwhile" in refusal(decide(site, first, "confirm"), 409)
    assert "excluded meanwhile" in refusal(decide(site, second, "decline"), 409)
    [shown] = waiting(site)
    assert (shown["reading_id"], shown["reading"]["well"]) == (changed["id"], "N1")
    ok(decide(site, first, "confirm", reading_id=shown["reading"]["id"]))
    assert (outcomes(site, first, second), site.listed()) == (["voided", "voided"], [])


def test_of_two_managers_one_decides_and_an_archived_project_only_takes_requests(site):
    reading = vent()
    queue = {"format": "fluxledger-queue", "version": 1, "project_id": site.id}
    queue |= {"readings": [{"reading": reading}], "void_requests": [request := request_for(reading)]}
    ok(site.manager.put("archived", json={"archived": True, "reason": "A trial."}))
    for status in ("stored", "duplicate"):
        assert statuses(ok(site.manager.post("queue-imports", json=queue))["void_requests"]) == [status]
    for action in ("confirm", "decline"):
        assert "is archived" in refusal(decide(site, request, action), 409)
    ok(site.manager.put("archived", json={"archived": False, "reason": "It goes on."}))

    with ThreadPoolExecutor(2) as pool:
        both = pool.map(decide, [site] * 2, [request] * 2, ["confirm", "decline"], [site.manager, site.admin])
    won, lost = sorted(both, key=lambda answer: answer.status_code)

    assert "this request already" in refusal(lost, 409)
    assert len(site.listed()) == {"voided": 0, "kept": 1}[ok(won)["outcome"]]


@pytest.mark.slow
def test_only_so_many_requests_wait(site):
    site.store(reading := vent())
    for _ in range(MAX_WAITING_VOIDS // MAX_VOIDS_AT_ONCE):
        ask(site, *(last := [request_for(reading) for _ in range(MAX_VOIDS_AT_ONCE)]))

    assert statuses(ask(site, last[-1], another := request_for(reading))) == ["duplicate", "rejected"]
    ok(decide(site, last[-1], "decline"))
    assert outcomes(site, another) == ["waiting"]
