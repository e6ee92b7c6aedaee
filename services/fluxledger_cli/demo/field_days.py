"""What a crew records beside its measurements: checks, the other gases, plates and a flooded well."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from random import Random

from fluxledger_cli.simulator.simulation import Simulation, Values, around
from fluxledger_schemas.readings import (
    FITTING_TYPES,
    AnyReading,
    CheckReading,
    CompostReading,
    DeliveryReading,
    UnmeasuredReading,
    VentReading,
)
from fluxledger_schemas.rounds import Round

#: By instrument, the unit and the true value of its span gas or test weight.
_REFERENCES = {"GAS-1": ("%", 50), "FID-1": ("ppm", 500), "O2-1": ("%", 20.9), "BRIDGE-1": ("t", 20)}
_CHECKED_AT = time(5, 45)


def with_field_days(simulation: Simulation, readings: list[AnyReading]) -> list[AnyReading]:
    detailed = [
        each.model_copy(update=details) if (details := _details(simulation, each)) else each
        for each in readings
    ]
    return [*_daily_checks(simulation, readings), *detailed]


def with_a_flooded_well(
    simulation: Simulation, round_: Round, readings: list[AnyReading]
) -> list[AnyReading]:
    """In the project's first vent round, the first reserve is read in place of one planned well."""
    if (round_.kind, round_.period.first_day) != (
        "vent",
        simulation.project.start,
    ) or not round_.plan.reserves:
        return readings
    flooded, reserve = round_.plan.stops[-1].name, round_.plan.reserves[0].name
    visits = {each.id: each for each in readings if isinstance(each, VentReading) and each.well == flooded}
    report = UnmeasuredReading(
        id=simulation.id_for("flooded"),
        round_id=round_.id,
        taken_at=min(each.taken_at for each in visits.values()) - timedelta(minutes=2),
        instead_of="vent",
        well=flooded,
        cause="flooded",
        note="Simulated: water stands in the pipe after the rains.",
    )
    return [
        report,
        *(each.model_copy(update={"well": reserve}) if each.id in visits else each for each in readings),
    ]


def _details(simulation: Simulation, reading: AnyReading) -> Values:
    if isinstance(reading, DeliveryReading | CompostReading):
        return {"plate": f"SIM 10{reading.taken_at.hour % 6}"}
    if not isinstance(reading, VentReading) or not reading.well.startswith("A"):
        return {}
    # The youngest zone is the one that is watched for fire.
    random, aerated = Random(reading.id.int), reading.day(simulation.project) >= simulation.project.start
    return {
        "o2_pct": around(random, 11 if aerated else 1.5, 0.1, digits=2),
        "co2_pct": around(random, 9 if aerated else 30, 0.1, digits=2),
        "co_ppm": round(random.uniform(4, 30)),
        "h2s_ppm": round(random.uniform(0, 5)),
    }


def _daily_checks(simulation: Simulation, readings: list[AnyReading]) -> Iterator[CheckReading]:
    """One on each day that an instrument is used. All pass."""
    uses = {
        (reading.day(simulation.project), name)
        for reading in readings
        for column in FITTING_TYPES.get(reading.kind, ())
        if (name := getattr(reading, column)) in _REFERENCES
    }
    for day, name in sorted(uses):
        unit, true_value = _REFERENCES[name]
        yield CheckReading.model_validate(
            {
                "id": simulation.id_for("check", name, day),
                "taken_at": datetime.combine(day, _CHECKED_AT),
                "instrument": name,
                "unit": unit,
                "true_value": true_value,
                "shown": round(true_value * Random(f"{name} {day}").uniform(0.994, 1.006), 2),
                "shown_at_zero": 0,
            }
        )
