"""Simulated projects for phones to work on, and the office's side of a test."""

import tomllib
from datetime import UTC, datetime
from uuid import uuid4
from zoneinfo import ZoneInfo

from pydantic_core import to_json

from tests.support.processes import CASES

ORIGIN = (3.2, 101.6)
#: 30 m, near the equator.
STEP_DEG = 0.00027
ALWAYS = {"from": "2000-01-01", "to": "2199-12-31"}


def zone_where_it_is(hour):
    """A time zone whose clocks show this hour now, so that a test has the same morning whenever it runs."""
    ahead = (hour - datetime.now(UTC).hour + 11) % 24 - 11
    return f"Etc/GMT{-ahead:+d}"


def project(case, **changes):
    """A simulated case's parameters under a new id, with instruments that are always calibrated."""
    given = tomllib.loads((CASES / case / "project.toml").read_text())
    if periods := given.get("crediting_periods"):
        periods[-1]["to"] = ALWAYS["to"]
    for instrument in given.get("instruments", []):
        instrument["calibrations"] = [ALWAYS]
    return given | {"id": f"field-{uuid4().hex[:8]}", "timezone": zone_where_it_is(8)} | changes


def landfill(wells=3, **changes):
    """One zone, with its wells in a row from west to east."""
    lat, lon = ORIGIN
    west, east, south, north = lon - STEP_DEG / 2, lon + (wells - 0.5) * STEP_DEG, lat - 1e-4, lat + 1e-4
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    zone = {"zone": "A", "area_m2": 660 * wells, "waste_t": 6_000, "volume_m3": 6_000, "waste_age_years": 4}
    site = {
        "zones": [zone | {"outline": {"coordinates": [ring]}}],
        "wells": [
            {"well": f"A{n + 1:03d}", "zone": "A", "diameter_m": 0.15, "lat": lat, "lon": lon + n * STEP_DEG}
            for n in range(wells)
        ],
    }
    return project("aeration-small", **site | changes)


class Site:
    """A project on a running server. `http` carries an admin's token."""

    def __init__(self, http, project_id):
        self.http = http
        self.id = project_id

    @classmethod
    def create(cls, http, body):
        site = cls(http, body["id"])
        site.put(body)
        return site

    def call(self, method, path="", **options):
        response = self.http.request(method, f"/capture/v1/projects/{self.id}{path}", **options)
        assert response.is_success, response.text
        return response

    def put(self, body):
        headers = {"if-match": "*", "content-type": "application/json"}
        self.call("PUT", content=to_json(body), headers=headers)

    def change(self, **changes):
        self.put(self.call("GET").json() | changes)

    @property
    def today(self):
        return str(datetime.now(ZoneInfo(self.call("GET").json()["timezone"])).date())

    def open_round(self, kind, **period):
        body = {"kind": kind, "period": period or {"from": self.today, "to": self.today}}
        return self.call("POST", "/rounds", json=body).json()

    def progress(self, opened):
        return self.call("GET", f"/rounds/{opened['id']}").json()["progress"]

    def enrolment(self, name="Technician 1"):
        return self.call("POST", "/enrolments", json={"name": name}).json()

    def readings(self, **filters):
        page = {"next": None}
        found = []
        while True:
            after = {"after": page["next"]} if page["next"] else {}
            page = self.call("GET", "/readings", params={"limit": 1_000} | filters | after).json()
            found += page["items"]
            if not page["next"]:
                return found

    def photo(self, sha256):
        return self.call("GET", f"/photos/{sha256}").content
