"""A whole kind of reading against the site's other data, for a slip that is in all of them."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from fluxledger_calculation.tools.plausibility.amounts import TRUCK_T
from fluxledger_calculation.tools.plausibility.columns import Column
from fluxledger_calculation.tools.plausibility.slips import amount
from fluxledger_schemas.project import ProjectBase

_FEWEST_DAYS = 80
_YEAR_DAYS = 365.25
#: The lowest, a typical and the highest amount for each tonne that a plant takes in.
_FOR_A_TONNE_DELIVERED = {
    "compost": (0.03, 0.25, 1.3),
    "electricity": (0.006, 3, 200),
    "fuel": (0.0015, 0.7, 40),
}
#: And in a year, for each tonne that lies in a landfill.
_FOR_A_TONNE_IN_PLACE = {"electricity": (0, 0.015, 1), "fuel": (0, 0.003, 0.3)}
#: A lamp's kWh, and a few litres a year.
_LEAST_A_DAY = {"electricity": 0.08, "fuel": 0.015}
#: A plant often takes far less than it planned, and may come to take twice as much.
_PLAN_TIMES = 4


def weigh_up(project: ProjectBase, columns: Mapping[str, Column]) -> None:
    """`columns` are by kind, the amount of each."""
    waste_t = sum(min(zone.waste_t, 2 * zone.volume_m3) for zone in project.zones)
    if deliveries := columns.get("delivery"):
        _against_the_plan(project, deliveries)
    delivered_t_day = _a_day(deliveries) if deliveries else None
    for kind, column in columns.items():
        if kind in _FOR_A_TONNE_DELIVERED and deliveries and delivered_t_day:
            is_blamed = _against(
                column, delivered_t_day, _FOR_A_TONNE_DELIVERED[kind], "delivered", deliveries
            )
            delivered_t_day = None if is_blamed else delivered_t_day
        elif kind in _FOR_A_TONNE_IN_PLACE and waste_t:
            _against(column, waste_t / _YEAR_DAYS, _FOR_A_TONNE_IN_PLACE[kind], "in place, a year", None)


def _a_day(column: Column) -> float | None:
    """The median of its months, so that a month that was marked or is half done counts for nothing."""
    table, rows = column.table, np.flatnonzero(column.open)
    if not len(rows) or table.days[rows[-1]] - table.days[rows[0]] < _FEWEST_DAYS:
        return None
    if table.kind == "electricity":
        return float(np.median(column.values[rows]))
    months, of_row = np.unique(table.months[rows], return_inverse=True)
    apart = np.median(np.diff(months))
    return float(np.median(np.bincount(of_row, column.values[rows])) / apart * 12 / _YEAR_DAYS)


def _against(
    column: Column,
    tonnes_a_day: float,
    limits: tuple[float, float, float],
    of: str,
    deliveries: Column | None,
) -> bool:
    """Gives whether the deliveries were marked in its place."""
    low, typical, high = limits
    ratio = (_a_day(column) or 0) / tonnes_a_day
    if not ratio or max(low, _LEAST_A_DAY.get(column.table.kind, 0) / tonnes_a_day) <= ratio <= high:
        return False
    kind, unit = column.table.kind, column.unit.removesuffix(" a day")
    sign = f"so that there is {amount(ratio, unit)} of {kind} for each tonne {of}"
    if ratio < low and kind == "compost" and deliveries and _usual(deliveries) > TRUCK_T:
        _mark_all(deliveries, np.flatnonzero(deliveries.open), ratio / typical, sign)
        return True
    _mark_all(column, np.flatnonzero(column.open), typical / ratio, sign)
    return False


def _against_the_plan(project: ProjectBase, deliveries: Column) -> None:
    days = deliveries.table.days
    for plan in project.waste:
        in_year = (days >= date(plan.year, 1, 1).toordinal()) & (days <= date(plan.year, 12, 31).toordinal())
        rows = np.flatnonzero(deliveries.open & in_year)
        if plan.tonnes and (delivered_t := deliveries.values[rows].sum()) > _PLAN_TIMES * plan.tonnes:
            sign = f"so that {plan.year} has {delivered_t:,.0f} t against a plan of {plan.tonnes:,.0f} t"
            share_of_year = min(1, (days[rows[-1]] - days[rows[0]] + 31) / _YEAR_DAYS)
            _mark_all(deliveries, rows, plan.tonnes * share_of_year / delivered_t, sign)


def _usual(column: Column) -> float:
    return float(np.median(column.values[column.open]))


def _mark_all(column: Column, rows: np.ndarray, factor: float, sign: str) -> None:
    rows = rows[column.values[rows] > 0]
    value = float(np.median(column.values[rows]))
    column.mark(rows, value, value * factor, sign)
