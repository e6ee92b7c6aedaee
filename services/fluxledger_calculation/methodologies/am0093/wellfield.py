"""The rules for the wells' spacing and density, and a layout that meets them."""

from collections.abc import Sequence
from math import floor, sqrt

from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.tools.ground import (
    TIGHTENING,
    Ground,
    covered_m2,
    grid_within,
    longest_link_m,
    mapped,
)
from fluxledger_schemas.calculations import Layout, LayoutRequest
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Condition
from fluxledger_schemas.site import Well

_SPACING_M = 40
_REACH_M = 28.3
_M3_A_WELL = 7_646
_LEAST_DEPTH_M = 10
#: Six decimals of a degree hold a position to about this, so a true 40 m grid is not failed for rounding.
_POSITION_ROUNDING_M = 0.1
_MOST_WELLS = 10_000
_CLOSEST_M = 2
#: A slope has more surface than its outline on a map, but not this much more.
_MOST_AREA_RATIO = 1.25


def spacing_condition(zone: str, area_m2: float, wells: Sequence[Well]) -> Condition:
    """`wells` are the zone's own."""
    title = f"The wells of zone {zone} form a grid of at most {_SPACING_M} m"
    if not wells:
        return Condition(code="well_spacing", title=title, met=False, evidence=f"Zone {zone} has no well.")
    positions = Ground(wells[0].lon, wells[0].lat).of_wells(wells)
    link_m, reached_m2 = longest_link_m(positions), covered_m2(positions, _REACH_M)
    return Condition(
        code="well_spacing",
        title=title,
        met=link_m <= _SPACING_M + _POSITION_ROUNDING_M and reached_m2 >= area_m2,
        evidence=f"In zone {zone}, the longest link between wells is {link_m:,.1f} m (at most "
        f"{_SPACING_M}), and they reach {reached_m2:,.0f} m² (at least {area_m2:,.0f}).",
    )


def reckoned_volume_m3(area_m2: float, volume_m3: float) -> float:
    """For the density of wells, a zone counts as at least 10 m deep."""
    return max(volume_m3, area_m2 * _LEAST_DEPTH_M)


def density_condition(volume_m3: float, wells: int) -> Condition:
    need = floor(volume_m3 / _M3_A_WELL) + 1
    return Condition(
        code="well_density",
        title=f"The site has more than one well for each {_M3_A_WELL:,} m³",
        met=wells >= need,
        evidence=f"The site has {counted(wells, 'well')} for {volume_m3:,.0f} m³, which needs {need:,}.",
    )


def propose_layout(request: LayoutRequest) -> Layout:
    """A square grid, centred on the outline and tightened until the real checks pass."""
    ground, polygon = mapped(request.outline, "outline")
    area_m2 = request.area_m2 or polygon.area
    volume_m3 = reckoned_volume_m3(area_m2, request.volume_m3 or 0.0)
    if volume_m3 / _M3_A_WELL >= _MOST_WELLS:
        raise BadInputError(f"outline: it needs more than {_MOST_WELLS:,} wells; divide it into zones")
    if area_m2 > _MOST_AREA_RATIO * polygon.area:
        raise BadInputError(f"area_m2: is {area_m2:,.0f}, but the outline holds only {polygon.area:,.0f} m²")
    west, south, east, north = polygon.bounds
    spacing_m = min(_SPACING_M, sqrt(_M3_A_WELL * polygon.area / volume_m3))
    while spacing_m >= _CLOSEST_M:
        offset = _centring(east - west, spacing_m), _centring(north - south, spacing_m)
        positions = grid_within(polygon, spacing_m, offset, "outline")
        if len(positions) > _MOST_WELLS:
            break
        if (density := density_condition(volume_m3, len(positions))).met:
            wells = _wells_at(ground.lon_lats(positions), request)
            if (spacing := spacing_condition(request.zone, area_m2, wells)).met:
                return Layout(
                    wells=wells, area_m2=area_m2, spacing_m=spacing_m, conditions=[spacing, density]
                )
        spacing_m *= TIGHTENING
    raise BadInputError(
        f"outline: no grid of up to {_MOST_WELLS:,} wells, {_CLOSEST_M} m or more apart, meets the rules"
    )


def _centring(length_m: float, spacing_m: float) -> float:
    """Where the first node goes, in spacings, to leave equal margins of about half a spacing."""
    spacings = length_m / spacing_m
    return (spacings - max(1, round(spacings)) + 1) / 2


def _wells_at(lon_lats: list[tuple[float, float]], request: LayoutRequest) -> list[Well]:
    zone, diameter_m = request.zone, request.diameter_m
    return [
        Well(well=f"{zone[:58]}{number:03}", zone=zone, diameter_m=diameter_m, lat=lat, lon=lon)
        for number, (lon, lat) in enumerate(lon_lats, start=1)
    ]
