"""Gas that leaves through a zone's surface."""

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import rulings
from fluxledger_calculation.methodologies.am0093.points import (
    Points,
    flux_and_content,
    from_flux_box,
    mass_flux,
)
from fluxledger_calculation.methodologies.am0093.surveys import Measured, Survey, nothing_counted
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.bounds import Bounds
from fluxledger_calculation.tools.chambers import MG_A_TONNE
from fluxledger_calculation.tools.gas import Gas
from fluxledger_schemas.readings import ChamberReading
from fluxledger_schemas.sample_sizes import points_needed
from fluxledger_schemas.site import Zone
from fluxledger_schemas.trace import Place

_GAS_FLUX = Bounds("gas_flux", SYMBOLS, "normal_flux_m3_m2_s", "AM0093 eq. 22-28")
_CONTENT = Bounds("gas_content", SYMBOLS, "normal_content_t_m3", "AM0093 eq. 22-28")
_MASS_FLUX = Bounds("mass_flux", SYMBOLS, "point_flux_mg_m2_s", "Ruling: mass fluxes")
_MORE_POINTS = 20


@SYMBOLS.equation("way_t_s", "AM0093 eq. 22-28")
def zone_box_rate(area_m2: float, bound_gas_flux_m3_m2_s: float, bound_content_t_m3: float) -> float:
    """t/s, with flux and content bounded separately. AM0093 eq. 22-28."""
    return area_m2 * bound_gas_flux_m3_m2_s * bound_content_t_m3


@SYMBOLS.equation("way_t_s", "Ruling: mass fluxes")
def zone_mass_rate(area_m2: float, bound_mass_flux_mg_m2_s: float) -> float:
    """t/s."""
    return area_m2 * bound_mass_flux_mg_m2_s / MG_A_TONNE


@SYMBOLS.equation("surface_t_s", "The way that earns less, where there are two")
def zone_surface_rate(way_t_s: Values) -> float:
    """t/s, in a quarter of the project."""
    return max(way_t_s)


@SYMBOLS.equation("surface_t_s", "The way that earns less, where there are two")
def campaign_surface_rate(way_t_s: Values) -> float:
    """t/s, in a month of the baseline campaign."""
    return min(way_t_s)


def measure_surface(survey: Survey, gas: Gas, zone: Zone, points: Points) -> Measured:
    record = survey.record.at(gas=gas, zone=zone.zone)
    need = points_needed(zone.area_m2)
    fewest = need if survey.in_campaign else 2
    boxes = {name: kept for name, repeats in points.items() if (kept := list(filter(from_flux_box, repeats)))}
    weak: list[ChamberReading] = []
    if boxes == points:
        ways = [_by_flux_boxes(survey, record, gas, zone, boxes, fewest)]
    else:
        fluxes = [
            mass_flux(survey, record.at(point=name), gas, points[name], weak) for name in sorted(points)
        ]
        ways = [_by_mass_fluxes(survey, record, zone, fluxes, fewest)]
        if len(boxes) >= 2 and len(points) >= fewest and survey.run.bears(_mixed(survey, zone)):
            ways.append(_by_flux_boxes(survey, record, gas, zone, boxes, 2))
            _report_mixed(survey, zone)
    rate = record(campaign_surface_rate if survey.in_campaign else zone_surface_rate, ways)
    shortfall = f"{len(points)} of {need} points in zone {zone.zone}" if len(points) < need else ""
    return Measured(rate, len(points), need, shortfall, weak)


def _by_flux_boxes(
    survey: Survey, record: Recorder, gas: Gas, zone: Zone, boxes: Points, fewest: int
) -> float:
    pairs = [flux_and_content(survey, record.at(point=name), gas, boxes[name]) for name in sorted(boxes)]
    fluxes, contents = [flux for flux, _ in pairs], [content for _, content in pairs]
    if len(pairs) < fewest:
        return record(nothing_counted, fluxes, fewest)
    run, cause = survey.run, _margin(survey, zone)
    flux = _GAS_FLUX.of(run, record, survey.side, fluxes, cause)
    content = _CONTENT.of(run, record, survey.side, contents, cause)
    return record(zone_box_rate, _area_m2(survey, zone), flux, content)


def _by_mass_fluxes(survey: Survey, record: Recorder, zone: Zone, fluxes: list[float], fewest: int) -> float:
    record.rule(rulings.MASS_FLUXES)
    if len(fluxes) < fewest:
        return record(nothing_counted, fluxes, fewest)
    flux = _MASS_FLUX.of(survey.run, record, survey.side, fluxes, _margin(survey, zone))
    return record(zone_mass_rate, _area_m2(survey, zone), flux)


def _area_m2(survey: Survey, zone: Zone) -> float:
    return survey.run.record.at(zone=zone.zone).given(SYMBOLS.own("area_m2", zone.area_m2))


def _margin(survey: Survey, zone: Zone) -> Cause:
    place = Place(zone=zone.zone)
    if survey.in_campaign:
        title = f"Confidence bound of zone {zone.zone}'s surface in the campaign"
        return Cause("campaign_surface_bound", title, place=place)
    title = f"Confidence bound of zone {zone.zone}'s surface"
    remedy = f"Measure {_MORE_POINTS} more points in zone {zone.zone}"
    return Cause("surface_bound", title, remedy, _MORE_POINTS, place=place)


def _mixed(survey: Survey, zone: Zone) -> Cause:
    title, place = f"Mixed surface methods in zone {zone.zone}", Place(zone=zone.zone)
    if survey.in_campaign:
        return Cause("mixed_surface_methods", f"{title}, in the campaign", place=place)
    return Cause("mixed_surface_methods", title, f"Measure all of zone {zone.zone} one way", place=place)


def _report_mixed(survey: Survey, zone: Zone) -> None:
    """The message names no quarter, so that a zone is listed once."""
    when = "the baseline campaign" if survey.in_campaign else "the period"
    survey.run.findings.add(
        "mixed_surface_methods",
        "warning",
        f"In {when}, zone {zone.zone} was measured both with flux boxes and in other ways. It was worked out "
        "both ways, and the one that earns less was taken. Measure a zone one way.",
        cause=_mixed(survey, zone),
        zone=zone.zone,
    )
