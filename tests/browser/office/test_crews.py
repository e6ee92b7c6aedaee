from uuid import uuid4

from playwright.sync_api import expect

from fluxledger_schemas.voids import VoidRequest
from tests.browser.office.sites import vent


def test_a_manager_lists_a_phones_people_and_answers_their_requests_to_void(signed_in, site):
    capture = site.client.capture
    device = capture.enrol(capture.create_enrolment(site.id, "Crew 1", people=["Technician 1"]).code)
    office = signed_in(site, "manager", "phones")
    office.row("Crew 1").press("Change")
    office.dialog.fill({"People who share it": "\n".join(map(str, range(31)))})
    office.dialog.press("Save")
    office.dialog.shows("That is 31 people, and a phone takes 30.")
    office.dialog.fill({"People who share it": "Technician 1\n\n Technician 2 \n"})
    office.dialog.press("Save")
    office.row("Crew 1").shows("Technician 1, Technician 2")

    site.send(*(readings := [vent(ch4_pct=4), vent(well="A002")]))
    asking = {"reason": "A practice reading.", "device_id": device.id, "person": "Technician 2"}
    requests = [VoidRequest(id=uuid4(), reading_id=each["id"], **asking) for each in readings]
    capture.request_voids(site.id, requests)
    office.open(f"p/{site.id}/review")
    first, second = (office.card(f"Request to void: Vent · A00{n}") for n in (1, 2))
    first.shows("Technician 2 on Crew 1", "A practice reading.")
    assert office.flaws() == []
    first.press("Void the reading")
    office.dialog.shows("tCO₂e")
    office.dialog.press("Void the reading")
    expect(first.it).to_have_count(0)
    second.press("Decline")
    office.dialog.fill({"Reason": "The logger agrees."})
    office.dialog.press("Keep the reading")
    office.shows("The reading is kept.")

    assert [each.outcome for each in capture.request_voids(site.id, requests)] == ["voided", "kept"]
    assert capture.void_requests(site.id) == []
