"""Values like <0.1 take the side that earns less."""

from datetime import datetime
from functools import cache
from statistics import fmean
from typing import Any

from fluxledger_files.columns.numbers import Bound
from fluxledger_files.faults import UnreadableError
from fluxledger_files.tables import Table
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings.facts import Earns, facts_of
from fluxledger_schemas.rounds import PLANNED_KINDS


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
    sides = _sides_of(table)
    if name not in sides:
        raise UnreadableError(
            "a limit like <5 will not do here, as neither side is safe; give a figure", column=name
        )
    moment = values.get("taken_at")
    is_early = project and isinstance(moment, datetime) and project.local_time(moment).date() < project.start
    # In a baseline campaign it is the other way round.
    is_baseline = is_early and (table.is_series or table.kind in PLANNED_KINDS["campaign"])
    return (sides[name] is Earns.LESS) != bool(is_baseline)


@cache
def _sides_of(table: Table) -> dict[str, Earns]:
    return facts_of(table.model, Earns)


def _side(name: str, bound: Bound, higher: bool) -> float:
    if bound.is_below:
        return bound.limit if higher else min(0.0, bound.limit)
    if higher:
        raise UnreadableError(
            f">{bound.limit:g} has no upper end, and a higher value earns less; give a figure", column=name
        )
    return bound.limit
