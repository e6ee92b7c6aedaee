from uuid import uuid4

from playwright.sync_api import expect

from tests.capture.site import code_of


def test_a_manager_takes_over_what_a_removed_one_let_in(empty_site, signed_in):
    http, project = empty_site.installation.http(), f"/capture/v1/projects/{empty_site.id}"
    invited = {"email": f"{uuid4().hex}@example.org", "role": "manager"}
    code = code_of(empty_site.http.post(f"{project}/invitations", json=invited).json())
    joined = http.post(
        "/capture/v1/join", json={"code": code, "name": "Leaver", "password": "a long password"}
    )
    http.headers["x-csrf-token"] = joined.json()["csrf_token"]
    token = http.post(f"{project}/tokens", json={"name": "Weighbridge", "role": "technician"}).json()["token"]
    weighbridge = empty_site.installation.http(token)

    office = signed_in(empty_site, "manager", "people")
    office.row("Leaver").press("Remove")
    office.dialog.press("Remove")
    paused = office.card("Paused: their maker has gone")
    paused.shows("Weighbridge")
    assert weighbridge.get("/capture/v1/me").status_code == 401

    paused.row("Weighbridge").press("Take over")
    office.dialog.press("Take over")
    expect(paused.it).to_have_count(0)
    assert weighbridge.get("/capture/v1/me").status_code == 200
