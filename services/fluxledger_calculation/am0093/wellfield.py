"""The rules for the wells' spacing and density, and a layout that meets them."""

from collections.abc import Sequence
from math import floor, fsum, sqrt

from fluxledger_calculation.am0093.ground import Ground, covered_m2, grid_within, longest_link_m, mapped
from fluxledger_calculation.findings import counted
from fluxledger_schemas.calculations import Layout, LayoutRequest
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Condition
from fluxledger_schemas.site import Well, Zone

_SPACING_M = 40
_REACH_M = 28.3
_M3_A_WELL = 7_646
_LEAST_DEPTH_M = 10
#: Six decimals of a degree hold a position to about this, so a true 40 m grid is not failed for rounding.
_POSITION_ROUNDING_M = 0.1
_MOST_WELLS = 10_000
_TIGHTENING = 0.98


def spacing_condition(zone: Zone, wells: Sequence[Well]) -> Condition:
    """`wells` are the zone's own."""
    title = f"The wells of zone {zone.zone} form a grid of at most {_SPACING_M} m"
    if not wells:
        return Condition(
            code="well_spacing", title=title, met=False, evidence=f"Zone {zone.zone} has no well."
        )
    positions = Ground(wells[0].lon, wells[0].lat).of_wells(wells)
    link_m, reached_m2 = longest_link_m(positions), covered_m2(positions, _REACH_M)
    return Condition(
        code="well_spacing",
        title=title,
        met=link_m <= _SPACING_M + _POSITION_ROUNDING_M and reached_m2 >= zone.area_m2,
        evidence=f"In zone {zone.zone}, the longest link between wells is {link_m:,.1f} m (at most "
        f"{_SPACING_M}), and they reach {reached_m2:,.0f} m² (at least {zone.area_m2:,.0f}).",
    )


def density_condition(zones: Sequence[Zone], wells: int) -> Condition:
    volume_m3 = _volume_m3(zones)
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
    zone = Zone.model_construct(zone=request.zone, area_m2=area_m2, volume_m3=request.volume_m3 or 0.0)
    if _volume_m3([zone]) / _M3_A_WELL >= _MOST_WELLS:
        raise BadInputError(f"outline: it needs more than {_MOST_WELLS:,} wells; divide it into zones")
    west, south, east, north = polygon.bounds
    spacing_m = min(_SPACING_M, sqrt(_M3_A_WELL * polygon.area / _volume_m3([zone])))
    while spacing_m >= 1:
        centred = ((east - west) / spacing_m % 1 / 2, (north - south) / spacing_m % 1 / 2)
        positions = grid_within(polygon, spacing_m, _inset(centred), "outline")
        if len(positions) > _MOST_WELLS:
            break
        wells = [
            Well(
                well=f"{zone.zone[:58]}{n:03}",
                zone=zone.zone,
                diameter_m=request.diameter_m,
                lat=lat,
                lon=lon,
            )
            for n, (lon, lat) in enumerate(ground.lon_lats(positions), start=1)
        ]
        density = density_condition([zone], len(wells))
        if density.met and (spacing := spacing_condition(zone, wells)).met:
            return Layout(wells=wells, area_m2=area_m2, spacing_m=spacing_m, conditions=[spacing, density])
        if area_m2 > polygon.buffer(_REACH_M).area:
            raise BadInputError(f"area_m2: is {area_m2:,.0f}, but the outline holds only {polygon.area:,.0f}")
        spacing_m *= _TIGHTENING
    raise BadInputError(
        f"outline: no grid of up to {_MOST_WELLS:,} wells, 1 m or more apart, meets the rules"
    )


def _inset(offset: tuple[float, float]) -> tuple[float, float]:
    """A centred grid stays centred when moved by half a spacing, which keeps its wells off the edge."""
    east, north = (part + 0.5 if part < 0.25 else part for part in offset)
    return east, north


def _volume_m3(zones: Sequence[Zone]) -> float:
    return fsum(max(zone.volume_m3, zone.area_m2 * _LEAST_DEPTH_M) for zone in zones)
