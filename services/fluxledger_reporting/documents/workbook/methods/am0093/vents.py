"""From each reading at a vent to a survey's emission through all the wells."""

from collections import defaultdict
from typing import Any

from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, flag, records, workings
from fluxledger_reporting.documents.workbook.methods.am0093.site import (
    FRACTION,
    GAS_NAMES,
    MOLAR_MASS_G_MOL,
    MOLES_M3,
    SIDE,
    Gas,
    Survey,
    carrying,
    sample_size,
)
from fluxledger_schemas.readings import VentReading


def _content(gas: Gas) -> str:
    return f"{FRACTION[gas]} * gas_factor * dry_share * {MOLES_M3} * {MOLAR_MASS_G_MOL[gas]} * 1E-6"


_VENTS = records(
    "vents",
    "Readings at the vents, by quarter or month of the campaign, and by well.",
    "survey well taken_at velocity_m_s ch4_pct n2o_ppm gas_temp_c pressure_hpa rh_pct flow_instrument "
    "gas_instrument",
    flow_factor=flag("Calibration factor of the velocity", usual=1),
    gas_factor=flag("Calibration factor of the gas", usual=1),
    outward_m_s=("Velocity; inflow counts as zero", "MAX(0, velocity_m_s) * flow_factor"),
    dry_share="Share of the gas that is not water vapour (Buck); 1 on a wet basis",
    ch4_t_m3=("Methane in the wet gas", _content("ch4")),
    n2o_t_m3="Nitrous oxide in the wet gas",
)
_DRY_SHARE = (
    "MAX(0, 1 - IF(ISNUMBER(rh_pct), rh_pct / 100, {unmeasured}) * "
    "6.1121 * EXP((18.678 - gas_temp_c / 234.5) * gas_temp_c / (257.14 + gas_temp_c)) / pressure_hpa)"
)
_FLUXES = workings(
    "Well fluxes",
    "Each well that was read, in each quarter and month of the campaign.",
    survey="",
    gas="",
    well="",
    velocity_m_s=("V: mean outward velocity", "AVERAGE(readings.outward_m_s)"),
    content_t_m3="MC: mean gas content",
    flux_t_m2_s=Formula("well_flux(mean_velocity_m_s=velocity_m_s)"),
    area_m2="A: the pipe's cross-section",
)
_TOTALS = workings(
    "Vent totals",
    "The emission through all the wells, in each quarter and month of the campaign.",
    survey="",
    gas="",
    side=SIDE,
    wells=("N: wells", "COUNT(every.area_m2)"),
    read=("n: wells that were read", "COUNT(sample.flux_t_m2_s)"),
    needed=("Wells needed (eq. 15)", "wells"),
    short=flag("1 if too few were read", "IF(read < needed, 1, 0)"),
    area_m2=("Cross-section of all N wells", "SUM(every.area_m2)"),
    read_t_s=("Through those read (eq. 14)", "SUMPRODUCT(sample.flux_t_m2_s * sample.area_m2)"),
    mean_t_m2_s="μ: mean flux, weighted by area (eq. 17-20)",
    spread_t_m2_s="σ: spread, for a sample of n from N",
    t="Student's t, two-sided 95%",
    bound_t_m2_s="95% bound of the flux",
    rate_t_s="Emission through the vents. Under option 1, a quarter's unread wells take its highest flux",
)
_SAMPLE_NEEDED = Formula(f"MIN(wells, MAX(30, {sample_size('SUM(zones.area_m2)')}))")
_OF_A_SAMPLE = {
    "mean_t_m2_s": Formula("read_t_s / SUM(sample.area_m2)"),
    "spread_t_m2_s": Formula(
        "SQRT((wells - read) / (wells - 1)) * "
        "SQRT(SUMPRODUCT((sample.flux_t_m2_s - mean_t_m2_s)**2) / (read - 1))"
    ),
    "t": Formula("TINV(0.05, read - 1)"),
    "bound_t_m2_s": Formula("MAX(0, mean_t_m2_s + side * t * spread_t_m2_s / SQRT(read))"),
}


def add_vents(survey: Survey) -> dict[Gas, Row]:
    """By gas, the survey's row of totals."""
    by_well = _add_readings(survey)
    return {gas: _add_total(survey, gas, _add_fluxes(survey, gas, by_well)) for gas in survey.options}


def _add_readings(survey: Survey) -> dict[str, list[Row]]:
    wet = survey.site.project.parameters.gas_basis == "wet"
    # Unmeasured, the gas is saturated in the campaign and dry in the project: the sides that earn less.
    dry_share = 1 if wet else Formula(_DRY_SHARE.format(unmeasured=int(survey.in_campaign)))
    n2o = Formula(_content("n2o")) if "n2o" in survey.options else None
    wells, by_well = survey.wells, defaultdict(list)
    counting = (taken for taken in survey.taken(VentReading) if taken.reading.well in wells)
    for taken in sorted(
        counting, key=lambda one: (wells[one.reading.well].number, one.reading.n2o_ppm is None)
    ):
        reading = taken.reading
        row = survey.site.book.add_reading(
            _VENTS,
            taken,
            survey=survey.name,
            flow_factor=survey.factor(taken, "flow_instrument"),
            gas_factor=survey.factor(taken, "gas_instrument"),
            dry_share=dry_share,
            n2o_t_m3=None if reading.n2o_ppm is None else n2o,
        )
        by_well[reading.well].append(row)
    return by_well


def _add_fluxes(survey: Survey, gas: Gas, by_well: dict[str, list[Row]]) -> list[Row]:
    return [
        survey.site.book.add(
            _FLUXES,
            survey=survey.name,
            gas=GAS_NAMES[gas],
            well=well,
            readings=readings,
            content_t_m3=Formula(f"AVERAGE(readings.{gas}_t_m3)"),
            area_m2=survey.site.wells[well]["area_m2"],
        )
        for well, rows in by_well.items()
        if (readings := carrying(gas, rows, "n2o_ppm"))
    ]


def _add_total(survey: Survey, gas: Gas, sample: list[Row]) -> Row:
    every, option = list(survey.wells.values()), survey.options[gas]
    given: dict[str, Any] = {"needed": _SAMPLE_NEEDED} if option == 2 else {}
    if len(sample) == len(every) or (option == 1 and survey.in_campaign):
        rate = "read_t_s"
    elif option == 1:
        rate = "read_t_s + MAX(sample.flux_t_m2_s) * (area_m2 - SUM(sample.area_m2))"
    else:
        given |= _OF_A_SAMPLE if len(sample) >= 2 else {}
        rate = f"IF(read < {'needed' if survey.in_campaign else 2}, 0, bound_t_m2_s * area_m2)"
    return survey.site.book.add(
        _TOTALS,
        survey=survey.name,
        gas=GAS_NAMES[gas],
        side=survey.side,
        every=every,
        sample=sample,
        zones=list(survey.site.zones.values()),
        rate_t_s=Formula(rate),
        **given,
    )
