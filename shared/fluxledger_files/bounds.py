"""Values like <0.1 take the side that earns less."""

from datetime import datetime
from statistics import fmean
from typing import Any

from fluxledger_files.columns.numbers import Bound
from fluxledger_files.faults import UnreadableError
from fluxledger_files.tables import Table
from fluxledger_schemas.project import ProjectBase

_EMISSIONS = ("velocity_m_s", "ch4_pct", "n2o_ppm", "ch4_ppm", "gas_flux_m3_m2_s", "ch4_flux_mg_m2_s")
_EMITTED = dict.fromkeys((*_EMISSIONS, "n2o_flux_mg_m2_s", "wind_m_s"), True) | {"rh_pct": False}
#: By table and field, whether the higher value earns less. In a baseline campaign it is the other way round.
_HIGHER_EARNS_LESS: dict[str, dict[str, bool]] = {
    "vents": _EMITTED,
    "surface": _EMITTED,
    "chambers": _EMITTED,
    "cores": {"l0_tch4_t": False, "degradable_pct": False},
    "electricity": {"kwh": True},
    "fuel": {"litres": True},
    "deliveries": {"tonnes": False},
    "compost": {"tonnes": True},
    "composition": dict.fromkeys(("paper_textiles_kg", "garden_kg", "food_kg", "wood_straw_kg"), False)
    | {"inert_kg": True},
    "oxygen": {"o2_pct": False},
    "transport": {"trips": True, "extra_km": True},
    "methane": {"ch4_pct": False},
}


def settle_bounds(values: dict[str, Any], table: Table, project: ProjectBase | None) -> None:
    """Replaces each `Bound` by a number. Raises `UnreadableError`, with the field, where no side is safe."""
    for name, value in values.items():
        if isinstance(value, Bound):
            values[name] = _side(name, value, _takes_higher(name, values, table, project))
        elif isinstance(value, list) and any(isinstance(each, Bound) for each in value):
            # A slope rises with its late points, and falls with its early ones.
            steeper = _takes_higher(name, values, table, project)
            middle_s = fmean(elapsed for elapsed in values["elapsed_s"] if isinstance(elapsed, float))
            values[name] = [
                _side(name, each, steeper == (elapsed > middle_s)) if isinstance(each, Bound) else each
                for each, elapsed in zip(value, values["elapsed_s"], strict=True)
            ]


def _takes_higher(name: str, values: dict[str, Any], table: Table, project: ProjectBase | None) -> bool:
    if name in table.fields and table.fields[name].is_detail:
        # No side earns less. A gas over the analyser's range is at least its limit, and may have to warn.
        return False
    sides = _HIGHER_EARNS_LESS.get(table.name, {})
    if name not in sides:
        raise UnreadableError(
            "a limit like <5 will not do here, as neither side is safe; give a figure", column=name
        )
    moment = values.get("taken_at")
    is_early = project and isinstance(moment, datetime) and project.local_time(moment).date() < project.start
    return sides[name] != (sides is _EMITTED and bool(is_early))


def _side(name: str, bound: Bound, higher: bool) -> float:
    if bound.is_below:
        return bound.limit if higher else min(0.0, bound.limit)
    if higher:
        raise UnreadableError(
            f">{bound.limit:g} has no upper end, and a higher value earns less; give a figure", column=name
        )
    return bound.limit
