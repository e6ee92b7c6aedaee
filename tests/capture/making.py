"""Simulated projects, readings and photos for the capture service's tests."""

from io import BytesIO
from uuid import uuid4

from PIL import Image


def landfill(project_id, wells=4):
    """Wells A001, A002, ... stand in a row, about 28 m apart, in zone A. B001 is alone in zone B."""
    certificates = [{"from": "2023-01-01", "to": "2024-12-31"}]
    zone = {"area_m2": 2_500, "waste_t": 25_000, "volume_m3": 25_000, "waste_age_years": 4}
    return {
        "id": project_id,
        "name": "Simulated landfill",
        "methodology": "AM0093",
        "timezone": "America/Bogota",
        "start": "2024-01-01",
        "parameters": {"vent_option": 1},
        "baseline_campaign": {"from": "2023-09-01", "months": 3},
        "crediting_periods": [{"from": "2024-01-01", "to": "2025-12-31", "compliance_rate_pct": 0}],
        "zones": [
            {"zone": "A", **zone, "outline": _square(-74.0002, 4.5998)},
            {"zone": "B", **zone, "outline": _square(-74.0002, 4.6008)},
        ],
        "wells": [
            *(_well(f"A{n + 1:03}", "A", 4.6, -74 + n * 0.00025) for n in range(wells)),
            _well("B001", "B", 4.601, -74),
        ],
        "instruments": [
            {"id": name, "max_error_pct": 5, "calibrations": certificates} for name in ("ANEMO-1", "GAS-1")
        ],
    }


def _well(name, zone, lat, lon):
    return {"well": name, "zone": zone, "diameter_m": 0.15, "lat": lat, "lon": lon}


def _square(west, south, side=0.00045):
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    return {"coordinates": [[[west + east * side, south + north * side] for east, north in corners]]}


def reading(kind, **columns):
    return {"id": str(uuid4()), "kind": kind, **columns}


def vent(**changes):
    usual = {"velocity_m_s": 0.3, "ch4_pct": 2.5, "gas_temp_c": 40, "pressure_hpa": 1008}
    return reading("vent", well="A001", taken_at="2024-02-10T08:00:00", **usual) | changes


def surface(**changes):
    return (
        reading("surface", zone="A", point="P1", taken_at="2024-02-10T08:00", ch4_flux_mg_m2_s=0.1) | changes
    )


def core(**changes):
    return (
        reading("core", sample="C1", zone="A", date="2023-08-01", l0_tch4_t=0.03, degradable_pct=40) | changes
    )


def electricity(first_day, last_day, **changes):
    return reading("electricity", kwh=100) | {"from": first_day, "to": last_day} | changes


def correction(of, **changes):
    return of | {"id": str(uuid4()), "corrects": of["id"], "reason": "Mistyped."} | changes


def photo(image_format="JPEG", colour="green", size=(40, 30)):
    content = BytesIO()
    Image.new("RGB", size, colour).save(content, image_format)
    return content.getvalue()
