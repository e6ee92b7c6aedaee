"""What follows once the tonnes are known: checks of protocol and plans, and a list of what was monitored."""

from collections.abc import Sequence

from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.accounting.revisions import FIELD_DAYS, ONE_PLAN_STANDS
from fluxledger_calculation.methodologies.am0093 import protocol, rulings
from fluxledger_calculation.methodologies.am0093.parameters import list_parameters
from fluxledger_calculation.methodologies.am0093.points import points_by_zone
from fluxledger_calculation.methodologies.am0093.surveys import (
    AerationRun,
    Survey,
    campaign_months_of,
    quarters_of,
)
from fluxledger_calculation.methodologies.am0093.wells import readings_by_well
from fluxledger_calculation.tools.invoices import cross_check
from fluxledger_calculation.tools.sampling import Plans
from fluxledger_schemas.readings import ChamberReading, SurfaceReading, UnmappedWellReading, VentReading
from fluxledger_schemas.spans import year_before

#: By zone and point, or by None and well, the readings taken there.
_ByPlace = dict[tuple[str | None, str], Sequence[Taken[VentReading | SurfaceReading | ChamberReading]]]


def review(run: AerationRun) -> None:
    run.record.rule(rulings.WELL_SPACING)
    unplanned = []
    surveys = (*campaign_months_of(run), *quarters_of(run))
    of_vents, of_surface = Plans(run, "vent"), Plans(run, "surface")
    for survey in surveys:
        by_well = readings_by_well(survey, "ch4")
        protocol.check_vent_days(survey, by_well)
        protocol.check_vapour(survey, by_well)
        at_wells: _ByPlace = {(None, well): at.taken for well, at in by_well.items()}
        at_points: _ByPlace = {
            (zone, point): taken
            for zone, points in points_by_zone(survey, "ch4").items()
            for point, taken in points.items()
        }
        has_vent_plan = _check_places(survey, of_vents, "well", at_wells)
        if not (_check_places(survey, of_surface, "point", at_points) and has_vent_plan):
            unplanned.append(survey.name)
    if unplanned:
        run.findings.add(
            "no_sampling_plan",
            "info",
            f"Readings of {some_of(unplanned, 4)} have no round, so they were not checked against a sampling "
            "plan. Open a round before each visit.",
        )
    for plans in (of_vents, of_surface):
        plans.check([survey.span for survey in surveys])
    Plans(run, "cores").check([year_before(run.project.start)])
    _check_unmapped_wells(run)
    protocol.check_cold_rounds(run)
    protocol.check_cores(run)
    protocol.check_electricity_intervals(run)
    cross_check(run, ("electricity_kwh", "fuel_litres"))
    if run.record.enabled:
        list_parameters(run)


def _check_places(survey: Survey, plans: Plans, place_name: str, by_place: _ByPlace) -> bool:
    """False where there are readings but no plan to check them against."""
    stops = plans.stops_for(survey.span)
    if stops is None:
        return not by_place
    planned = {(stop.zone if place_name == "point" else None, stop.name) for stop in stops}
    strays = [place for place in by_place if place not in planned]
    if strays:
        lacks = "the plan that stands does not have" if ONE_PLAN_STANDS.in_force else "no plan has"
        survey.run.findings.add(
            "unplanned_reading",
            "warning",
            f"In {survey.name}, {lacks} the {place_name} "
            f"{some_of(sorted({name for _, name in strays}))}. The readings count; tell the verifier why "
            "they were taken.",
            readings=[one.reading.id for place in strays for one in by_place[place]],
            **survey.where,
        )
    return True


def _check_unmapped_wells(run: AerationRun) -> None:
    """Whenever it was reported: a well may have stood there for years before anyone noticed it."""
    waiting = [one for one in run.readings.taken(UnmappedWellReading) if one.reading.well is None]
    if waiting and FIELD_DAYS.in_force:
        reports = (f"{one.reading.label or 'no label'} on {one.day}" for one in waiting)
        run.findings.add(
            "unmapped_well",
            "warning",
            f"The field crew reported {counted(len(waiting), 'well')} that the project does not list "
            f"({some_of(reports, 4)}). The gas of a well that is left out is not counted, which could raise "
            "the reductions. Accept or reject each report (in a project folder: list the well, and name it "
            "in the report's `well`).",
            readings=[one.reading.id for one in waiting],
        )
