"""What every simulated project does: it has rounds that follow real plans, and keeps records between them."""

from collections.abc import Iterator
from datetime import date, timedelta
from math import exp
from random import Random
from typing import Any
from uuid import NAMESPACE_URL, UUID, uuid5

from fluxledger_calculation.engine import draw_plan
from fluxledger_schemas.base import Period
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import READING, AnyReading
from fluxledger_schemas.rounds import SEED_LIMIT, Round, RoundKind
from fluxledger_schemas.site import InstrumentType
from fluxledger_schemas.spans import add_months

Values = dict[str, Any]


class Simulation:
    """A subclass gives the project, which starts on a 1 January, and the first three methods."""

    project: Project

    def schedule(self, last_day: date) -> Iterator[tuple[RoundKind, Period]]:
        """The rounds that have begun by that day."""
        return iter(())

    def _measure(self, round_: Round, random: Random) -> Iterator[Values]:
        return iter(())

    def _keep_records(self, month: Period, random: Random) -> Iterator[Values]:
        return iter(())

    def measured(self, round_: Round) -> list[AnyReading]:
        values = self._measure(round_, Random(f"{round_.kind} {round_.period.first_day}"))
        return self._readings(round_.id, (each | {"round_id": round_.id} for each in values))

    def records(self, last_day: date) -> list[AnyReading]:
        readings = []
        for month in spans(self.project.start, last_day, months=1):
            so_far = Period(first_day=month.first_day, last_day=min(month.last_day, last_day))
            readings += self._readings(
                month.first_day, self._keep_records(so_far, Random(str(month.first_day)))
            )
        return readings

    def dossier(self, last_day: date) -> Dossier:
        """With no server: the seeds are drawn here."""
        rounds = []
        for kind, period in self.schedule(last_day):
            seed = Random(f"{kind} {period.first_day}").randrange(SEED_LIMIT)
            plan = draw_plan(self.project, kind, period, seed)
            rounds.append(
                Round(id=self.id_for(kind, period.first_day), kind=kind, period=period, seed=seed, plan=plan)
            )
        readings = [reading for round_ in rounds for reading in self.measured(round_)]
        return Dossier(project=self.project, readings=readings + self.records(last_day), rounds=rounds)

    def id_for(self, *parts: object) -> UUID:
        return uuid5(NAMESPACE_URL, "/".join(map(str, ("fluxledger:simulated", self.project.id, *parts))))

    def _readings(self, batch: object, values: Iterator[Values]) -> list[AnyReading]:
        return [
            READING.validate_python(each | {"id": self.id_for(batch, n)}) for n, each in enumerate(values)
        ]


def spans(first_day: date, last_day: date, *, months: int) -> Iterator[Period]:
    """Whole runs of so many months, up to the one that holds `last_day`."""
    while first_day <= last_day:
        following = add_months(first_day, months)
        yield Period(first_day=first_day, last_day=following - timedelta(days=1))
        first_day = following


def years_from(first_day: date, years: int) -> Values:
    """As a project file has it."""
    return {"from": first_day, "to": add_months(first_day, 12 * years) - timedelta(days=1)}


def instrument(
    name: str, type_: InstrumentType, description: str, max_error_pct: float, *certificates: Values
) -> Values:
    numbered = [
        days | {"certificate": f"Simulated {name}/{n}"} for n, days in enumerate(certificates, start=1)
    ]
    return {
        "id": name,
        "type": type_,
        "description": description,
        "max_error_pct": max_error_pct,
        "calibrations": numbered,
    }


def around(random: Random, mean: float, spread: float, digits: int = 3) -> float:
    """A log-normal draw with that mean, to so many significant digits. Gas fluxes are skewed like this."""
    return float(f"{mean * exp(random.gauss(-(spread**2) / 2, spread)):.{digits}g}")


def energy_records(month: Period, random: Random, *, kwh_day: float, litres_day: float) -> Iterator[Values]:
    kwh = round(around(random, kwh_day * month.days, 0.08))
    days = {"from": month.first_day, "to": month.last_day}
    yield {"kind": "electricity", **days, "kwh": kwh}
    yield {"kind": "invoice", **days, "item": "electricity_kwh", "quantity": kwh}
    litres = round(around(random, litres_day * month.days, 0.15))
    yield {"kind": "fuel", "date": month.last_day, "fuel": "diesel", "litres": litres}
    yield {"kind": "invoice", **days, "item": "fuel_litres", "fuel": "diesel", "quantity": litres}
