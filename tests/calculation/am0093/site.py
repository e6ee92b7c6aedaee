"""A small simulated landfill whose results can be worked out by hand.

Its gas is at normal conditions and its readings are all alike, so every bound equals its mean until a test
brings in some scatter.
"""

from datetime import date, timedelta
from math import exp, pi, sqrt
from statistics import mean, stdev
from uuid import UUID

from fluxledger_calculation import engine
from fluxledger_schemas.dossier import Dossier
from tests.calculation.shorthand import days

START = date(2025, 1, 1)
FIRST_QUARTER = ("2025-01-01", "2025-03-31")
FIRST_YEAR = ("2025-01-01", "2025-12-31")
DAY = "2025-02-10"
CAMPAIGN_DAYS = ("2024-09-10", "2024-10-10", "2024-11-10")

#: Student's 0.975 quantile by the number of values, as printed tables have it.
T = {2: 12.7062, 3: 4.30265, 4: 3.18245, 13: 2.17881, 14: 2.16037, 29: 2.04841, 30: 2.04523, 34: 2.03452}
CH4_T_M3 = 101_325 * 16.04 / (8.314462618 * 273.15) * 1e-6
N2O_T_M3 = CH4_T_M3 * 44.02 / 16.04
PIPE_M2 = pi * 0.1**2
AREA_M2 = 2_500
QUARTER_S = 90 * 86_400

#: 25,000 t of waste, half of it degradable, at 0.04 tCH4/t.
POTENTIAL_TCH4 = 500
YEAR_ONE_TCO2E = 0.9 * 28 * POTENTIAL_TCH4 * (1 - exp(-0.1))
QUARTER_TCO2E = YEAR_ONE_TCO2E * 90 / 365
MODELLED_TCH4 = sum(0.9 * POTENTIAL_TCH4 * exp(-0.1 * m / 12) * (1 - exp(-0.1 / 12)) for m in range(3))
#: At 0.1 m/s and 2% methane.
WELL_T_S = 0.1 * 0.02 * CH4_T_M3 * PIPE_M2
#: At 0.05 mg/m²/s.
SURFACE_T_S = 0.05e-9 * AREA_M2

ZONE = {"zone": "A", "area_m2": AREA_M2, "waste_t": 25_000, "volume_m3": 25_000, "waste_age_years": 5}


def lon_lat(east_m, north_m):
    """On the equator, where a degree is 111,319.5 m east and 110,574.3 m north."""
    return 30 + east_m / 111_319.5, north_m / 110_574.3


def well(name, east_m=0, north_m=0, **values):
    lon, lat = lon_lat(east_m, north_m)
    return {"well": name, "zone": "A", "diameter_m": 0.2, "lon": lon, "lat": lat, **values}


