"""The field protocol. A breach is a warning, and the reading still counts."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.periods import project_years_of
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.methodologies.am0093.cores import counted_cores
from fluxledger_calculation.methodologies.am0093.surveys import AerationRun, Survey
from fluxledger_calculation.methodologies.am0093.wells import AtWell
from fluxledger_calculation.tools.gas import dry_share
from fluxledger_calculation.tools.meters import electricity_uses
from fluxledger_schemas.readings import ChamberReading, CoreReading, SurfaceReading, VentReading
from fluxledger_schemas.spans import DAY, add_months, project_year_span

READINGS_A_HALF_DAY = 3
NOON = 12

_NARROWEST_TUBE_MM = 70
_SUBSAMPLE_EVERY_M = 5
#: Cooler gas can't be half vapour at any pressure that a reading may have, and nearly all gas is cooler.
_STEAMY_FROM_C = 50


def check_vent_days(survey: Survey, by_well: dict[str, AtWell]) -> None:
    short = [well for well, at in by_well.items() if not _has_both_halves(at.taken)]
    days = sorted({day for at in by_well.values() for day in at.day})
    faults = []
    if short:
        faults.append(f"{some_of(sorted(short))} had fewer than three readings before noon or after")
    if len(days) > 1:
        faults.append(f"the wells were read on {len(days)} days ({some_of(days, 4)})")
    if faults:
        survey.run.findings.add(
            "vent_protocol",
            "warning",
            f"In {survey.name}, {', and '.join(faults)}. The readings count. Read each well three times in "
            "the morning and three in the evening, all on one day.",
            readings=[reading for well in short for reading in by_well[well].id],
            **survey.where,
        )


def check_vapour(survey: Survey, by_well: dict[str, AtWell]) -> None:
    """Near the boiling point, the humidity leaves a vent little or no methane, and so would a °F for a °C."""
    if survey.in_campaign or survey.run.project.parameters.gas_basis == "wet":
        return
    hot = [one.reading for at in by_well.values() if max(at.gas_temp_c) > _STEAMY_FROM_C for one in at.taken]
    steamy = [r for r in hot if r.rh_pct and dry_share(r.rh_pct / 100, r.pressure_hpa, r.gas_temp_c) < 0.5]
    if steamy:
        survey.run.findings.add(
            "mostly_vapour",
            "warning",
            f"In {survey.name}, the gas at {some_of(sorted({r.well for r in steamy}))} was over half water "
            "vapour, which lowers its methane. Check that the temperatures are in °C, and look for a fire.",
            readings=[reading.id for reading in steamy],
            **survey.where,
        )


def check_cold_rounds(run: AerationRun) -> None:
    """A project year is judged once the period has reached the end of its cold months."""
    start, months = run.project.start, run.project.parameters.coldest_months
    if months is None:
        message = (
            "Whether the surface was measured in the cold was not checked. Give parameters.coldest_months."
        )
        run.findings.add("coldest_months_unknown", "info", message)
        return
    for number in project_years_of(start, run.period):
        year = project_year_span(start, number)
        days = (year.first_day + offset * DAY for offset in range(year.days))
        if max(day for day in days if day.month in months) > run.period.last_day:
            continue
        if not any(day.month in months for day in _surface_days(run, year.first_day, year.last_day)):
            run.findings.add(
                "no_cold_campaign",
                "warning",
                f"In project year {number} ({year}), the surface was not measured in any of the three "
                "coldest months. Plan one round a year in them.",
                project_year=number,
            )


def check_cores(run: AerationRun) -> None:
    """Only what was recorded of a core can be checked."""
    faulty = [(core, faults) for core in counted_cores(run) if (faults := list(_core_faults(core)))]
    if faulty:
        listed = some_of(f"{core.sample} ({', '.join(faults)})" for core, faults in faulty)
        message = f"Cores depart from the protocol: {listed}. They count; explain each to the verifier."
        run.findings.add("core_protocol", "warning", message, readings=[core.id for core, _ in faulty])
    if run.project.report.laboratory_standards is None:
        message = "The laboratory's standards are not recorded. Give report.laboratory_standards."
        run.findings.add("laboratory_standards_unknown", "info", message)


def check_electricity_intervals(run: AerationRun) -> None:
    """A record is too long if a whole calendar month passes without its meter being read."""
    period = run.period
    uses = electricity_uses(run)
    long = [
        use
        for use in uses
        if use.last_day + DAY >= add_months(use.first_day.replace(day=1), 2)
        and use.days > 31
        and use.first_day <= period.last_day
        and use.last_day >= period.first_day
    ]
    if long:
        run.findings.add(
            "electricity_interval",
            "warning",
            f"Electricity was not recorded monthly: {counted(len(long), 'record')} ran longer, such as "
            f"{long[0]}. Record it every month.",
            readings=[reading for use in long for reading in use.readings],
        )


def _has_both_halves(taken: Sequence[Taken[VentReading]]) -> bool:
    mornings = sum([one.at.hour < NOON for one in taken])
    return min(mornings, len(taken) - mornings) >= READINGS_A_HALF_DAY


def _surface_days(run: AerationRun, first_day: date, last_day: date) -> Iterator[date]:
    yield from (taken.day for taken in run.readings.taken(SurfaceReading, first_day, last_day))
    yield from (taken.day for taken in run.readings.taken(ChamberReading, first_day, last_day))


def _core_faults(core: CoreReading) -> Iterator[str]:
    if core.tube_diameter_mm is not None and core.tube_diameter_mm < _NARROWEST_TUBE_MM:
        yield f"a tube under {_NARROWEST_TUBE_MM} mm"
    if core.subsample_depths_m is not None:
        depths = sorted([0.0, *core.subsample_depths_m, core.depth_m or 0.0])
        if any(round(deeper - above, 6) > _SUBSAMPLE_EVERY_M for above, deeper in pairwise(depths)):
            yield f"over {_SUBSAMPLE_EVERY_M} m without a sub-sample"
    if core.sample_retained is False:
        yield "no sample retained"
