from uuid import uuid4

from playwright.sync_api import expect

from tests.browser.office.office import PASSWORD


def make_link(office):
    office.dialog.press("Make the link")
    link = office.dialog.field("One-time link").input_value()
    office.dialog.press("Done")
    return link


def test_an_invited_person_joins_once_and_holds_the_role_until_removed(empty_site, signed_in, new_office):
    manager = signed_in(empty_site, "manager", "people")
    email = f"{uuid4().hex}@example.org"
    manager.press("Invite someone")
    manager.dialog.fill({"Email": email})
    link = make_link(manager)
    manager.card("Open invitations").shows(email)

    guest = new_office(empty_site.installation)
    guest.join(link, "Verifier 1")
    guest.menu.shows("AM0093 · Verifier")
    guest.page.goto(link)
    guest.shows("This link does not work")

    manager.page.reload()
    manager.row("Verifier 1").press("Change role")
    manager.dialog.fill({"Role": "manager"})
    manager.dialog.press("Change role")
    manager.row("Verifier 1").shows("Manager")
    manager.row("Verifier 1").press("Remove")
    manager.dialog.press("Remove")
    expect(manager.card("Members").it).not_to_contain_text("Verifier 1")
    guest.open(f"p/{empty_site.id}")
    guest.shows("There is nothing here")


def test_a_session_that_ends_keeps_what_was_typed(empty_site, signed_in):
    office = signed_in(empty_site, "manager", "setup/texts")
    office.fill({"Location": "A simulated valley"})
    office.page.context.clear_cookies()
    office.button("Save").dispatch_event("click")
    office.dialog.fill({"Password": PASSWORD})
    office.dialog.press("Sign in")
    expect(office.dialog.it).to_have_count(0)
    office.press("Save")
    office.shows("The set-up is saved.")
    assert empty_site.project.report.location == "A simulated valley"


def test_a_password_is_changed_by_its_owner_and_reset_by_an_admin(empty_site, signed_in, new_office):
    member = signed_in(empty_site, "verifier")
    member.open("account")
    member.fill({"Current password": PASSWORD, "New password": "a second long password"})
    member.press("Change password")
    member.shows("Your password is changed.")
    member.press("Sign out")
    member.heading_is("Sign in")
    member.sign_in(member.email)
    expect(member.get_by_role("alert")).to_contain_text("password")
    assert member.flaws() == []

    admin = new_office(empty_site.installation)
    invited = empty_site.http.post("/capture/v1/invitations", json={"email": f"{uuid4().hex}@example.org"})
    admin.join(invited.json()["link"], "Admin 1")
    admin.menu.follow("Administration")
    admin.field("Find an account").fill(member.email)
    admin.row(member.email).press("Reset password")
    member.page.goto(make_link(admin))
    member.fill({"New password": "a third long password"})
    member.press("Set the password")
    member.heading_is("Projects")
    assert admin.flaws() == []


def test_a_token_is_shown_once_and_works_until_it_is_revoked(empty_site, signed_in):
    office = signed_in(empty_site, "manager", "integrations", now=None)
    office.press("New token")
    office.dialog.fill({"Name": "The registry"})
    office.dialog.press("Make the token")
    token = office.dialog.field("Token").input_value()
    office.dialog.press("Done")
    registry = empty_site.installation.http(token)
    assert registry.get("/capture/v1/me").json()["roles"] == {empty_site.id: "verifier"}

    office.row("The registry").press("Revoke")
    assert token not in office.page.content()
    office.dialog.press("Revoke")
    office.row("The registry").shows("Revoked")
    assert registry.get("/capture/v1/me").status_code == 401
