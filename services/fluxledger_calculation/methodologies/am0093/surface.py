"""Gas that leaves through a zone's surface."""

from functools import partial

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.equations.functions import Values
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import rulings
from fluxledger_calculation.methodologies.am0093.points import (
    Points,
    flux_and_content,
    from_flux_box,
    mass_flux,
)
from fluxledger_calculation.methodologies.am0093.surveys import (
    Measured,
    Survey,
    is_short,
    nothing_counted,
)
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.bounds import Bounds
from fluxledger_calculation.tools.gas import Gas
from fluxledger_schemas.readings import ChamberReading
from fluxledger_schemas.sample_sizes import FEWEST_FOR_A_BOUND, nearest, sample_size
from fluxledger_schemas.site import Zone
from fluxledger_schemas.trace import Place

_CONTENT = Bounds(
    "gas_content",
    SYMBOLS,
    "normal_content_t_m3",
    ("AM0093 eq. 22", "AM0093 eq. 23", "AM0093 eq. 24"),
    of="MC_{CH₄,s,i,q}",
    samples="n_{i}",
    t="t_{i}",
    bound="bound_content_t_m3",
)
_GAS_FLUX = Bounds(
    "gas_flux",
    SYMBOLS,
    "normal_flux_m3_m2_s",
    ("AM0093 eq. 25", "AM0093 eq. 26", "AM0093 eq. 27"),
    of="FL_{s,i,q}",
    samples="n_{i}",
    t="t_{i}",
    bound="bound_gas_flux_m3_m2_s",
)
_MASS_FLUX = Bounds(
    "mass_flux",
    SYMBOLS,
    "point_flux_mg_m2_s",
    ours("mass fluxes, treated like gas fluxes"),
    of="J_{s,i,q}",
    samples="n_{i}",
    t="t_{i}",
    bound="bound_mass_flux_mg_m2_s",
)
_MORE_POINTS = 20
_MG_A_TONNE = 1e9


@SYMBOLS.equation("point_sample", "AM0093 eq. 21")
def points_to_sample(area_m2: float) -> float:
    """The size of a zone's sample of points, which grows with the root of its area."""
    return sample_size(area_m2)


@SYMBOLS.equation("needed", ours("rounded to the nearest point"))
def points_needed(point_sample: float) -> float:
    """The points that a zone must have to be complete."""
    return nearest(point_sample)


@SYMBOLS.equation("surface_m3", "AM0093 eq. 28")
def surface_volume(bound_gas_flux_m3_m2_s: float, seconds: float, area_m2: float) -> float:
    """The gas that leaves a zone's surface, if the bound of its flux holds everywhere all quarter."""
    return bound_gas_flux_m3_m2_s * seconds * area_m2


@SYMBOLS.equation("way_t_s", ours("the flux boxes alone, as a rate"))
def zone_box_rate(area_m2: float, bound_gas_flux_m3_m2_s: float, bound_content_t_m3: float) -> float:
    """What a zone emits by its flux boxes, with their flux and their content bounded separately."""
    return area_m2 * bound_gas_flux_m3_m2_s * bound_content_t_m3


@SYMBOLS.equation("way_t_s", ours("the mass flux, over the zone"))
def zone_mass_rate(area_m2: float, bound_mass_flux_mg_m2_s: float) -> float:
    """What a zone emits, if the bound of its mass flux holds everywhere."""
    return area_m2 * bound_mass_flux_mg_m2_s / _MG_A_TONNE


@SYMBOLS.equation("surface_t_s", ours("of two ways, the one that earns less"))
def zone_surface_rate(way_t_s: Values) -> float:
    """In a quarter of the project, more gas earns less."""
    return max(way_t_s)


@SYMBOLS.equation("surface_t_s", ours("of two ways, the one that earns less"))
def campaign_surface_rate(way_t_s: Values) -> float:
    """In a month of the baseline campaign, less gas earns less."""
    return min(way_t_s)


def measure_surface(survey: Survey, gas: Gas, zone: Zone, points: Points) -> Measured:
    record, area_m2 = survey.record.at(gas=gas, zone=zone.zone), survey.area_m2(zone)
    need = survey.run.once(("points needed", zone.zone), partial(_points_needed, survey, zone))
    fewest = need if survey.in_campaign else FEWEST_FOR_A_BOUND
    shortfall = f"{len(points)} of {need} points in zone {zone.zone}" if is_short(len(points), need) else ""
    earning_less = campaign_surface_rate if survey.in_campaign else zone_surface_rate
    boxes = {name: kept for name, repeats in points.items() if (kept := list(filter(from_flux_box, repeats)))}
    weak: list[ChamberReading] = []
    if boxes != points:
        fluxes = [
            mass_flux(survey, record.at(point=name), gas, points[name], weak) for name in sorted(points)
        ]
        ways = [_by_mass_fluxes(survey, record, zone, fluxes, fewest)]
        is_mixed = len(boxes) >= FEWEST_FOR_A_BOUND and len(points) >= fewest
        if is_mixed and survey.run.bears(_mixed(survey, zone)):
            ways.append(record(zone_box_rate, area_m2, *_box_bounds(survey, record, gas, zone, boxes)))
            _report_mixed(survey, zone)
    elif is_short(len(points), fewest):
        ways = [record(nothing_counted, _at_boxes(survey, record, gas, boxes)[0], fewest)]
    else:
        flux, content = _box_bounds(survey, record, gas, zone, boxes)
        rate = record(earning_less, [record(zone_box_rate, area_m2, flux, content)])
        volume = record(surface_volume, flux, survey.seconds, area_m2)
        return Measured(rate, len(points), need, shortfall, contents_t_m3=[content], volumes_m3=[volume])
    rate = record(earning_less, ways)
    return Measured(rate, len(points), need, shortfall, weak, other_t_s=[rate])


def _points_needed(survey: Survey, zone: Zone) -> int:
    record = survey.run.record.at(zone=zone.zone)
    return int(record(points_needed, record(points_to_sample, survey.area_m2(zone))))


def _at_boxes(survey: Survey, record: Recorder, gas: Gas, boxes: Points) -> tuple[Values, Values]:
    """The gas fluxes, and the contents."""
    pairs = [flux_and_content(survey, record.at(point=name), gas, boxes[name]) for name in sorted(boxes)]
    return [flux for flux, _ in pairs], [content for _, content in pairs]


def _box_bounds(survey: Survey, record: Recorder, gas: Gas, zone: Zone, boxes: Points) -> tuple[float, float]:
    fluxes, contents = _at_boxes(survey, record, gas, boxes)
    run, side, cause = survey.run, survey.side, _margin(survey, zone)
    return _GAS_FLUX.of(run, record, side, fluxes, cause), _CONTENT.of(run, record, side, contents, cause)


def _by_mass_fluxes(survey: Survey, record: Recorder, zone: Zone, fluxes: list[float], fewest: int) -> float:
    record.rule(rulings.MASS_FLUXES)
    if is_short(len(fluxes), fewest):
        return record(nothing_counted, fluxes, fewest)
    flux = _MASS_FLUX.of(survey.run, record, survey.side, fluxes, _margin(survey, zone))
    return record(zone_mass_rate, survey.area_m2(zone), flux)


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
