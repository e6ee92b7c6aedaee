from hashlib import sha256

from tests.capture.imports.uploading import table, upload, vent_rows
from tests.capture.making import correction, photo, vent
from tests.capture.projects.upkeep import dossier_of, rename
from tests.capture.site import ok, refusal


def set_archived(site, archived):
    return ok(site.manager.put("archived", json={"archived": archived, "reason": "It was a trial."}))


def test_an_archived_project_is_listed_and_read_and_takes_only_what_phones_send(site):
    phone, _ = site.phone()
    site.store(reading := vent(), by=phone)
    summary = set_archived(site, True)
    assert summary["archived"]
    assert set_archived(site, True) == summary
    assert ok(site.manager.get(f"{site.root_url}/projects"))["items"] == [summary]

    january = {"from": "2024-01-01", "to": "2024-01-31"}
    for refused in (
        site.put(name="Another"),
        site.exclude(reading),
        rename(site, "well", "A001", "N1"),
        site.manager.post("rounds", json={"kind": "vent", "period": january}),
        site.manager.post("confirmations", json={"readings": [reading["id"]], "reason": "Checked."}),
        upload(site, {"vents.csv": table(vent_rows(2))}),
    ):
        assert "is archived, so this can't be done. A manager can bring it back" in refusal(refused, 409)
    assert site.head() == summary["ledger"]

    site.store(vent(), correction(reading, ch4_pct=2.6), by=phone)
    ok(phone.put(f"photos/{sha256(photo()).hexdigest()}", content=photo()))
    queue = {
        "format": "fluxledger-queue",
        "version": 1,
        "project_id": site.id,
        "readings": [{"reading": vent()}],
    }
    ok(site.manager.post("queue-imports", json=queue))
    assert len(site.listed()) == 3
    assert ok(site.verifier.get("summary"))["archived"]

    assert not set_archived(site, False)["archived"]
    assert not ok(site.put(name="Another"))["archived"]
    assert [each.archived for each in dossier_of(site).project_changes] == [True, False, None]
