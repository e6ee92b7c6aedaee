"""A simulated composting plant (AM0025) that takes about 120 t of market waste a day."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from random import Random

from fluxledger_cli.simulator.simulation import (
    Simulation,
    Values,
    around,
    energy_records,
    instrument,
    spans,
    years_from,
)
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.rounds import Round, RoundKind

_COMPOSITION_PCT = {"paper_textiles": 9, "garden": 12, "food": 64, "wood_straw": 4, "inert": 11}
_WINDROWS = [f"W{number}" for number in range(1, 9)]
_SUNDAY = 6

_TEXTS = {
    "description": "A simulated plant that composts market waste in turned windrows, in place of "
    "tipping it at a deep open dump. Neither the plant nor any reading is real.",
    "location": "A simulated site near Dhaka",
    "host_country": "Bangladesh",
    "participants": ["Simulated plant operator"],
    "registry": "Simulated registry",
    "registry_reference": "SIM-0025",
    "link": "https://example.org/projects/SIM-0025",
    "verification_body": "Simulated verification body",
    "additionality": "Compost sales do not cover the plant's costs.",
    "status": "The plant has run since the start date.",
    "events": "None that affected the monitoring.",
    "changes": "None to the design or to the monitoring plan.",
    "monitoring_system": "Trucks are weighed, windrows are probed weekly, and waste is sorted quarterly.",
    "qa_qc": "An outside laboratory calibrates the weighbridge and the oxygen probe.",
}


class CompostingPlant(Simulation):
    def __init__(self, project_id: str, start: date) -> None:
        certificate = years_from(start, 10)
        self.project = PROJECT.validate_python(
            {
                "id": project_id,
                "name": "Simulated composting plant",
                "methodology": "AM0025",
                "timezone": "Asia/Dhaka",
                "start": start,
                "parameters": {"site_type": "unmanaged_deep", "windrows": _WINDROWS},
                "crediting_periods": [years_from(start, 10) | {"adjustment_factor": 0}],
                "declarations": {
                    "aerobic": True,
                    "baseline_scenario": "landfill_no_capture",
                    "additional": True,
                },
                "electricity": {"ef_tco2_mwh": 0.67},
                "vehicles": {"tipper": {"fuel": "diesel", "litres_per_km": 0.32}},
                "instruments": [
                    instrument("BRIDGE-1", "scale", "Weighbridge", 1, certificate),
                    instrument("O2-1", "oxygen_probe", "Oxygen probe", 2, certificate),
                ],
                "waste": [{"year": start.year + year, "tonnes": 40_000} for year in range(10)],
                "estimate": {
                    "years": 10,
                    "composition_pct": _COMPOSITION_PCT,
                    "compost_yield": 0.2,
                    "anaerobic_share": 0.08,
                    "electricity_kwh_year": 100_000,
                    "fuel_litres_year": {"diesel": 22_000},
                    "transport_km_year": {"tipper": 25_000},
                },
                "report": _TEXTS,
            }
        )

    def schedule(self, last_day: date) -> Iterator[tuple[RoundKind, Period]]:
        quarters = list(spans(self.project.start, last_day, months=3))
        for quarter in quarters:
            yield "sorting", quarter
        # Past oxygen samples are among the records: a round for each week would bury the others.
        monday = last_day - timedelta(days=last_day.weekday())
        yield "oxygen", Period(first_day=max(monday, self.project.start), last_day=monday + timedelta(days=6))

    def _measure(self, round_: Round, random: Random) -> Iterator[Values]:
        if round_.kind != "sorting":
            return
        for stop in round_.plan.stops:
            day = stop.due_at.date() if stop.due_at else round_.period.first_day + timedelta(days=14)
            weights = {f"{name}_kg": around(random, share, 0.1) for name, share in _COMPOSITION_PCT.items()}
            yield {"kind": "composition", "sample": stop.name, "date": day, **weights}

    def _keep_records(self, month: Period, random: Random) -> Iterator[Values]:
        yield from energy_records(month, random, kwh_day=275, litres_day=60)
        yield {
            "kind": "transport",
            "date": month.last_day,
            "vehicle": "tipper",
            "trips": 5 * month.days,
            "extra_km": 14,
        }
        for day in (month.first_day + timedelta(days=n) for n in range(month.days)):
            if day.weekday() != _SUNDAY:
                yield from _weighings("delivery", day, random, loads=5, net_t=24)
                continue
            yield from _weighings("compost", day, random, loads=6, net_t=24)
            for number, windrow in enumerate(_WINDROWS * 3):
                yield {
                    "kind": "oxygen",
                    "windrow": windrow,
                    "taken_at": datetime.combine(day, time(9)) + timedelta(minutes=4 * number),
                    "o2_pct": round(min(20.5, max(3, random.gauss(14.2, 3))), 1),
                    "instrument": "O2-1",
                }


def _weighings(kind: str, day: date, random: Random, *, loads: int, net_t: float) -> Iterator[Values]:
    for load in range(loads):
        tare_t = around(random, 12, 0.03, digits=4)
        yield {
            "kind": kind,
            "taken_at": datetime.combine(day, time(6 + load, random.randrange(60))),
            "gross_t": round(tare_t + around(random, net_t, 0.1, digits=4), 2),
            "tare_t": tare_t,
            "ticket": f"{day:%y%m%d}-{load + 1}",
            "instrument": "BRIDGE-1",
        }


def for_demo(year: int) -> Simulation:
    return CompostingPlant("demo-composting", date(year - 1, 1, 1))
