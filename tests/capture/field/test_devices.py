from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from hashlib import sha256
from uuid import UUID, uuid4

from fluxledger_capture.accounts.tables import CodeRow
from tests.capture.making import correction, photo, vent
from tests.capture.site import ok, refusal, statuses


def enrolment(site):
    return ok(site.manager.post("enrolments", json={"name": "Technician 1"}), 201)


def authors(site):
    return [each["author"] for each in site.listed()]


def test_a_code_enrols_one_phone_even_if_several_try_at_once(site):
    made, nobody = enrolment(site), site.browser()
    assert made["link"] == f"{site.server.url}/#enrol={made['code']}"
    assert made["qr_svg"].startswith("<svg xmlns")
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda _: nobody.post("devices", json={"code": made["code"]}), range(4))
    assert sorted(answer.status_code for answer in answers) == [201, 410, 410, 410]
    refusal(nobody.post("devices", json={"code": "made up"}), 404)
    refusal(nobody.post("join", json={"code": enrolment(site)["code"]}), 404)


def test_a_phone_whose_reply_was_lost_asks_again_with_its_nonce(site):
    asked, nobody = {"code": enrolment(site)["code"], "nonce": uuid4().hex}, site.browser()
    assert ok(nobody.post("devices", json=asked)) == ok(nobody.post("devices", json=asked))
    refusal(nobody.post("devices", json=asked | {"nonce": uuid4().hex}), 410)
    assert len(ok(site.manager.get("devices"))["items"]) == 1


def test_an_expired_or_withdrawn_code_enrols_nothing(site):
    expired, withdrawn = enrolment(site), enrolment(site)
    with site.database() as session:
        session.get(CodeRow, UUID(expired["id"])).expires_at = datetime(2020, 1, 1, tzinfo=UTC)
    ok(site.manager.delete(f"enrolments/{withdrawn['id']}"))
    for made in (expired, withdrawn):
        assert "expired" in refusal(site.browser().post("devices", json={"code": made["code"]}), 410)


def test_a_phone_reads_its_pack_and_rounds_and_nothing_else(site):
    phone, _ = site.phone()
    assert [phone.get(path).status_code for path in ("field", "rounds")] == [200, 200]
    for path in (
        "readings",
        "dossier",
        "ledger",
        "devices",
        "members",
        "tokens",
        f"photos/{'0' * 64}",
        site.url,
    ):
        refusal(phone.get(path), 403)


def test_a_revoked_phones_readings_name_it_and_whoever_sent_them(site):
    phone, device = site.phone("Technician 1")
    site.store(vent(), by=phone, device_id=device["id"])
    ok(site.manager.delete(f"devices/{device['id']}"))
    assert "revoked" in refusal(phone.post("readings", json={"readings": [vent()]}), 401)
    (listed,) = ok(site.manager.get("devices"))["items"]
    assert None not in (listed["revoked_at"], listed["last_sent_at"])

    again, new_device = site.phone("Technician 2")
    site.store(vent(), by=again, device_id=device["id"])
    site.store(vent(), by=again, device_id=new_device["id"])
    site.store(vent(), by=site.manager, device_id=device["id"])
    first, second = f"Technician 1 (phone {device['id'][:8]})", f"Technician 2 (phone {new_device['id'][:8]})"
    manager = f"Manager (token {ok(site.manager.get(f'{site.root_url}/me'))['id'][:8]})"
    assert authors(site) == [first, f"{first}, sent by {second}", second, f"{first}, sent by {manager}"]


def test_only_a_phone_of_the_project_can_be_named_as_the_author(site, other_site):
    for named in (other_site.phone()[1]["id"], site.token("manager")["id"], str(uuid4())):
        site.store(vent(), device_id=named)
    assert {author[:18] for author in authors(site)} == {"Technician (token "}


def test_an_exported_queue_is_imported_under_its_authors_with_its_photos_and_only_once(site):
    phone, device = site.phone()
    content = photo(colour="orange")
    digest = sha256(content).hexdigest()
    sent, unsent = vent(), vent(photos=[digest])
    site.store(sent, by=phone)
    ok(site.manager.delete(f"devices/{device['id']}"))
    own = [{"device_id": device["id"], "reading": each} for each in (sent, unsent, 7, correction(unsent))]
    queue = {
        "format": "fluxledger-queue",
        "version": 1,
        "project_id": site.id,
        "readings": [*own, {"reading": vent()}],
        "photos": {digest: b64encode(content).decode(), "0" * 64: "x"},
    }
    done = ok(site.manager.post("queue-imports", json=queue))
    assert statuses(done["results"]) == ["duplicate", "stored", "rejected", "stored", "stored"]
    assert (done["photos_stored"], list(done["photos_refused"])) == (1, ["0" * 64])
    assert [author.split(" (")[0] for author in authors(site)] == ["Technician 1", "Technician 1", "Manager"]
    assert [", sent by Manager (token" in author for author in authors(site)] == [False, True, False]
    assert site.verifier.get(f"photos/{digest}").content == content
    (kept,) = ok(site.verifier.get("ledger", params={"type": "file"}))["items"]
    assert kept["author"].startswith("Manager")

    head = site.head()
    ok(site.manager.post("queue-imports", json=queue))
    assert site.check() == {"intact": True, "head": head, "broken_at": None, "cause": None}
    assert "another" in refusal(
        site.manager.post("queue-imports", json=queue | {"project_id": "another"}), 422
    )
    assert refusal(site.manager.post("queue-imports", json=queue | {"version": 2}), 422).startswith("version")
