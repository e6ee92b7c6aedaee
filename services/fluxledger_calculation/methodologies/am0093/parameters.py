"""AM0093's tables of data and parameters, in its own order, with the values of a period."""

from collections import defaultdict
from functools import partial
from itertools import chain
from math import fsum
from operator import attrgetter
from statistics import fmean
from typing import Any

from fluxledger_calculation.accounting.periods import SECONDS_A_DAY
from fluxledger_calculation.equations.notation import PROJECT_SOURCE, Symbols
from fluxledger_calculation.methodologies.am0093.surveys import (
    AerationRun,
    Survey,
    campaign_months_of,
    quarters_of,
    wells_of,
)
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.methodologies.am0093.vents import well_area
from fluxledger_calculation.methodologies.am0093.wells import readings_by_well
from fluxledger_calculation.tools.gas import Gas
from fluxledger_calculation.tools.parameters import (
    Row,
    Value,
    electricity_used,
    figures_by_key,
    fuel_burnt,
    mean_of,
    tabulate,
    value,
)
from fluxledger_schemas.readings import ChamberReading, SurfaceReading
from fluxledger_schemas.spans import Span
from fluxledger_schemas.trace import NOT_PROVIDED, Figure

_ONCE = "Once, at the start"
_QUARTERLY = "Quarterly"
_VENT_DAY = "One day a quarter, six readings a well"
_MONTHLY = "Monthly in the campaign"
_BY_DEFAULT = "Does not apply: N₂O takes the default factor"
_BY_MASS = "Does not apply: measured as a mass flux"

#: With those that no equation has as a term in just this form.
_SYMBOLS = Symbols(
    SYMBOLS,
    organic_waste_t=("W_{organic,j,x}", "t", "Biodegradable waste tipped in a year"),
    compliance_rate_pct=("Compliance rate", "%", "National compliance with rules on flaring"),
    gas_flux_m3_m2_s=("F_{s,i,c,q}", "m³/m²/s", "Gas flux at a surface point, at normal conditions"),
    campaign_gas_flux_m3_m2_s=("F_{s,i,c,m}", "m³/m²/s", "Gas flux at a surface point, in the campaign"),
    surface_ch4_t_m3=("MC_{CH₄,s,i,c,q}", "tCH₄/m³", "Methane content at a surface point"),
    surface_n2o_t_m3=("MC_{N₂O,s,i,c,q}", "tN₂O/m³", "Nitrous oxide content at a surface point"),
    campaign_surface_ch4_t_m3=("MC_{CH₄,s,i,c,m}", "tCH₄/m³", "Methane at a surface point, in the campaign"),
    surface_temp_c=("T_{s}", "°C", "Temperature of the gas at the surface"),
    surface_pressure_hpa=("P_{s}", "hPa", "Pressure of the gas at the surface"),
    velocity_m_s=("V_{v,k,q}", "m/s", "Velocity of the gas in a well"),
    campaign_velocity_m_s=("V_{v,k,m}", "m/s", "Velocity of the gas in a well, in the campaign"),
    vent_ch4_t_m3=("MC_{CH₄,v,k,q}", "tCH₄/m³", "Methane content in a well"),
    vent_n2o_t_m3=("MC_{N₂O,v,k,q}", "tN₂O/m³", "Nitrous oxide content in a well"),
    campaign_vent_ch4_t_m3=("MC_{CH₄,v,k,m}", "tCH₄/m³", "Methane content in a well, in the campaign"),
    mass_flux_mg_m2_s=("J_{CH₄,s,i,c}", "mg/m²/s", "Mass flux of methane at a surface point"),
    n2o_flux_mg_m2_s=("J_{N₂O,s,i,c}", "mg/m²/s", "Mass flux of nitrous oxide at a surface point"),
)
#: By the key of a figure: what it is of, its source, and the field that names its instrument.
_MEASURED = {
    "well_velocity": ("well", "Each well's mean, as used", "flow_instrument"),
    "well_content": ("well", "Each well's mean, as used", "gas_instrument"),
    "point_gas_flux": ("point", "Flux boxes: each point's mean, as used", "flow_instrument"),
    "point_content": ("point", "Flux boxes: each point's mean, as used", "gas_instrument"),
    "point_mass_flux": ("point", "Each point's mean, as used", "gas_instrument"),
}


def list_parameters(run: AerationRun) -> None:
    site = _Site(run)
    tabulate(
        run, _SYMBOLS, not_monitored=_not_monitored(run), monitored=_monitored(site), others=_others(site)
    )


