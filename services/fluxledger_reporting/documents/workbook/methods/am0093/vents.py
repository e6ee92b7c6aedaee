"""From each reading at a vent to a survey's emission through all the wells."""

from collections import defaultdict
from typing import NamedTuple

from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, flag, listing, records
from fluxledger_reporting.documents.workbook.methods.am0093.site import OF_GAS, STUDENT_T, Gas, Survey
from fluxledger_schemas.readings import VentReading

_CONTENT = {
    gas: Formula(f"vent_content({terms}, calibration=gas_factor, temp_c=gas_temp_c, dry_share=dry_share)")
    for gas, terms in OF_GAS.items()
}
_DRY_SHARE = "dry_share(humidity=rh_pct / 100 if ISNUMBER(rh_pct) else {unmeasured:d}, temp_c=gas_temp_c)"
_VENTS = records(
    "vents",
    "Readings at the vents, by quarter or month of the campaign, and by well.",
    "survey well taken_at velocity_m_s ch4_pct n2o_ppm gas_temp_c pressure_hpa rh_pct flow_instrument "
    "gas_instrument",
    flow_factor=flag("Calibration factor of the velocity", usual=1),
    gas_factor=flag("Calibration factor of the gas", usual=1),
    outward_m_s=Formula("outward_velocity(calibration=flow_factor)"),
    dry_share="Share of the gas that is not water vapour (Buck); 1 on a wet basis",
    ch4_t_m3=("Methane in the wet gas", _CONTENT["ch4"]),
    n2o_t_m3="Nitrous oxide in the wet gas",
)
_FLUXES = listing(
    "Well fluxes",
    "Each well that was read. In the symbols, CH₄ stands for the row's gas, and q for its quarter or month.",
    "survey gas well",
    velocity_m_s=Formula("well_velocity(outward_velocity=readings.outward_m_s)"),
    content_t_m3=Term("well_content"),
    flux_t_m2_s=Formula("well_flux(mean_velocity_m_s=velocity_m_s)"),
    area_m2=Term("well_area"),
    vented_m3=Formula("well_volume(mean_velocity_m_s=velocity_m_s, well_area_m2=area_m2)"),
)
_TOTALS = listing(
    "Vent totals",
    "Whether enough wells were read, and what a sample gives for them all, or what the unread ones take.",
    "survey gas",
    wells=(Term("finite_spread.wells"), "COUNT(every.area_m2)"),
    read=(Term("finite_spread.sampled"), "COUNT(sample.flux_t_m2_s)"),
    needed=("Wells needed: all, or a sample (AM0093 eq. 15)", "wells"),
    short=flag(Formula("is_short(counted=read)")),
    area_m2=Formula("vent_area(values=every.area_m2)"),
    mean_t_m2_s=Term("sample_flux"),
    spread_t_m2_s=Term("finite_spread"),
    t=STUDENT_T,
    bound_t_m2_s=Term("vent_flux_upper"),
    vented_t=Term("vented_gas"),
    unread_t_s="Through unread wells, which take the quarter's highest flux under option 1",
)
_SAMPLE_NEEDED = Formula("wells_needed(well_sample=wells_to_sample(area_m2=zones.area_m2))")
_UNREAD = Formula(
    "unread_rate(highest_flux_t_m2_s=highest_flux(flux_t_m2_s=sample.flux_t_m2_s), "
    "well_area_m2=area_m2 - SUM(sample.area_m2))"
)


class Vents(NamedTuple):
    """A survey's rows for one gas."""

    total: Row
    wells: list[Row]
    is_sample: bool


def add_vents(survey: Survey) -> dict[Gas, Vents]:
    by_gas = _add_readings(survey)
    return {gas: _add_wells(survey, gas, by_gas[gas]) for gas in survey.options}


def _add_readings(survey: Survey) -> dict[Gas, dict[str, list[Row]]]:
    """By gas and well. Those with N2O come first, so that they adjoin."""
    wet = survey.site.project.parameters.gas_basis == "wet"
    # Unmeasured, the gas is saturated in the campaign and dry in the project: the sides that earn less.
    dry_share = 1 if wet else Formula(_DRY_SHARE.format(unmeasured=survey.in_campaign))
    wells = survey.wells
    rows: dict[Gas, dict[str, list[Row]]] = {gas: defaultdict(list) for gas in survey.options}
    counting = (one for one in survey.taken(VentReading) if one.reading.well in wells)
    for one in sorted(
        counting, key=lambda one: (wells[one.reading.well].number, one.reading.n2o_ppm is None)
    ):
        gases = [gas for gas in rows if gas == "ch4" or one.reading.n2o_ppm is not None]
        row = survey.site.book.add_reading(
            _VENTS,
            one,
            survey=survey.name,
            flow_factor=survey.factor(one, "flow_instrument"),
            gas_factor=survey.factor(one, "gas_instrument"),
            dry_share=dry_share,
            n2o_t_m3=_CONTENT["n2o"] if "n2o" in gases else None,
        )
        for gas in gases:
            rows[gas][one.reading.well].append(row)
    return rows


def _add_wells(survey: Survey, gas: Gas, by_well: dict[str, list[Row]]) -> Vents:
    every, option = survey.wells, survey.options[gas]
    content = Formula(f"well_content(vent_content=readings.{gas}_t_m3)")
    sample = [
        survey.add(
            _FLUXES, gas, well=well, readings=rows, content_t_m3=content, area_m2=every[well]["area_m2"]
        )
        for well, rows in by_well.items()
    ]
    is_whole, given = len(sample) == len(every), {"needed": _SAMPLE_NEEDED} if option == 2 else {}
    if option == 1 and not (is_whole or survey.in_campaign):
        given["unread_t_s"] = _UNREAD
    if (is_sample := option == 2 and not is_whole) and len(sample) > 1:
        fluxes = "flux_t_m2_s=sample.flux_t_m2_s"
        given |= {
            "mean_t_m2_s": Formula(f"sample_flux({fluxes}, well_area_m2=sample.area_m2)"),
            "spread_t_m2_s": Formula(
                f"finite_spread({fluxes}, sampled=read, sample_flux_t_m2_s=mean_t_m2_s)"
            ),
            "t": Formula("student_t(read)"),
            "bound_t_m2_s": Formula(
                f"vent_flux_{survey.side}(mean=mean_t_m2_s, deviation=spread_t_m2_s, samples=read)"
            ),
            "vented_t": survey.if_complete(
                "vented_gas(bound_flux_t_m2_s=bound_t_m2_s, vent_area_m2=area_m2)"
            ),
        }
    ranges = {"every": list(every.values()), "sample": sample, "zones": list(survey.site.zones.values())}
    return Vents(survey.add(_TOTALS, gas, **ranges, **given), sample, is_sample)
