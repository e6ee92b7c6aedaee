"""Voiding a reading, on the phone and in the office."""

from playwright.sync_api import expect


def open_reading(phone, title):
    phone.open("/readings")
    phone.page.get_by_role("link", name=title).first.click()


def void(phone, title, button):
    open_reading(phone, title)
    phone.button("Void this reading").click()
    phone.button("A practice reading").click()
    phone.button(button).click()
    expect(phone.text("Reason: A practice reading")).to_be_visible()


def void_requests(site):
    return site.call("GET", "/void-requests").json()["items"]


def decide(site, action, **more):
    """On the oldest request."""
    request = void_requests(site)[0]
    decision = {"action": action, "reading_id": request["reading"]["id"], **more}
    site.call("POST", f"/void-requests/{request['id']}/decision", json=decision)
