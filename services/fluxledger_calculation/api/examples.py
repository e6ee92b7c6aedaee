"""Example bodies for the API's documentation, about a tiny simulated landfill. Each is a valid request."""

from typing import Any

_OUTLINE = {
    "type": "Polygon",
    "coordinates": [[[101.6, 3.2], [101.6003, 3.2], [101.6003, 3.2003], [101.6, 3.2003], [101.6, 3.2]]],
}
_PROJECT = {
    "id": "example",
    "name": "Simulated closed landfill",
    "methodology": "AM0093",
    "timezone": "Asia/Kuala_Lumpur",
    "start": "2025-01-01",
    "parameters": {
        "site_type": "managed_anaerobic",
        "oxidising_cover": True,
        "climate": "tropical_wet",
        "captured_fraction": 0,
        "vent_option": 1,
    },
    "crediting_periods": [{"from": "2025-01-01", "to": "2034-12-31", "compliance_rate_pct": 0}],
    "zones": [{"zone": "A", "area_m2": 1_100, "waste_t": 11_000, "volume_m3": 11_000, "waste_age_years": 4}],
    "wells": [{"well": "A001", "zone": "A", "diameter_m": 0.15, "lat": 3.20015, "lon": 101.60015}],
    "waste": [{"year": 2020, "tonnes": 11_000}],
    "estimate": {"years": 10, "region": "South-Eastern Asia"},
}
_READING = {
    "id": "0b0e7a52-5c1d-4a3e-9d56-1f0a8c2b7e44",
    "kind": "vent",
    "well": "A001",
    "taken_at": "2025-02-10T08:30:00",
    "velocity_m_s": 0.12,
    "ch4_pct": 8.5,
    "gas_temp_c": 38,
    "pressure_hpa": 1_008,
}
_QUARTER = {"from": "2025-01-01", "to": "2025-03-31"}

PROJECT: dict[str, Any] = {"project": _PROJECT}
DOSSIER: dict[str, Any] = {**_QUARTER, "dossier": {"project": _PROJECT, "readings": [_READING]}}
PLAN: dict[str, Any] = {**_QUARTER, "project": _PROJECT, "kind": "surface", "seed": 20_250_101}
QUICK_ESTIMATE: dict[str, Any] = {
    "tonnes_year": 100_000,
    "region": "South-Eastern Asia",
    "climate": "tropical_wet",
}
LAYOUT: dict[str, Any] = {"outline": _OUTLINE, "zone": "A", "volume_m3": 15_000}
FLUXES: dict[str, Any] = {
    "series": [
        {
            "point": "A-P01",
            "elapsed_s": [0, 60, 120, 180, 240, 300],
            "ch4_ppm": [2.1, 14.0, 26.3, 37.9, 50.2, 61.8],
            "volume_m3": 0.05,
            "area_m2": 0.25,
            "gas_temp_c": 31,
            "pressure_hpa": 1_005,
        }
    ]
}
