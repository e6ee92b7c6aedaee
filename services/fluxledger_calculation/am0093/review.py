"""What is checked and described once the tonnes are known: the protocol, the plans, and what was monitored."""

from collections.abc import Iterable, Sequence
from uuid import UUID

from fluxledger_calculation.am0093 import protocol, rulings
from fluxledger_calculation.am0093.surveys import AerationRun, Survey, campaign_months_of, quarters_of
from fluxledger_calculation.am0093.symbols import SYMBOLS
from fluxledger_calculation.am0093.vents import readings_by_well
from fluxledger_calculation.findings import counted, some_of
from fluxledger_calculation.invoices import cross_check
from fluxledger_calculation.readings import Taken
from fluxledger_schemas.readings import ChamberReading, SurfaceReading, VentReading
from fluxledger_schemas.rounds import Round, Stop

_AtSurface = SurfaceReading | ChamberReading
_AT_VENTS = "One day a quarter, six readings a well; monthly in the baseline campaign"
_AT_SURFACE = "Every quarter; monthly in the baseline campaign"


def review(run: AerationRun) -> None:
    run.record.rule(rulings.WELL_SPACING)
    vents: list[VentReading] = []
    surface: list[_AtSurface] = []
    unplanned = []
    for survey in (*campaign_months_of(run), *quarters_of(run)):
        by_well = readings_by_well(survey, "ch4")
        protocol.check_vent_days(survey, by_well)
        at_vents = [one for taken in by_well.values() for one in taken]
        at_surface: list[Taken[_AtSurface]] = [*survey.taken(SurfaceReading), *survey.taken(ChamberReading)]
        if not all([_check_plans(survey, "vent", at_vents), _check_plans(survey, "surface", at_surface)]):
            unplanned.append(survey.name)
        vents += [taken.reading for taken in at_vents]
        surface += [taken.reading for taken in at_surface]
    if unplanned:
        run.findings.add(
            "no_sampling_plan",
            "info",
            f"Readings of {some_of(unplanned, 4)} have no round, so they were not checked against a sampling plan. "
            "Open a round before each visit.",
        )
    protocol.check_cold_rounds(run)
    protocol.check_cores(run)
    protocol.check_electricity_intervals(run)
    cross_check(run, ("electricity_kwh", "fuel_litres"))
    if run.record.enabled:
        _describe_vents(run, vents)
        _describe_surface(run, surface)


def _check_plans(survey: Survey, kind: str, readings: Sequence[Taken[VentReading | _AtSurface]]) -> bool:
    """False where there are readings but no plan to check them against."""
    rounds = [one for one in survey.run.dossier.rounds if _plans_for(one, survey, kind)]
    if not rounds:
        return not readings
    planned = {(stop.zone if kind == "surface" else None, stop.name) for stop in _stops(rounds, kind)}
    strays: dict[str, list[UUID]] = {}
    for _, _, _, reading in readings:
        place = (None, reading.well) if isinstance(reading, VentReading) else (reading.zone, reading.point)
        if place not in planned:
            strays.setdefault(place[1], []).append(reading.id)
    if strays:
        survey.run.findings.add(
            "unplanned_reading",
            "warning",
            f"In {survey.name}, no plan has the {'well' if kind == 'vent' else 'point'} {some_of(sorted(strays))}. "
            "The readings count; tell the verifier why they were taken.",
            readings=[reading for of_place in strays.values() for reading in of_place],
            **survey.where,
        )
    return True


def _plans_for(round_: Round, survey: Survey, kind: str) -> bool:
    overlaps = survey.span.shared_days(round_.period.first_day, round_.period.last_day) > 0
    return overlaps and round_.kind in (kind, "campaign")


def _stops(rounds: list[Round], kind: str) -> list[Stop]:
    return [stop for one in rounds for stop in one.plan.stops if kind in stop.reading_kinds]


def _describe_vents(run: AerationRun, readings: list[VentReading]) -> None:
    flow, gas = {one.flow_instrument for one in readings}, {one.gas_instrument for one in readings}
    for name, equipment in (("velocity_m_s", flow), ("fraction", gas), ("temp_c", ()), ("pressure_hpa", ())):
        _monitored(run, name, len(readings), "Vent readings", _AT_VENTS, equipment)


def _describe_surface(run: AerationRun, readings: list[_AtSurface]) -> None:
    boxes = [one for one in readings if isinstance(one, SurfaceReading) and one.gas_flux_m3_m2_s is not None]
    others = [one for one in readings if getattr(one, "gas_flux_m3_m2_s", None) is None]
    for name, source, equipment in (
        ("gas_flux_m3_m2_s", "Active flux box", [box.flow_instrument for box in boxes]),
        ("normal_content_t_m3", "Active flux box", [box.gas_instrument for box in boxes]),
        (
            "mass_flux_mg_m2_s",
            "Closed chambers, or mass fluxes as given",
            [one.gas_instrument for one in others],
        ),
    ):
        if equipment:
            _monitored(run, name, len(equipment), source, _AT_SURFACE, equipment)


def _monitored(
    run: AerationRun, name: str, readings: int, source: str, frequency: str, equipment: Iterable[str | None]
) -> None:
    named = sorted(filter(None, set(equipment)))
    run.record.parameter(
        name, SYMBOLS[name], counted(readings, "reading"), source, frequency=frequency, equipment=named
    )
