from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from uuid import UUID

from sqlmodel import update

from fluxledger_capture.accounts.tables import Attempt, PersonRow, SessionRow
from tests.capture.making import vent
from tests.capture.site import PASSWORD, code_of, new_email, ok, refusal

LONG_AGO = datetime(2020, 1, 1, tzinfo=UTC)


def sign_in(site, email, password=PASSWORD, **request):
    return site.browser().post("session", json={"email": email, "password": password}, **request)


def test_an_invited_person_joins_once_and_signs_in_with_an_argon2_password(site):
    email, browser = new_email(), site.browser()
    invitation = ok(site.manager.post("invitations", json={"email": email.upper(), "role": "verifier"}))
    assert invitation["link"].startswith(f"{site.server.url}/office/#/join/")
    given = {"code": code_of(invitation)}
    shown = ok(browser.post("join/preview", json=given))
    assert (shown["purpose"], shown["email"], shown["project_name"]) == ("join", email, "Simulated landfill")
    assert "12" in refusal(browser.post("join", json=given | {"name": "V", "password": "short"}), 422)
    assert refusal(browser.post("join", json=given | {"password": PASSWORD}), 422).startswith("name")

    given |= {"name": "Verifier 1", "password": PASSWORD}
    caller = ok(browser.post("join", json=given))["caller"]
    assert caller["roles"] == {site.id: "verifier"}
    refusal(site.browser().post("join", json=given), 410)
    assert ok(sign_in(site, f" {email.title()}"))["caller"] == caller
    with site.database() as session:
        assert session.get(PersonRow, UUID(caller["id"])).password_hash.startswith("$argon2id$")


def test_an_invitation_is_no_way_into_an_account_that_exists(site, other_site):
    _, joined = site.person("manager")
    invitation = ok(
        other_site.manager.post("invitations", json={"email": joined["email"], "role": "verifier"})
    )
    browser, given = site.browser(), {"code": code_of(invitation)}
    assert ok(browser.post("join/preview", json=given))["purpose"] == "accept"
    refusal(browser.post("join", json=given | {"name": "X", "password": "another long password"}), 403)
    roles = ok(browser.post("join", json=given | {"password": PASSWORD}))["caller"]["roles"]
    assert roles == {site.id: "manager", other_site.id: "verifier"}


def test_an_invitation_can_be_withdrawn_and_a_new_one_replaces_it(site, other_site):
    asked = {"email": new_email(), "role": "manager"}
    first, second = (ok(site.manager.post("invitations", json=asked)) for _ in range(2))
    assert [each["id"] for each in ok(site.manager.get("invitations"))["items"]] == [second["id"]]
    refusal(other_site.manager.delete(f"invitations/{second['id']}"), 404)
    ok(site.manager.delete(f"invitations/{second['id']}"))
    for invitation in (first, second):
        refusal(site.browser().post("join/preview", json={"code": code_of(invitation)}), 410)


def test_a_session_writes_only_with_its_csrf_token_and_ends_at_sign_out(site):
    browser, joined = site.person("manager")
    token = browser.headers.pop("x-csrf-token")
    assert ok(browser.get("session"))["csrf_token"] == token
    batch = {"url": f"{site.url}/readings", "json": {"readings": [vent()]}}
    for headers in ({}, {"x-csrf-token": "0" * 64}):
        assert "CSRF" in refusal(browser.post(**batch, headers=headers), 403)
        refusal(browser.get("me", params={"writes": True}, headers=headers), 403)
    browser.headers["x-csrf-token"] = token
    ok(browser.post(**batch))
    assert [each["author"] for each in site.listed()] == [f"Person 1 (person {joined['caller']['id'][:8]})"]

    cookie = f"fluxledger_session={browser.cookies['fluxledger_session']}"
    ok(browser.delete("session"))
    refusal(site.browser().get("me", headers={"cookie": cookie}), 401)


def test_the_cookie_is_secure_everywhere_but_on_plain_localhost(site):
    email = site.person("verifier")[1]["email"]
    local = sign_in(site, email, headers={"origin": site.server.url}).headers["set-cookie"]
    assert ("HttpOnly" in local, "SameSite=lax" in local, "Secure" in local) == (True, True, False)
    assert "Secure" in sign_in(site, email, headers={"host": "ledger.example.org"}).headers["set-cookie"]
    assert "HTTPS" in refusal(sign_in(site, email, headers={"origin": "http://ledger.example.org"}), 403)
    refusal(sign_in(site, email, headers={"sec-fetch-site": "cross-site"}), 403)


def test_a_change_of_role_holds_at_once_and_a_session_expires(site):
    browser, joined = site.person("verifier")
    person_id = joined["caller"]["id"]
    refusal(browser.get(f"{site.url}/members"), 403)
    ok(site.manager.put(f"members/{person_id}", json={"role": "manager"}))
    assert [each["email"] for each in ok(browser.get(f"{site.url}/members"))["items"]] == [joined["email"]]
    ok(site.manager.delete(f"members/{person_id}"))
    refusal(browser.get(site.url), 404)
    refusal(site.manager.put(f"members/{person_id}", json={"role": "manager"}), 404)
    with site.database() as session:
        session.exec(update(SessionRow).filter_by(person_id=UUID(person_id)).values(expires_at=LONG_AGO))
    refusal(browser.get("me"), 401)


def test_changing_a_password_needs_the_old_one_and_ends_the_other_sessions(site):
    browser, joined = site.person("verifier")
    elsewhere = site.client(url=site.root_url)
    elsewhere.cookies = browser.cookies
    change = {"current_password": PASSWORD, "new_password": "a new and long password"}
    refusal(browser.post("session/password", json=change | {"current_password": "wrong"}), 403)
    ok(browser.post("session/password", json=change))
    assert (browser.get("me").status_code, elsewhere.get("me").status_code) == (200, 401)
    ok(sign_in(site, joined["email"], change["new_password"]))


def test_an_admin_resets_a_password_and_disables_an_account(site):
    old_browser, joined = site.person("manager")
    path = f"people/{joined['caller']['id']}"
    refusal(old_browser.post(f"{path}/password-reset"), 403)
    link, browser = ok(site.root.post(f"{path}/password-reset")), site.browser()
    ok(browser.post("join", json={"code": code_of(link), "password": "a new and long password"}))
    refusal(old_browser.get("me"), 401)
    refusal(sign_in(site, joined["email"]), 401)

    assert ok(site.root.patch(path, json={"disabled": True}))["roles"] == {site.id: "manager"}
    refusal(browser.get("me"), 401)
    refusal(sign_in(site, joined["email"], "a new and long password"), 401)


def test_guesses_are_limited_even_at_once_and_the_limit_lifts(site):
    email = site.person("verifier")[1]["email"]
    with ThreadPoolExecutor(7) as pool:
        answers = list(pool.map(lambda _: sign_in(site, email, "a guess"), range(7)))
    assert sorted(answer.status_code for answer in answers) == [401] * 5 + [429] * 2
    right = sign_in(site, email)
    assert (right.status_code, int(right.headers["retry-after"]) > 0) == (429, True)
    wrong = next(answer for answer in answers if answer.status_code == 401)
    assert refusal(sign_in(site, new_email()), 401) == refusal(wrong, 401)
    with site.database() as session:
        session.exec(update(Attempt).filter_by(email=email).values(at=LONG_AGO))
    ok(sign_in(site, email))
