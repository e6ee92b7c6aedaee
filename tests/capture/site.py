"""A project of a test's own on a running server, with a client for each role."""

from contextlib import contextmanager
from functools import cached_property
from uuid import uuid4

import httpx

from fluxledger_kit.database import Database
from tests.capture.making import landfill

PASSWORD = "a long enough password"


def ok(response, status=None):
    assert response.status_code == status if status else response.is_success, response.text
    return response.json() if response.content else None


def refusal(response, status):
    """The reason that a refused request was given."""
    assert response.headers["content-type"] == "application/problem+json"
    return ok(response, status)["detail"]


def statuses(receipts):
    return [receipt["status"] for receipt in receipts]


def ids(readings):
    return [reading["id"] for reading in readings]


def code_of(invitation):
    return invitation["link"].rpartition("/")[2]


def new_email():
    return f"person-{uuid4().hex[:8]}@example.org"


class Site:
    """A role's paths start at the project: `site.manager.get("readings")`. `root` is `/capture/v1`."""

    def __init__(self, server, url, project=None):
        self.server = server
        self.id = f"site-{uuid4().hex[:12]}"
        self.project = (project or landfill)(self.id)
        self.root_url = f"{url}/capture/v1"
        self.url = f"{self.root_url}/projects/{self.id}"
        self._clients = []
        self.admin = self.client(server.admin_token)
        self.root = self.client(server.admin_token, self.root_url)
        ok(self.admin.put(self.url, json=self.project), 201)

    def client(self, token=None, url=None):
        headers = {"authorization": f"Bearer {token}"} if token else {}
        # Plain HTTP only; loading the certificate authorities would take most of a test's time.
        client = httpx.Client(
            base_url=url or self.url, headers=headers, timeout=120, trust_env=False, verify=False
        )
        self._clients.append(client)
        return client

    def token(self, role, **more):
        return ok(self.admin.post("tokens", json={"name": role.capitalize(), "role": role, **more}))

    @cached_property
    def manager(self):
        return self.client(self.token("manager")["token"])

    @cached_property
    def technician(self):
        return self.client(self.token("technician")["token"])

    @cached_property
    def verifier(self):
        return self.client(self.token("verifier")["token"])

    def browser(self):
        """Nobody yet, at `/capture/v1`, keeping cookies."""
        return self.client(url=self.root_url)

    def person(self, role, email=None):
        """The browser of someone who was invited and has joined, and what joining answered."""
        invitation = ok(self.admin.post("invitations", json={"email": email or new_email(), "role": role}))
        browser = self.browser()
        joined = ok(
            browser.post("join", json={"code": code_of(invitation), "name": "Person 1", "password": PASSWORD})
        )
        browser.headers["x-csrf-token"] = joined["csrf_token"]
        return browser, joined

    def phone(self, name="Technician 1"):
        """An enrolled phone's client, and its device."""
        code = ok(self.manager.post("enrolments", json={"name": name}))["code"]
        device = ok(self.browser().post("devices", json={"code": code}), 201)
        return self.client(device["token"]), device

    def send(self, *readings, by=None, **batch):
        return ok((by or self.technician).post("readings", json={"readings": readings, **batch}))["results"]

    def store(self, *readings, **batch):
        receipts = self.send(*readings, **batch)
        assert statuses(receipts) == ["stored"] * len(readings), receipts
        return receipts

    def listed(self, **filters):
        return ok(self.verifier.get("readings", params={"limit": 1_000, **filters}))["items"]

    def exclude(self, reading):
        return self.manager.post(
            "exclusions", json={"reading_id": reading["id"], "reason": "A blocked probe."}
        )

    def put(self, version="*", **changes):
        return self.manager.put(self.url, json=self.project | changes, headers={"if-match": version})

    def head(self):
        return ok(self.verifier.get("summary"))["ledger"]

    def check(self):
        return ok(self.verifier.get("ledger/check"))

    @contextmanager
    def database(self):
        """A transaction on the server's own database, behind its back."""
        database = Database(self.server.data_settings, "capture")
        try:
            with database.write() as session:
                yield session
        finally:
            database.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for client in self._clients:
            client.close()
