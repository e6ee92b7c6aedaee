"""Sampling plans. A verifier redraws them from their seeds, so nothing here may change what a seed gives."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from itertools import groupby
from math import ceil, fsum, sqrt
from operator import attrgetter
from typing import NamedTuple, cast

import numpy as np
import shapely

from fluxledger_calculation.accounting.findings import counted
from fluxledger_calculation.methodologies.am0093 import steps
from fluxledger_calculation.methodologies.am0093.protocol import NOON, READINGS_A_HALF_DAY
from fluxledger_calculation.methodologies.am0093.surveys import required, wells_of
from fluxledger_calculation.tools.draws import Draws
from fluxledger_calculation.tools.ground import TIGHTENING, Ground, Positions, WellIndex, grid_within, mapped
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.rounds import Need, Plan, RoundKind, Stop
from fluxledger_schemas.sample_sizes import cores_needed, points_needed, wells_needed
from fluxledger_schemas.site import Well, Zone

_BOTH_HALVES = [
    Need(code="morning", count=READINGS_A_HALF_DAY, before_hour=NOON),
    Need(code="evening", count=READINGS_A_HALF_DAY, from_hour=NOON),
]
_ONCE = [Need(count=1)]
_CLEAR_OF_WELLS_M = 3.0
_MOST_STOPS = 20_000
#: A zone has a reserve point for this many planned ones, and `_FEWEST_RESERVES` at least.
_POINTS_A_RESERVE = 4
_FEWEST_RESERVES = 3
#: With no I, L, O or 0 and 1, which are misread on a label.
_TAG_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


class _Reserves(NamedTuple):
    """They have draws of their own, so that a seed gives the stops that it gave before there were any."""

    stops: list[Stop]
    explanation: str


def systematic_sample(population: int, size: int, draws: Draws) -> list[int]:
    """Indexes at an even step of population / size, from a random start. Each is equally likely."""
    start = draws.below(population)
    return [(start + number * population) // size for number in range(size)]


def vent_plan(project: Am0093Project, _: Period, seed: int) -> Plan:
    stops, explanation = _vent_stops(project, seed, in_campaign=False)
    if not stops:
        raise BadInputError("wells: the project has none to read; list them first")
    plan = Plan(stops=stops, steps=steps.AT_VENTS, single_day_kinds=["vent"], explanation=explanation)
    return _with_reserves(plan, _reserve_wells(project, seed, stops, in_campaign=False))


def surface_plan(project: Am0093Project, _: Period, seed: int) -> Plan:
    stops, explanation = _surface_stops(project, seed, needs_n2o=project.parameters.n2o_option != 3)
    plan = Plan(stops=stops, steps=steps.AT_SURFACE, explanation=explanation)
    return _with_reserves(plan, _reserve_points(project, seed, stops))


def campaign_plan(project: Am0093Project, _: Period, seed: int) -> Plan:
    """For one month of the baseline campaign."""
    wells, of_wells = _vent_stops(project, seed, in_campaign=True)
    points, of_points = _surface_stops(project, seed, needs_n2o=False)
    plan = Plan(
        stops=wells + points,
        steps=[*steps.IN_CAMPAIGN, *(steps.AT_VENTS if wells else ()), *steps.AT_SURFACE],
        single_day_kinds=["vent"] if wells else [],
        explanation=f"{of_wells} {of_points}",
    )
    reserve_wells = _reserve_wells(project, seed, wells, in_campaign=True)
    return _with_reserves(plan, reserve_wells, _reserve_points(project, seed, points))


def cores_plan(project: Am0093Project, _: Period, seed: int) -> Plan:
    own = project.sampling.cores
    sizes = {zone.zone: max(cores_needed(zone.area_m2), 2, own.get(zone.zone, 0)) for zone in project.zones}
    stop = Stop(name="", reading_kinds=["core"], needs=_ONCE)
    stops, explanation = _grid_stops(project, seed, "C", sizes, stop)
    return Plan(
        stops=stops, steps=steps.AT_CORES, explanation=f"Four cores a hectare, or more. {explanation}"
    )


PLANS: Mapping[RoundKind, Callable[[Am0093Project, Period, int], Plan]] = {
    "vent": vent_plan,
    "surface": surface_plan,
    "campaign": campaign_plan,
    "cores": cores_plan,
}


def _with_reserves(plan: Plan, *parts: _Reserves) -> Plan:
    reserves = [stop for part in parts for stop in part.stops]
    explanation = " ".join([plan.explanation, *(part.explanation for part in parts if part.stops)])
    return plan.model_copy(update={"reserves": reserves, "explanation": explanation})


def _reserve_wells(project: Am0093Project, seed: int, stops: list[Stop], *, in_campaign: bool) -> _Reserves:
    """From the whole site, as the sample is. There are at most as many as the sample has."""
    planned = {stop.name for stop in stops}
    others = [well for well in wells_of(project, in_campaign=in_campaign) if well.well not in planned]
    drawn = Draws(seed, "reserve wells").in_turn(others, len(stops))
    return _Reserves(
        [_well_stop(well, needs_n2o=stops[0].needs_n2o) for well in drawn],
        f"Reserves: {len(drawn):,} of the other wells, in an order drawn from the seed. A well that can't be "
        "measured calls the next.",
    )


def _reserve_points(project: Am0093Project, seed: int, stops: list[Stop]) -> _Reserves:
    planned = Counter(stop.zone or "" for stop in stops)
    sizes = {zone: max(_FEWEST_RESERVES, ceil(count / _POINTS_A_RESERVE)) for zone, count in planned.items()}
    points, _ = _grid_stops(project, seed, "R", sizes, stops[0])
    reserves = []
    for zone, in_zone in groupby(points, attrgetter("zone")):
        reserves += Draws(seed, f"reserve points/{zone}").in_turn(list(in_zone), len(points))
    return _Reserves(
        reserves,
        f"Reserves: {counted(len(reserves), 'more point')}, laid out in the same way, in an order drawn from "
        "the seed. A point that can't be measured calls the next of its zone.",
    )


def _vent_stops(project: Am0093Project, seed: int, *, in_campaign: bool) -> tuple[list[Stop], str]:
    wells = wells_of(project, in_campaign=in_campaign)
    if not wells:
        return [], "No well is open."
    area_m2 = fsum(zone.area_m2 for zone in project.zones)
    size = min(len(wells), max(wells_needed(len(wells), area_m2, ceil), project.sampling.vent_wells or 0))
    sample = systematic_sample(len(wells), size, Draws(seed, "wells"))
    by_option = {1: set(range(len(wells))), 2: set(sample), 3: set()}
    vent_option = required(project.parameters.vent_option, "vent_option")
    n2o_option = 3 if in_campaign else project.parameters.n2o_option
    stops = [
        _well_stop(wells[index], needs_n2o=index in by_option[n2o_option])
        for index in sorted(by_option[vent_option] | by_option[n2o_option])
    ]
    drawn = (
        f"{size} of the {len(wells)} wells, taken in the project's order at a step of "
        f"{len(wells) / size:.2f}, from a random start at {wells[sample[0]].well}."
    )
    if len(stops) < len(wells):
        return stops, drawn
    sampled_n2o = n2o_option == 2 and size < len(wells)
    return stops, f"Every well, {len(wells)} in all." + (f" N₂O at {drawn}" if sampled_n2o else "")


def _well_stop(well: Well, *, needs_n2o: bool) -> Stop:
    return Stop(
        name=well.well,
        reading_kinds=["vent"],
        needs=_BOTH_HALVES,
        zone=well.zone,
        lat=well.lat,
        lon=well.lon,
        needs_n2o=needs_n2o,
    )


def _surface_stops(project: Am0093Project, seed: int, *, needs_n2o: bool) -> tuple[list[Stop], str]:
    own = project.sampling.surface_points
    sizes = {
        zone.zone: max(points_needed(zone.area_m2, ceil), own.get(zone.zone, 0)) for zone in project.zones
    }
    stop = Stop(name="", reading_kinds=["surface", "chamber"], needs=_ONCE, needs_n2o=needs_n2o)
    return _grid_stops(project, seed, "P", sizes, stop)


def _grid_stops(
    project: Am0093Project, seed: int, letter: str, sizes: dict[str, int], like: Stop
) -> tuple[list[Stop], str]:
    """Names end in a tag of the seed: points of two rounds that shared a name would count as repeats."""
    if not project.zones:
        raise BadInputError("zones: the project has none; list them first")
    if sum(sizes.values()) > _MOST_STOPS:
        raise BadInputError(f"zones: the plan would have more than {_MOST_STOPS:,} stops")
    tags = Draws(seed, "tag")
    tag = "".join(_TAG_LETTERS[tags.below(len(_TAG_LETTERS))] for _ in range(3))
    all_wells, by_zone = WellIndex(project.wells), defaultdict(list)
    for well in project.wells:
        by_zone[well.zone].append(well)
    stops, notes = [], []
    for zone in project.zones:
        size = sizes[zone.zone]
        places, note = _places(
            zone, by_zone[zone.zone], all_wells, size, Draws(seed, f"{letter}/{zone.zone}")
        )
        notes.append(f"Zone {zone.zone}: {counted(size, 'point')} {note}.")
        for number, (lon, lat) in enumerate(places or [(None, None)] * size, start=1):
            name = f"{zone.zone[:52]}-{letter}{number:02}-{tag}"
            stops.append(like.model_copy(update={"name": name, "zone": zone.zone, "lat": lat, "lon": lon}))
    return stops, " ".join(notes)


def _places(
    zone: Zone, own: list[Well], all_wells: WellIndex, size: int, draws: Draws
) -> tuple[list[tuple[float, float]], str]:
    place = f"zone {zone.zone}"
    if zone.outline:
        (ground, polygon), within = mapped(zone.outline, place), "its outline"
    elif own:
        ground, within = Ground(own[0].lon, own[0].lat), "the ground around its wells, as it has no outline"
        polygon = _around(ground.of_wells(own), sqrt(zone.area_m2 / len(own)) / 2)
    else:
        return [], "to be spread evenly by eye, as it has neither an outline nor wells"
    offset, spacing_m = (draws.fraction(), draws.fraction()), sqrt(polygon.area / size)
    while True:
        nodes = grid_within(polygon, spacing_m, offset, place)
        near = all_wells.near(ground, nodes, min(_CLEAR_OF_WELLS_M, spacing_m / 4))
        nodes = np.delete(nodes, near, axis=0)
        if len(nodes) >= size:
            chosen = nodes[systematic_sample(len(nodes), size, draws)]
            return ground.lon_lats(chosen), f"on a {spacing_m:.1f} m grid with a random origin, over {within}"
        spacing_m *= TIGHTENING


def _around(wells: Positions, margin_m: float) -> shapely.Polygon:
    """The convex hull of a square about each well, which has an area even if they stand in one line."""
    corners = [wells + np.array([east, north]) * margin_m for east in (-1, 1) for north in (-1, 1)]
    return cast(shapely.Polygon, shapely.MultiPoint(np.concatenate(corners)).convex_hull)