def _not_monitored(run: AerationRun) -> list[Row]:
    areas, old_areas = (
        [well_area(well.diameter_m) for well in wells_of(run.project, in_campaign=in_campaign)]
        for in_campaign in (False, True)
    )
    source = "The project's wells and their diameters"
    by_well = mean_of(areas, "well", source, item="project") + mean_of(
        old_areas, "well", source, item="campaign"
    )
    for zone in run.project.zones:
        # Where a zone has too few points, no figure has cited its area yet.
        run.record.at(zone=zone.zone).given(SYMBOLS.own("area_m2", zone.area_m2))
    return [
        Row("gwp_ch4"),
        Row("gwp_n2o"),
        Row("captured_fraction"),
        Row("oxidation"),
        Row("mcf"),
        Row("k_year"),
        Row("organic_waste_t", otherwise="Does not apply: only the ex ante estimate uses it"),
        Row("n2o_t_t", otherwise="Does not apply: N₂O is measured"),
        Row("degradable_pct", _ONCE),
        Row("waste_t", _ONCE),
        Row("area_m2", _ONCE),
        Row("well_area_m2", "On installation", by_well),
        Row("vent_area_m2", _ONCE, [value(fsum(areas), source)]),
        Row("wells", _ONCE, [value(len(areas), "The project's wells")]),
    ]


def _monitored(site: "_Site") -> list[Row]:
    run = site.run
    compliance = [
        value(each.compliance_rate_pct, PROJECT_SOURCE, first_day=each.first_day, last_day=each.last_day)
        for each in run.project.crediting_periods
        if each.first_day <= run.period.last_day
    ]
    seconds = [
        value(SECONDS_A_DAY * each.span.shared_days(*site.days), "Its days within the period", **each.where)
        for each in site.quarters
    ]
    return [
        Row("compliance_rate_pct", "At the start of each crediting period", compliance),
        Row("used_mwh", "Continuous; recorded at least monthly", electricity_used(run, site.figures)),
        Row("l0_tch4_t", _ONCE),
        site.row("gas_flux_m3_m2_s", "point_gas_flux"),
        site.row("campaign_gas_flux_m3_m2_s", "point_gas_flux", in_campaign=True),
        site.row("surface_ch4_t_m3", "point_content"),
        site.row("surface_n2o_t_m3", "point_content", "n2o"),
        site.row("campaign_surface_ch4_t_m3", "point_content", in_campaign=True),
        Row("surface_temp_c", _QUARTERLY, site.as_read("point", "gas_temp_c"), site.why_none("point")),
        Row(
            "surface_pressure_hpa", _QUARTERLY, site.as_read("point", "pressure_hpa"), site.why_none("point")
        ),
        site.row("velocity_m_s", "well_velocity"),
        site.row("campaign_velocity_m_s", "well_velocity", in_campaign=True),
        site.row("vent_ch4_t_m3", "well_content"),
        site.row("vent_n2o_t_m3", "well_content", "n2o"),
        site.row("campaign_vent_ch4_t_m3", "well_content", in_campaign=True),
        Row("temp_c", "Continuous", site.as_read("well", "gas_temp_c")),
        Row("pressure_hpa", "Continuous", site.as_read("well", "pressure_hpa")),
        Row("seconds", _QUARTERLY, seconds),
    ]


def _others(site: "_Site") -> list[Row]:
    fuel = fuel_burnt(site.run, [Span(*site.days)], SYMBOLS["litres"]) or [value(NOT_PROVIDED, "")]
    surface = [one for survey in site.surveys for one in site.at_surface[survey.name]]
    boxes = [one for one in surface if isinstance(one, SurfaceReading) and one.gas_flux_m3_m2_s is not None]
    chambers = [one for one in surface if isinstance(one, ChamberReading)]
    ends = [one.ch4_ppm[-1] for one in chambers]
    at_vents = partial(site.column, "well", site.surveys)
    n2o = _numbers(at_vents("n2o_ppm")) if site.run.project.parameters.n2o_option != 3 else []
    analysers = set(at_vents("gas_instrument"))

    def overall(amounts: list[float], equipment: set[str | None], source: str = "As read") -> list[Value]:
        return mean_of(amounts, "reading", source, equipment, item="all")

    in_boxes, in_chambers = ({one.gas_instrument for one in way} for way in (boxes, chambers))
    return [
        Row("litres", "At each use", fuel),
        Row("mass_flux_mg_m2_s", _QUARTERLY, site.used("point_mass_flux", "ch4", site.surveys)),
        Row("n2o_flux_mg_m2_s", _QUARTERLY, site.used("point_mass_flux", "n2o", site.quarters)),
        Row("ch4_pct", _VENT_DAY, overall(at_vents("ch4_pct"), analysers)),
        Row("n2o_ppm", _VENT_DAY, overall(n2o, analysers)),
        Row("box_ch4_pct", _QUARTERLY, overall(_numbers([one.ch4_pct for one in boxes]), in_boxes)),
        Row("ppm", _QUARTERLY, overall(ends, in_chambers, "Methane at the end of each series")),
    ]


