"""The simulated closed landfill's project: three zones side by side, with wells on a grid."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise
from math import cos, radians
from random import Random

from fluxledger_cli.simulator.simulation import Values, instrument, years_from
from fluxledger_schemas.methodologies import PROJECT, Project
from fluxledger_schemas.spans import add_months

CAMPAIGN_MONTHS = 3

_ROWS = 10
_SPACING_M = 25
_DEPTH_M = 11
_WASTE_T_M3 = 1.05
#: Each row lies this much further east than the last, so that the site is no bare rectangle.
_SLANT = 0.18
_CORNER_LAT, _CORNER_LON = 3.2, 101.6
_METRES_A_DEGREE = 111_195
_WASTE_AGE_YEARS = {"A": 3, "B": 6, "C": 12}

_TEXTS = {
    "description": "A simulated municipal landfill, closed and covered with soil. Passive wells let air "
    "into the waste, so that it breaks down with less methane. Neither the site nor any reading is real.",
    "location": "A simulated site in Selangor",
    "host_country": "Malaysia",
    "participants": ["Simulated landfill operator", "Simulated project developer"],
    "registry": "Simulated registry",
    "registry_reference": "SIM-0093",
    "link": "https://example.org/projects/SIM-0093",
    "verification_body": "Simulated verification body",
    "additionality": "The land has no after-use of value, and the project earns nothing but its credits.",
    "status": "All wells were in place on the start date, and have stood open since.",
    "events": "The flux analyser FID-1 was recalibrated a month late in the first year.",
    "changes": "None to the design or to the monitoring plan.",
    "monitoring_system": "Technicians measure a drawn sample of the wells, and points on each zone's "
    "surface, once a quarter. They record readings on phones. The project manager reviews what is flagged.",
    "qa_qc": "An outside laboratory calibrates the instruments. Energy is checked against invoices.",
    "laboratory_standards": "Simulated: sampling to LAGA PN98, and a 21-day test under ISO 9001.",
    "sources": "Simulated: every area, tonnage and factor was made up for this example.",
    "excess_explanation": "Simulated: the estimate takes the disposal-site tool's cautious defaults, and the "
    "result rests on cores and measurements.",
}


def campaign_start(start: date) -> date:
    return add_months(start, -CAMPAIGN_MONTHS - 2)


def landfill_project(project_id: str, start: date, wells: int, vent_option: int) -> Project:
    columns = wells // _ROWS
    edges = sorted({0, round(columns * 7 / 16), round(columns * 13 / 16), columns})
    strips = dict(zip(_WASTE_AGE_YEARS, pairwise(edges), strict=False))
    zones = [_zone(name, *strip) for name, strip in strips.items()]
    tipping_years = range(start.year - 13, start.year)
    yearly_t = round(sum(zone["waste_t"] for zone in zones) / len(tipping_years))
    return PROJECT.validate_python(
        {
            "id": project_id,
            "name": "Simulated closed landfill",
            "methodology": "AM0093",
            "timezone": "Asia/Kuala_Lumpur",
            "start": start,
            "parameters": {
                "site_type": "managed_anaerobic",
                "oxidising_cover": True,
                "climate": "tropical_wet",
                "captured_fraction": 0,
                "vent_option": vent_option,
                "coldest_months": [11, 12, 1],
            },
            "crediting_periods": [years_from(start, 10) | {"compliance_rate_pct": 0}],
            "baseline_campaign": {"from": campaign_start(start), "months": CAMPAIGN_MONTHS},
            "zones": zones,
            "wells": [well for name, strip in strips.items() for well in _wells(name, *strip)],
            "instruments": _instruments(start),
            "electricity": {"ef_tco2_mwh": 0.585, "losses_pct": 7},
            "declarations": {
                "closed": True,
                "gas_collection": False,
                "leachate_recirculation": False,
                "baseline_scenario": "LFG2",
                "additional": True,
            },
            "eligibility": _eligibility(start),
            "waste": [{"year": year, "tonnes": yearly_t} for year in tipping_years],
            "estimate": {
                "years": 10,
                "composition_pct": {"food": 45, "garden": 7, "paper": 16, "wood": 3, "textiles": 4},
                "electricity_kwh_year": 15_000,
                "fuel_litres_year": {"diesel": 3_600},
            },
            "report": _TEXTS,
        }
    )


def _lon_lat(column: float, row: float) -> tuple[float, float]:
    east_m, north_m = (column + row * _SLANT) * _SPACING_M, row * _SPACING_M
    lon = _CORNER_LON + east_m / (_METRES_A_DEGREE * cos(radians(_CORNER_LAT)))
    return round(lon, 7), round(_CORNER_LAT + north_m / _METRES_A_DEGREE, 7)


def _zone(name: str, west: int, east: int) -> Values:
    area_m2 = (east - west) * _ROWS * _SPACING_M**2
    corners = [(west, 0), (east, 0), (east, _ROWS), (west, _ROWS), (west, 0)]
    return {
        "zone": name,
        "area_m2": area_m2,
        "volume_m3": area_m2 * _DEPTH_M,
        "waste_t": round(area_m2 * _DEPTH_M * _WASTE_T_M3, -2),
        "waste_age_years": _WASTE_AGE_YEARS[name],
        "outline": {"coordinates": [[_lon_lat(*corner) for corner in corners]]},
    }


def _wells(zone: str, west: int, east: int) -> Iterator[Values]:
    """Numbered as they are walked: up one column and down the next. Every eleventh is an old vent."""
    random = Random(zone)
    walk = ((c, r) for c in range(west, east) for r in range(_ROWS)[:: -1 if c % 2 else 1])
    for number, (column, row) in enumerate(walk, start=1):
        lon, lat = _lon_lat(column + random.uniform(0.44, 0.56), row + random.uniform(0.44, 0.56))
        phase = "both" if number % 11 == 1 else "project"
        yield {
            "well": f"{zone}{number:03}",
            "zone": zone,
            "diameter_m": 0.15,
            "lat": lat,
            "lon": lon,
            "phase": phase,
        }


def _instruments(start: date) -> list[Values]:
    first = campaign_start(start)
    throughout = [years_from(add_months(first, 12 * year), 4) for year in (0, 4, 8)]
    # One certificate comes a month late, so that the demo shows what that costs.
    late = [
        throughout[0] | {"to": add_months(start, 6) - timedelta(days=1)},
        years_from(add_months(start, 7), 10),
    ]
    return [
        instrument("ANEMO-1", "flow_meter", "Hot-wire anemometer", 5, *throughout),
        instrument("GAS-1", "gas_analyser", "Infrared gas analyser", 3, *throughout),
        instrument("FLOW-1", "flow_meter", "Flux box flow meter", 4, *throughout),
        instrument("FID-1", "gas_analyser", "Flame ionisation analyser", 10, *late),
    ]


def _eligibility(start: date) -> Values:
    return {
        "alternatives": [
            {"scenario": "LFG1", "excluded": "Aeration costs money and, without credits, earns none."},
            {"scenario": "LFG2", "emissions_tco2e_year": 38_000},
            {
                "scenario": "LFG3",
                "excluded": "The gas is too lean and too little to pay for an engine or a flare.",
            },
            {"scenario": "LFG4", "excluded": "There is no market for what mining would recover."},
        ],
        "barriers": [
            {
                "kind": "prevailing_practice",
                "description": "No closed landfill in the simulated region is aerated.",
                "evidence": "A simulated survey of its closed sites.",
            }
        ],
    }
