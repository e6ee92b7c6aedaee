from fluxledger_capture.operator import demo_sign_in_paths, first_admin_path
from tests.capture.site import PASSWORD, code_of, ok, refusal


def given(path):
    return {"code": code_of({"link": path})}


def test_the_first_admin_is_made_by_the_latest_link_and_the_last_admin_stays_one(lone_site):
    settings, browser = lone_site.server.data_settings, lone_site.browser()
    earlier, path = first_admin_path(settings), first_admin_path(settings)
    admin = {"email": "admin@example.org", "name": "Admin 1", "password": PASSWORD}
    refusal(browser.post("join", json=given(earlier) | admin), 410)
    assert ok(browser.post("join/preview", json=given(path)))["purpose"] == "first_admin"
    first = ok(browser.post("join", json=given(path) | admin))["caller"]
    assert first["is_admin"]
    assert first_admin_path(settings) is None

    for change in ({"is_admin": False}, {"disabled": True}):
        assert "only admin" in refusal(lone_site.root.patch(f"people/{first['id']}", json=change), 409)
    invitation = ok(lone_site.root.post("invitations", json={"email": "second@example.org"}))
    second = {"code": code_of(invitation), "name": "Admin 2", "password": PASSWORD}
    assert ok(lone_site.browser().post("join", json=second))["caller"]["is_admin"]
    ok(lone_site.root.patch(f"people/{first['id']}", json={"is_admin": False}))
    refusal(browser.get("people"), 403)


def test_demo_links_do_nothing_on_a_server_that_is_not_the_demo(lone_site):
    paths = demo_sign_in_paths(lone_site.server.data_settings, [lone_site.id])
    assert "fluxledger demo" in refusal(lone_site.browser().post("join", json=given(paths["manager"])), 410)
    guess = {"email": "demo-manager@example.org", "password": "demo"}
    refusal(lone_site.browser().post("session", json=guess), 401)
