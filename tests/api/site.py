"""A project with one of everything that a route's path can name."""

from contextlib import closing
from datetime import date, timedelta
from io import BytesIO
from itertools import count
from uuid import UUID, uuid4

from PIL import Image

from fluxledger_kit.database import Database
from fluxledger_reporting.tables import DeliveryRow, now
from fluxledger_schemas.base import Period
from fluxledger_schemas.voids import VoidRequest
from fluxledger_schemas.webhooks import CompleteRound, RoundEvent
from tests.reporting.projects import Q1, diesel, load, send
from tests.support.installation import SERVICES

PASSWORD = "a long enough password"


class Site:
    """`new_NAME` makes a value for the path parameter NAME."""

    def __init__(self, services):
        self.services = services
        self.http = {name: services.http(name) for name in SERVICES}
        self.capture = services.client("capture").capture
        self.reporting = services.client("reporting").reporting
        self.project_id = load(self.capture)
        self._admin = services.http("capture", services.admin_token)
        self._standing = {"project_id": self.project_id, "table": "vents"}
        self._quarters, self._days = count(), count()

    def value(self, name):
        """The same each time."""
        if name not in self._standing:
            self._standing[name] = self.new(name)
        return self._standing[name]

    def new(self, name):
        return str(getattr(self, f"new_{name}")())

    def token(self, role, project_id=None):
        return self._post("tokens", project_id, name="Test", role=role)["token"]

    def phone(self):
        link = self.capture.create_enrolment(self.project_id, "Technician 1").link
        return self.capture.enrol(link.rpartition("=")[2])

    def join(self, role):
        """The answer that signs a new member in."""
        code = self._invite(role)["link"].rpartition("/")[2]
        body = {"code": code, "name": "Member", "password": PASSWORD}
        return self.services.http("capture").post("/capture/v1/join", json=body).raise_for_status()

    def new_reading_id(self):
        send(self.capture, self.project_id, reading := diesel("2025-02-01", 1))
        return reading.id

    def new_void_id(self):
        request = VoidRequest(id=uuid4(), reading_id=self.new_reading_id(), reason="A test.")
        return self.capture.request_voids(self.project_id, [request])[0].id

    def new_import_id(self):
        fuel = f"date,fuel,litres\n{date(2025, 3, 1) + timedelta(days=next(self._days))},diesel,1\n"
        return (
            self.services.client("capture")
            .imports.import_files(self.project_id, {"fuel.csv": fuel.encode()})
            .id
        )

    def new_round_id(self):
        first_day = date(2025, 1, 1) + timedelta(days=92 * next(self._quarters))
        period = Period(first_day=first_day, last_day=first_day)
        return self.capture.open_round(self.project_id, "vent", period).id

    def new_sha256(self):
        Image.new("RGB", (8, 8)).save(image := BytesIO(), "PNG")
        self.capture.put_certificate(self.project_id, image.getvalue())
        return self.capture.put_photo(self.project_id, image.getvalue()).sha256

    def new_enrolment_id(self):
        return self.capture.create_enrolment(self.project_id, "Technician 2").id

    def new_device_id(self):
        return self.phone().id

    def new_person_id(self):
        return self.join("verifier").json()["caller"]["id"]

    def new_invitation_id(self):
        return self._invite("verifier")["id"]

    def new_token_id(self):
        return self._post("tokens", name="Test", role="verifier")["id"]

    def new_report_id(self):
        return self.reporting.draft(self.project_id, Q1).id

    def new_webhook_id(self):
        return self.reporting.create_webhook(self.project_id, "https://registry.invalid/hooks").id

    def new_delivery_id(self):
        """Written directly, since only a worker makes events."""
        complete = CompleteRound(id=uuid4(), kind="vent", period=Q1)
        event = RoundEvent(timestamp=now(), project_id=self.project_id, data=complete)
        row = DeliveryRow(webhook_id=UUID(self.value("webhook_id")), body=event.model_dump_json())
        database = Database(self.services.data_settings, "reporting")
        with closing(database), database.write() as session:
            session.add(row)
        return row.id

    def _invite(self, role):
        return self._post("invitations", email=f"{uuid4().hex}@example.org", role=role)

    def _post(self, collection, project_id=None, **body):
        path = f"/capture/v1/projects/{project_id or self.project_id}/{collection}"
        return self._admin.post(path, json=body).raise_for_status().json()
