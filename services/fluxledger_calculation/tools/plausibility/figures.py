"""The project's own figures, against physics and each other."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

from fluxledger_calculation.accounting.findings import some_of
from fluxledger_calculation.tools.ground import mapped
from fluxledger_calculation.tools.plausibility.slips import FigureSlip, amount, cause_of, times
from fluxledger_schemas.edits import as_tree
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.plausible import FIGURE_RANGES, Range, Unit, likely_unit, unit_within
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.site import Zone

_Path = tuple[str, ...]

_DENSITY = Range(kind="zones", field="waste_t", label="density", unit="t/m³", low=0.25, high=1.8, typical=1)
_DEPTH = Range(kind="zones", field="volume_m3", label="depth", unit="m", low=1.8, high=80, typical=12)
_OF_A_ZONE = {"waste_t": ("waste", "t"), "volume_m3": ("volume", "m³"), "area_m2": ("area", "m²")}


class _Odd(NamedTuple):
    path: _Path
    value: float
    likely: float
    unit: Unit | None
    sign: str


def figure_slips(project: Project) -> Iterator[FigureSlip]:
    tree = as_tree(project)
    odd = [*_of_zones(project), *_against_the_others(tree, "wells", "diameter_m", "diameter", "m", 6)]
    odd += _against_the_others(tree, "waste", "tonnes", "the waste", "t", 8 if len(project.waste) > 4 else 50)
    seen = {each.path for each in odd}
    odd += [each for limits in FIGURE_RANGES for each in _out_of_range(tree, limits) if each.path not in seen]
    # All wells in inches are one slip.
    alike = defaultdict(list)
    for each in odd:
        alike[each.path[0], each.path[-1], each.unit].append(each)
    for own in alike.values():
        more = f" So it is with {some_of(_subject(each.path) for each in own[1:])}." if own[1:] else ""
        yield FigureSlip(
            values=[(each.path, each.value, each.likely) for each in own],
            sign=own[0].sign + cause_of(own[0].unit) + more,
        )


def _subject(path: _Path) -> str:
    names = {
        "zones": "Zone",
        "wells": "Well",
        "instruments": "Instrument",
        "fuels": "Fuel",
        "vehicles": "Vehicle",
    }
    if path[0] == "crediting_periods":
        return f"Crediting period {int(path[1]) + 1}"
    return f"{names.get(path[0], 'Year')} {path[1]}" if path[0] in (*names, "waste") else "The project"


def _at(tree: Any, pattern: list[str], path: _Path = ()) -> Iterator[tuple[_Path, float]]:
    if not pattern:
        yield path, tree
        return
    parts = dict(enumerate(tree)) if isinstance(tree, list) else tree
    for name, part in parts.items():
        if pattern[0] in ("*", name) and part is not None:
            yield from _at(part, pattern[1:], (*path, str(name)))


def _out_of_range(tree: dict[str, Any], limits: Range) -> Iterator[_Odd]:
    for path, value in _at(tree, [*limits.kind.split("."), limits.field]):
        # A gas is given for each litre too, and weighs a thousandth of a liquid.
        if not limits.holds(value) and not (path[1] == "natural_gas" and value < limits.low):
            unit = unit_within(path[-1], value, limits.typical, limits)
            likely = unit.converted(value) if unit else limits.typical
            side = "high" if value > likely else "low"
            sign = f"{limits.label} is {amount(value, limits.unit)}, which is too {side}"
            yield _Odd(path, value, likely, unit, f"{_subject(path)}: {sign} to be likely")


def _against_the_others(
    tree: dict[str, Any], table: str, field: str, label: str, unit: str, least_times: float
) -> Iterator[_Odd]:
    values = {path: value for path, value in _at(tree, [table, "*", field]) if value}
    of_all = median(values.values() or [0])
    ordered = sorted(values, key=lambda path: path[1]) if table == "waste" else []
    for at, path in enumerate(ordered or values if len(values) > 2 else ()):
        # A landfill grows from little, so a year is held against its neighbours, and an end may be small.
        near = [values[each] for each in ordered[max(0, at - 2) : at + 3]] if ordered else None
        usual = median(near) if near else of_all
        ratio = values[path] / usual
        if ratio > least_times or (ratio < 1 / least_times and not (ordered and at in (0, len(values) - 1))):
            cause = likely_unit(field, values[path], usual)
            sign = f"{label} is {amount(values[path], unit)}, {times(ratio)} the usual {amount(usual, unit)}"
            likely = cause.converted(values[path]) if cause else usual
            yield _Odd(path, values[path], likely, cause, f"{_subject(path)}: {sign}")


def _of_zones(project: Project) -> Iterator[_Odd]:
    """Of its area, volume and tonnes, the one that makes its density or its depth unlikely."""
    sound = [zone for zone in project.zones if _DENSITY.holds(zone.waste_t / zone.volume_m3)]
    usual_t_m3 = median([zone.waste_t / zone.volume_m3 for zone in sound] or [_DENSITY.typical])
    for zone in project.zones:
        t_m3, depth_m = zone.waste_t / zone.volume_m3, zone.volume_m3 / zone.area_m2
        dense = f"which makes its waste weigh {amount(t_m3, 't/m³')}"
        if zone.waste_t and not _DENSITY.holds(t_m3):
            if _DEPTH.holds(depth_m) or not _DEPTH.holds(zone.waste_t / usual_t_m3 / zone.area_m2):
                yield _of_zone(zone, "waste_t", usual_t_m3 * zone.volume_m3, dense)
            else:
                yield _of_zone(zone, "volume_m3", zone.waste_t / usual_t_m3, dense)
        elif (drawn_m2 := _drawn_m2(zone)) and not 1 / 3 < zone.area_m2 / drawn_m2 < 3:
            yield _of_zone(zone, "area_m2", drawn_m2, f"and its outline's {amount(drawn_m2, 'm²')}")
        elif not _DEPTH.holds(depth_m):
            deep = f"which makes its waste {amount(depth_m, 'm')} deep"
            yield _of_zone(zone, "area_m2", zone.volume_m3 / _DEPTH.typical, deep)


def _of_zone(zone: Zone, field: str, usual: float, why: str) -> _Odd:
    value, (label, symbol) = getattr(zone, field), _OF_A_ZONE[field]
    unit = likely_unit(field, value, usual)
    sign = f"Zone {zone.zone}: its {label} is {amount(value, symbol)}, {why}"
    return _Odd(("zones", zone.zone, field), value, unit.converted(value) if unit else usual, unit, sign)


def _drawn_m2(zone: Zone) -> float | None:
    try:
        return float(mapped(zone.outline, zone.zone)[1].area) if zone.outline else None
    except BadInputError:
        return None
