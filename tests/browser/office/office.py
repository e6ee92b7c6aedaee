"""The office as a person uses it: by what things are called, never by how the page is built."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import axe_violations

DESKTOP = {"width": 1360, "height": 900}
PHONE = {"width": 360, "height": 740}
PASSWORD = "compost turns slowly"
#: The browser's clock, a few days after the simulated cases' first year.
NOW = "2026-01-05T03:00:00Z"


class Within:
    """A page, a card, a dialog or a row. Anything else is asked of its Playwright locator."""

    def __init__(self, locator):
        self.it = locator

    def __getattr__(self, name):
        return getattr(self.it, name)

    def button(self, name):
        return self.it.get_by_role("button", name=name, exact=True)

    def link(self, name):
        return self.it.get_by_role("link", name=name, exact=isinstance(name, str))

    def field(self, label):
        return self.it.get_by_label(label, exact=isinstance(label, str))

    def card(self, title):
        return Within(self.it.get_by_role("region", name=title, exact=isinstance(title, str)).first)

    def group(self, name):
        return Within(self.it.get_by_role("group", name=name, exact=True))

    def row(self, text):
        return Within(self.it.get_by_role("row").filter(has_text=text).first)

    def press(self, name):
        self.button(name).click()

    def follow(self, name):
        self.link(name).first.click()

    def fill(self, answers):
        """By label. A list is given its option's value."""
        for label, answer in answers.items():
            field = self.field(label)
            if field.evaluate("element => element.tagName") == "SELECT":
                field.select_option(str(answer))
            else:
                field.fill(str(answer))

    def upload(self, label, name, content):
        self.field(label).set_input_files({"name": name, "mimeType": "", "buffer": content})

    def shows(self, *texts):
        for text in texts:
            expect(self.it).to_contain_text(text)


class Office(Within):
    def __init__(self, page, url):
        super().__init__(page.locator("body"))
        self.page, self.url = page, url
        self.faults = []
        page.on("console", self._note_error)
        page.on("request", self._note_other_host)

    def _note_error(self, message):
        # The browser logs each refused request, also those that the page expects and explains.
        if message.type == "error" and not message.text.startswith("Failed to load resource: the server"):
            self.faults.append(message.text)

    def _note_other_host(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.faults.append(f"asked for {request.url}")

    @property
    def dialog(self):
        return Within(self.page.get_by_role("dialog"))

    @property
    def menu(self):
        return Within(self.page.get_by_role("navigation", name="Menu"))

    @property
    def main(self):
        return Within(self.page.get_by_role("main"))

    def open(self, route):
        self.page.goto(f"{self.url}/office/#/{route}")

    def heading_is(self, title):
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)

    def settle(self):
        """Waits until every part of the page has its answer."""
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        expect(self.page.locator(".waiting")).to_have_count(0)

    def join(self, link, name):
        self.page.goto(link)
        self.fill({"Your name": name, "New password": PASSWORD})
        self.press("Join")
        expect(self.button("Sign out")).to_be_attached()

    def sign_in(self, email, password=PASSWORD):
        self.fill({"Email": email, "Password": password})
        self.press("Sign in")

    def download(self, control):
        with self.page.expect_download() as download:
            control.click()
        return download.value.path().read_bytes()

    def flaws(self):
        """What axe-core finds on the page as it stands, and whether it scrolls sideways on a phone."""
        self.settle()
        found = axe_violations(self.page)
        self.page.set_viewport_size(PHONE)
        self.settle()
        if overflow := self.page.evaluate("document.documentElement.scrollWidth - innerWidth"):
            found.append(f"{overflow} px too wide for a phone")
        self.page.set_viewport_size(DESKTOP)
        return [f"{self.page.url}: {flaw}" for flaw in found]


def starting(text):
    return re.compile(f"^{re.escape(text)}")