def grid(count, spacing_m=25, columns=2):
    return [well(f"W{n + 1}", n % columns * spacing_m, n // columns * spacing_m) for n in range(count)]


def crediting(first, last, compliance_rate_pct=0, **values):
    return {"from": first, "to": last, "compliance_rate_pct": compliance_rate_pct, **values}


PROJECT = {
    "id": "site",
    "name": "Simulated landfill",
    "methodology": "AM0093",
    "timezone": "Africa/Kampala",
    "start": START,
    "zones": [ZONE],
    "wells": grid(4),
    "parameters": {
        "site_type": "managed_anaerobic",
        "oxidising_cover": False,
        "climate": "tropical_wet",
        "captured_fraction": 0,
        "vent_option": 1,
    },
    "declarations": {
        "closed": True,
        "gas_collection": False,
        "leachate_recirculation": False,
        "baseline_scenario": "LFG2",
        "additional": True,
    },
    "baseline_campaign": {"from": "2024-09-01", "months": 3},
    "crediting_periods": [crediting(START, "2044-12-31")],
    "electricity": {"source": "none"},
    "instruments": [
        {"id": "GOOD", "max_error_pct": 1, "calibrations": [{"from": "2000-01-01", "to": "2050-01-01"}]},
        {"id": "LAPSED", "max_error_pct": 5},
        {"id": "COARSE", "max_error_pct": 10},
    ],
}
_NORMAL = {"gas_temp_c": 0, "pressure_hpa": 1_013.25}


def vent(name, day=DAY, hour=8, **values):
    read = {"velocity_m_s": 0.1, "ch4_pct": 2, "flow_instrument": "GOOD", "gas_instrument": "GOOD"}
    return {"kind": "vent", "well": name, "taken_at": f"{day}T{hour:02}:00:00", **_NORMAL, **read, **values}


def vents(names=("W1", "W2", "W3", "W4"), day=DAY, **values):
    return [vent(name, day, hour, **values) for name in names for hour in (7, 8, 9, 16, 17, 18)]


def _at(kind, point, day):
    place = {"zone": "A", "point": f"P{point}"}
    return {"kind": kind, **place, "taken_at": f"{day}T10:00:00", "gas_instrument": "GOOD"}


def flux(point, mg_m2_s=0.05, day=DAY, **values):
    return _at("surface", point, day) | {"ch4_flux_mg_m2_s": mg_m2_s} | values


def fluxes(mg_m2_s=(0.05,) * 14, day=DAY, **values):
    return [flux(point, value, day, **values) for point, value in enumerate(mg_m2_s)]


def box(point, m3_m2_s=1e-6, ch4_pct=5, day=DAY, **values):
    read = {"gas_flux_m3_m2_s": m3_m2_s, "ch4_pct": ch4_pct, "flow_instrument": "GOOD"}
    return _at("surface", point, day) | _NORMAL | read | values


def chamber(point, ppm=(2, 32, 62, 92, 122, 152), day=DAY, **values):
    """A value a minute, in a chamber 0.2 m high."""
    series = {"elapsed_s": [60 * n for n in range(len(ppm))], "ch4_ppm": list(ppm)}
    return _at("chamber", point, day) | _NORMAL | series | {"volume_m3": 0.05, "area_m2": 0.25} | values


def core(sample, l0_tch4_t=0.04, degradable_pct=50, day="2024-12-01", **values):
    tested = {"l0_tch4_t": l0_tch4_t, "degradable_pct": degradable_pct}
    return {"kind": "core", "sample": sample, "zone": "A", "date": day, **tested, **values}


def campaign(mg_m2_s=1.0, days=CAMPAIGN_DAYS, **values):
    """At 1 mg/m²/s it measures more than the model, so R is 1."""
    return [reading for day in days for reading in fluxes([mg_m2_s] * 14, day, **values)]


def quarters(years=(2025,)):
    days = [date(year, month, 10) for year in years for month in (2, 5, 8, 11)]
    return [reading for day in days for reading in (*vents(day=day), *fluxes(day=day))]


def electricity(first, last, kwh):
    return {"kind": "electricity", "from": first, "to": last, "kwh": kwh}


def fuel(day, litres, name="diesel"):
    return {"kind": "fuel", "date": day, "fuel": name, "litres": litres}


def dossier(*, at_vents=None, at_surface=None, cores=None, in_campaign=None, more=(), rounds=(), **changes):
    """Each group of readings that is not given is the usual one. Other arguments change the project."""
    readings = [
        *(vents() if at_vents is None else at_vents),
        *(fluxes() if at_surface is None else at_surface),
        *([core("C1"), core("C2")] if cores is None else cores),
        *(campaign() if in_campaign is None else in_campaign),
        *more,
    ]
    merged = {key: PROJECT[key] | changes.get(key, {}) for key in ("parameters", "declarations")}
    numbered = [{"id": UUID(int=number), **reading} for number, reading in enumerate(readings)]
    return Dossier.model_validate(
        {"project": PROJECT | changes | merged, "readings": numbered, "rounds": rounds}
    )


def starting(start, years=20):
    """The project's changes, with its cores and campaign, for another start."""
    start = date.fromisoformat(start)
    first = (start - timedelta(180)).replace(day=1)
    return {
        "start": start,
        "crediting_periods": [crediting(start, date(start.year + years, 12, 31))],
        "baseline_campaign": {"from": first, "months": 3},
        "in_campaign": campaign(days=[first + timedelta(offset) for offset in (10, 40, 70)]),
        "cores": [core(name, day=start - timedelta(30)) for name in ("C1", "C2")],
    }


def calculate(period=FIRST_QUARTER, *, credited_before_tco2e=None, **changes):
    return engine.calculate(dossier(**changes), days(*period), credited_before_tco2e=credited_before_tco2e)


def upper(values):
    return mean(values) + T[len(values)] * stdev(values) / sqrt(len(values))


def lower(values):
    return max(0, 2 * mean(values) - upper(values))


def emitted(vent_t_s=4 * WELL_T_S, surface_t_s=SURFACE_T_S, gwp=28):
    """tCO2e of one gas in the first quarter."""
    return gwp * QUARTER_S * (vent_t_s + 1.37 * surface_t_s)


def ch4(result):
    return result.project_by_source["ch4"]


def ratio(result):
    """R, as the first quarter's baseline shows it."""
    return result.baseline_tco2e / QUARTER_TCO2E
