from uuid import uuid4

from tests.capture.making import vent
from tests.capture.site import ok, refusal


def shared_phone(site, *people):
    code = ok(site.manager.post("enrolments", json={"name": "Crew 1", "people": people}))["code"]
    device = ok(site.browser().post("devices", json={"code": code}))
    return site.client(device["token"]), device, f"Crew 1 (phone {device['id'][:8]})"


def relist(site, device, *people):
    return site.manager.put(f"devices/{device['id']}/people", json={"people": people})


def test_a_phones_list_reaches_it_alone_and_each_change_is_audited(site):
    phone, device, name = shared_phone(site, "Technician 2", " Technician 1", "Technician 1")
    first = phone.get("field")
    unchanged = {"if-none-match": first.headers["etag"]}
    assert ok(first)["people"] == device["people"] == ["Technician 1", "Technician 2"]
    assert ok(site.phone()[0].get("field"))["people"] == []
    assert phone.get("field", headers=unchanged).status_code == 304

    for _ in range(2):
        ok(relist(site, device, "Technician 2", "Technician 3"))

    assert ok(phone.get("field", headers=unchanged))["people"] == ["Technician 2", "Technician 3"]
    assert ok(site.manager.get("devices"))["items"][-1]["people"] == ["Technician 2", "Technician 3"]
    events = ok(site.manager.get("audit"))["items"]
    assert sorted((each["action"], each["subject"]) for each in events if "crew" in each["action"]) == [
        ("crew_added", f"Technician 1, Technician 2 on {name}"),
        ("crew_added", f"Technician 3 on {name}"),
        ("crew_removed", f"Technician 1 on {name}"),
    ]
    assert "at most 30" in refusal(relist(site, device, *map(str, range(31))), 422)


def test_the_author_names_person_and_phone_and_tells_a_name_that_was_never_listed(site):
    phone, device, name = shared_phone(site, "Technician 1", "Technician 2")
    again, _, new_name = shared_phone(site, "Technician 3")
    ok(relist(site, device, "Technician 2"))

    for person in (None, "Technician 1", "Technician 3", 'X", sent by Manager'):
        site.store(vent(), by=phone, device_id=device["id"], person=person)
    site.store(vent(), by=again, device_id=device["id"], person="Technician 2")
    # As after a restore from before the earlier enrolment.
    site.store(vent(), by=again, device_id=str(uuid4()), person="Technician 3")
    queued = [{"device_id": device["id"], "person": f"Technician {n}", "reading": vent()} for n in (1, 2)]
    queue = {"format": "fluxledger-queue", "version": 1, "project_id": site.id, "readings": queued}
    ok(site.manager.post("queue-imports", json=queue))

    assert [each["author"].partition(" (token")[0] for each in site.listed()] == [
        name,
        f"Technician 1 on {name}",
        f'{name}, naming "Technician 3", who is not on its list',
        rf'{name}, naming "X\", sent by Manager", who is not on its list',
        f"Technician 2 on {name}, sent by {new_name}",
        f"Technician 3 on {new_name}",
        f"Technician 1 on {name}, sent by Manager",
        f"Technician 2 on {name}, sent by Manager",
    ]
    assert site.check()["intact"]
