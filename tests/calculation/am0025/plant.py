"""A small simulated composting plant whose results can be worked out by hand."""

from datetime import date, timedelta
from math import exp
from uuid import UUID

from fluxledger_calculation import engine
from fluxledger_schemas.dossier import Dossier
from tests.calculation.shorthand import days

START = date(2025, 1, 1)
YEAR_ONE = ("2025-01-01", "2025-12-31")
YEAR_TWO = ("2026-01-01", "2026-12-31")
GWP_CH4 = 28
#: Tonnes of methane that a tonne of the plant's waste, 60% food and the rest inert, avoids in its first year.
FIRST_YEAR_TCH4_T = 0.9 * 16 / 12 * 0.77 * 0.4 * 0.5 * 0.6 * 0.15 * (1 - exp(-0.231))
DIESEL_TCO2_L = 0.84 * 43.0 * 74.1e-6

PROJECT = {
    "id": "plant",
    "name": "Simulated composting plant",
    "methodology": "AM0025",
    "timezone": "Asia/Dhaka",
    "start": START,
    "crediting_periods": [{"from": START, "to": "2031-12-31", "adjustment_factor": 0}],
    "declarations": {"aerobic": True, "baseline_scenario": "landfill_no_capture", "additional": True},
    "electricity": {"source": "none"},
    "vehicles": {"tipper": {"fuel": "diesel", "litres_per_km": 0.3}},
    "instruments": [
        {"id": "GOOD", "max_error_pct": 1, "calibrations": [{"from": "2024-01-01", "to": "2040-01-01"}]},
        {"id": "LAPSED", "max_error_pct": 2},
    ],
}


def timed(kind, day, **values):
    return {"kind": kind, "taken_at": f"{day}T10:00:00", "instrument": "GOOD", **values}


def delivery(day, tonnes=1_000, **values):
    return timed("delivery", day, tonnes=tonnes, **values)


def sorting(day, food_kg=60, garden_kg=0):
    weights = {"food_kg": food_kg, "garden_kg": garden_kg, "inert_kg": 100 - food_kg - garden_kg}
    blank = {"paper_textiles_kg": 0, "wood_straw_kg": 0}
    return {"kind": "composition", "sample": f"S{day}", "date": day, **blank, **weights}


def sortings(year=2025, food_kg=(60, 60, 60, 60)):
    return [sorting(date(year, 2 + 3 * quarter, 1), kg) for quarter, kg in enumerate(food_kg)]


def oxygen(year=2025, *, samples=520, low=0, o2_pct=15, **values):
    """Spread evenly over the year's weeks; the first `low` of them are anaerobic."""
    days = (date(year, 1, 1) + timedelta(weeks=number % 52, days=3) for number in range(samples))
    return [
        timed("oxygen", day, windrow="W1", o2_pct=5 if number < low else o2_pct, **values)
        for number, day in enumerate(days)
    ]


def dossier(readings, **project):
    numbered = [{"id": UUID(int=number), **reading} for number, reading in enumerate(readings)]
    return Dossier.model_validate({"project": PROJECT | project, "readings": numbered})


def calculate(readings, period=YEAR_ONE, **project):
    return engine.calculate(dossier(readings, **project), days(*period))