class _Site:
    """What was measured at the wells and points, by month of the campaign and by quarter."""

    def __init__(self, run: AerationRun) -> None:
        self.run, self.figures = run, figures_by_key(run)
        #: By key and gas, and then by survey.
        self._by_survey: dict[tuple[str, str | None], dict[str | None, list[Figure]]] = defaultdict(dict)
        for key in _MEASURED:
            for figure in self.figures[key]:
                place = figure.place
                self._by_survey[key, place.gas].setdefault(place.month or place.quarter, []).append(figure)
        self.days = run.period.first_day, run.period.last_day
        self.months, self.quarters = campaign_months_of(run), quarters_of(run)
        self.surveys = self.months + self.quarters
        self.at_surface: dict[str, list[SurfaceReading | ChamberReading]] = {
            survey.name: [
                *(one.reading for one in survey.taken(SurfaceReading)),
                *(one.reading for one in survey.taken(ChamberReading)),
            ]
            for survey in self.surveys
        }

    def column(self, of: str, surveys: list[Survey], field: str, gas: Gas = "ch4") -> list[Any]:
        """One field of these surveys' readings, at the wells or at the points."""
        get = attrgetter(field)
        if of == "point":
            return [get(one) for survey in surveys for one in self.at_surface[survey.name]]
        wells = [at for survey in surveys for at in readings_by_well(survey, gas).values()]
        return list(chain.from_iterable(map(get, wells)))

    def _is_read(self, of: str, survey: Survey) -> bool:
        return bool(readings_by_well(survey, "ch4") if of == "well" else self.at_surface[survey.name])

    def row(self, name: str, key: str, gas: Gas = "ch4", *, in_campaign: bool = False) -> Row:
        of = _MEASURED[key][0]
        frequency = _MONTHLY if in_campaign else _VENT_DAY if of == "well" else _QUARTERLY
        values = self.used(key, gas, self.months if in_campaign else self.quarters)
        return Row(name, frequency, values, "" if values else self.why_none(of, gas, in_campaign=in_campaign))

    def why_none(self, of: str, gas: Gas = "ch4", *, in_campaign: bool = False) -> str:
        if gas == "n2o" and self.run.project.parameters.n2o_option == 3:
            return _BY_DEFAULT
        if of == "well":
            has_wells = wells_of(self.run.project, in_campaign=in_campaign)
            return NOT_PROVIDED if has_wells else "Does not apply: there was no well then"
        by_mass = self._by_survey["point_mass_flux", gas]
        surveys = self.months if in_campaign else self.quarters
        return _BY_MASS if any(survey.name in by_mass for survey in surveys) else NOT_PROVIDED

    def used(self, key: str, gas: Gas, surveys: list[Survey]) -> list[Value]:
        """For each survey, the figures of its wells or points."""
        of, source, instrument = _MEASURED[key]
        by_survey = self._by_survey[key, gas]
        if not by_survey:
            return []
        values = []
        for survey in surveys:
            figures = by_survey.get(survey.name, [])
            if of == "well":
                equipment = self.column(of, [survey], instrument, gas)
            else:
                ids = {reading.int for figure in figures for reading in figure.readings}
                used = (one for one in self.at_surface[survey.name] if one.id.int in ids)
                equipment = list(map(attrgetter(instrument), used))
            found = mean_of([figure.value for figure in figures], of, source, equipment, **survey.where)
            values += found if self._is_read(of, survey) else [value(NOT_PROVIDED, source, **survey.where)]
        return _if_any_measured(values)

    def as_read(self, of: str, field: str) -> list[Value]:
        """For the campaign as a whole, and for each quarter."""
        source = "As read with each measurement"
        values = mean_of(_numbers(self.column(of, self.months, field)), "reading", source, item="campaign")
        for quarter in self.quarters:
            read = self.column(of, [quarter], field)
            found = mean_of(_numbers(read), "reading", source, **quarter.where)
            values += found if read else [value(NOT_PROVIDED, source, **quarter.where)]
        return _if_any_measured(values)


def _if_any_measured(values: list[Value]) -> list[Value]:
    """A survey with no readings is named among those that have some. With none at all, the row says why."""
    return values if any("spread" in each for each in values) else []


def _numbers(amounts: list[Any]) -> list[float]:
    """A chamber's series counts once, by its mean."""
    if set(map(type, amounts)) == {float}:
        return amounts
    return [fmean(each) if type(each) is list else each for each in amounts if each is not None]
