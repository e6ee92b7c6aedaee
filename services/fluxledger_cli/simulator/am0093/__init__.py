"""A simulated aerated landfill (AM0093). Each zone measures its surface in another of the three ways."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from math import exp
from random import Random

from fluxledger_cli.simulator.am0093.site import CAMPAIGN_MONTHS, campaign_start, landfill_project
from fluxledger_cli.simulator.simulation import Simulation, Values, around, energy_records, spans
from fluxledger_schemas.base import Period
from fluxledger_schemas.rounds import Round, RoundKind, Stop
from fluxledger_schemas.spans import add_months

LANDFILL_ID = "demo-landfill"

_CH4_G_M3 = 640
_CHAMBER = {"volume_m3": 0.05, "area_m2": 0.25}
_SHIFTS = (time(6, 30), time(14, 30))
_SHIFT_LENGTH = timedelta(hours=4, minutes=30)
_DECAY_A_YEAR = 0.09


class AeratedLandfill(Simulation):
    def __init__(self, project_id: str, start: date, *, wells: int = 160, vent_option: int = 2) -> None:
        self.project = landfill_project(project_id, start, wells, vent_option)

    def schedule(self, last_day: date) -> Iterator[tuple[RoundKind, Period]]:
        start = self.project.start
        first = campaign_start(start)
        for month in spans(first, add_months(first, CAMPAIGN_MONTHS - 1), months=1):
            yield "campaign", month
        yield "cores", next(spans(add_months(start, -2), start, months=1))
        for quarter in spans(start, last_day, months=3):
            yield "vent", quarter
            yield "surface", quarter

    def _measure(self, round_: Round, random: Random) -> Iterator[Values]:
        day = round_.period.first_day + timedelta(days=random.randrange(5, 20))
        stops = round_.plan.stops
        yield from self._vents([stop for stop in stops if "vent" in stop.reading_kinds], day, random)
        points = (stop for stop in stops if "surface" in stop.reading_kinds)
        for number, stop in enumerate(points):
            moment = datetime.combine(day + timedelta(days=1 + number // 40), time(7))
            yield self._surface(stop, moment + timedelta(minutes=12 * (number % 40)), random)
        for stop in (stop for stop in stops if "core" in stop.reading_kinds):
            yield {
                "kind": "core",
                "sample": stop.name,
                "zone": stop.zone,
                "date": day,
                "l0_tch4_t": around(random, 0.036, 0.09),
                "degradable_pct": around(random, 47, 0.08),
                "depth_m": 11,
                "subsample_depths_m": [2, 6, 10],
                "tube_diameter_mm": 100,
                "sample_retained": True,
            }

    def _keep_records(self, month: Period, random: Random) -> Iterator[Values]:
        return energy_records(month, random, kwh_day=42, litres_day=10)

    def _left(self, day: date) -> float:
        """The share of the first year's gas that the waste still gives."""
        return exp(-_DECAY_A_YEAR * (day - self.project.start).days / 365)

    def _vents(self, wells: list[Stop], day: date, random: Random) -> Iterator[Values]:
        aerated = day >= self.project.start
        for shift, begins in enumerate(_SHIFTS):
            for number, stop in enumerate(wells):
                # A well that vents much does so every quarter.
                strength = around(Random(stop.name), 1, 0.3)
                walked = number / len(wells)
                arrival = datetime.combine(day, begins) + _SHIFT_LENGTH * walked
                for repeat in range(3):
                    yield {
                        "kind": "vent",
                        "well": stop.name,
                        "taken_at": (arrival + timedelta(seconds=40 * repeat)).replace(microsecond=0),
                        "velocity_m_s": around(random, 0.12 if aerated else 0.2, 0.15, digits=2),
                        "ch4_pct": around(random, 2.4 * strength * self._left(day) if aerated else 36, 0.1),
                        "gas_temp_c": around(random, 44 if aerated else 37, 0.03),
                        "pressure_hpa": round(1009.5 - 1.5 * (shift + walked), 1),
                        "rh_pct": round(random.uniform(86, 98)),
                        "flow_instrument": "ANEMO-1",
                        "gas_instrument": "GAS-1",
                    }

    def _surface(self, stop: Stop, moment: datetime, random: Random) -> Values:
        aerated = moment.date() >= self.project.start
        flux_mg_m2_s = around(random, 0.04 * self._left(moment.date()) if aerated else 0.34, 0.45)
        place = {"zone": stop.zone, "point": stop.name, "taken_at": moment}
        air = {"gas_temp_c": around(random, 31, 0.04), "pressure_hpa": round(random.gauss(1008, 0.6), 1)}
        if stop.zone == "A":
            ch4_pct = around(random, 6 if aerated else 34, 0.15)
            return place | air | {
                "kind": "surface",
                "gas_flux_m3_m2_s": around(random, flux_mg_m2_s / 1_000 / (ch4_pct / 100 * _CH4_G_M3), 0),
                "ch4_pct": ch4_pct,
                "flow_instrument": "FLOW-1",
                "gas_instrument": "GAS-1",
            }  # fmt: skip
        if stop.zone == "B":
            return place | {"kind": "surface", "ch4_flux_mg_m2_s": flux_mg_m2_s, "gas_instrument": "FID-1"}
        rise_ppm_s = flux_mg_m2_s * 1_000 / _CH4_G_M3 * _CHAMBER["area_m2"] / _CHAMBER["volume_m3"]
        elapsed_s = range(0, 360, 60)
        return place | air | _CHAMBER | {
            "kind": "chamber",
            "elapsed_s": list(elapsed_s),
            "ch4_ppm": [round(4 + rise_ppm_s * seconds * random.gauss(1, 0.03), 1) for seconds in elapsed_s],
            "gas_instrument": "FID-1",
        }  # fmt: skip


def for_demo(year: int) -> Simulation:
    return AeratedLandfill(LANDFILL_ID, date(year - 1, 1, 1))
