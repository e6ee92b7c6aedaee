"""Projects and people for a test, put in place through the API."""

from io import BytesIO
from uuid import uuid4

from PIL import Image

from tests.browser.office.office import PASSWORD
from tests.support.reports import case, with_project

FIRST_QUARTER = {"from": "2025-01-01", "to": "2025-03-31"}
CERTIFICATE = b"%PDF-1.4\n% a simulated certificate\n%%EOF\n"


def photo():
    image = BytesIO()
    Image.new("RGB", (320, 240), "olivedrab").save(image, "JPEG")
    return image.getvalue()


def vent(**values):
    """An ordinary reading for the small landfill's first quarter."""
    return {
        "id": str(uuid4()),
        "kind": "vent",
        "well": "A001",
        "taken_at": "2025-01-08T09:30:00",
        "velocity_m_s": 0.15,
        "ch4_pct": 2.5,
        "gas_temp_c": 38,
        "pressure_hpa": 1007.7,
        "flow_instrument": "ANEMO-1",
        "gas_instrument": "GAS-1",
    } | values


class Site:
    """One of the simulated cases, under an id of its own."""

    def __init__(self, installation, case_name="aeration-small", *, readings=True, **changes):
        self.id = f"office-{uuid4().hex[:8]}"
        self.installation = installation
        self.client = installation.client()
        self.http = installation.http(installation.admin_token)
        dossier = with_project(case(case_name), id=self.id, **changes)
        self.client.capture.put_project(dossier.project)
        if readings:
            self.send(*dossier.readings)

    @property
    def project(self):
        return self.client.capture.project(self.id)

    def call(self, method, service, path, **options):
        response = self.http.request(method, f"/{service}/v1/projects/{self.id}/{path}", **options)
        assert response.is_success, response.text
        return response.json()

    def send(self, *readings):
        receipts = self.client.capture.send_readings(self.id, readings)
        assert {receipt.status for receipt in receipts} == {"stored"}, receipts[0]

    def change(self, **changes):
        capture = self.client.capture
        project = type(self.project).model_validate(self.project.model_dump(mode="json") | changes)
        capture.put_project(project, version=capture.summary(self.id).version)

    def result(self, period):
        return self.call("GET", "reporting", "results", params=period)

    def new_member(self, role, name=None):
        """Their email, and the cookies of their session."""
        email = f"{role}-{uuid4().hex[:8]}@example.org"
        link = self.call("POST", "capture", "invitations", json={"email": email, "role": role})["link"]
        joined = self.installation.http().post(
            "/capture/v1/join",
            json={"code": link.rpartition("/")[2], "name": name or role.capitalize(), "password": PASSWORD},
        )
        assert joined.is_success, joined.text
        url = self.installation.url
        return email, [{"name": key, "value": value, "url": url} for key, value in joined.cookies.items()]
