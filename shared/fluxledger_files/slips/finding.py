"""Which rows look like slips: by physics, by the rest of their column or their well, and by the calendar."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from statistics import median_high
from typing import Literal, NamedTuple

from fluxledger_files.rows import Record
from fluxledger_files.tables import Field, Table
from fluxledger_schemas.at_entry import FALLS, LOADS, MOST_A_DAY_T, expected_days
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.plausible import FIGURE_RANGES, RANGES, Range
from fluxledger_schemas.readings import AMOUNTS

Sign = Literal["high", "low", "zero", "fractions", "future", "before", "after"]

_RANGES = {(each.kind, each.field): each for each in (*RANGES, *FIGURE_RANGES)}
#: Fields that never differ this much within a sheet. Fluxes and gas contents do.
_STEADY = (*AMOUNTS, "gross_t", "tare_t", "extra_km", "trips", "waste_t", "volume_m3", "area_m2")
_FAR_TIMES = 200
_LEAST_MONTH_DAYS = 25
#: Records often begin a little before a project, and a bill may run to the end of the month.
_SLACK = timedelta(days=45)
_DAY = timedelta(days=1)


class Slip(NamedTuple):
    """Rows of one column that are odd in the same way."""

    field: Field
    sign: Sign
    records: list[Record]
    #: What was judged in each: the field's value, or what `range` makes of it.
    values: Sequence[float] = ()
    usual: float = 0
    range: Range | None = None
    #: Whether the column's other values are like these, so that its unit is in doubt.
    is_whole: bool = False


_Cells = list[tuple[float, Record]]


def slips_in(records: list[Record], table: Table, project: Project | None) -> Iterator[Slip]:
    kind = "chamber" if table.is_series else table.kind or f"{table.name}.*"
    for name in {name for record in records for name in record.values} & table.fields.keys():
        field = table.fields[name]
        if field.type == "number":
            yield from _in_numbers(records, field, kind, project)
        elif field.is_time and project and table.kind:
            first, last = expected_days(project, table.kind)
            # An old core is still a core, and the calculation says what follows from its age.
            yield from _in_days(records, field, first - 365 * _DAY * (table.kind == "core"), last)


def _in_numbers(records: list[Record], field: Field, kind: str, project: Project | None) -> Iterator[Slip]:
    name = field.name
    plausible = _RANGES.get((kind, name))
    if plausible and kind == "chamber":
        cells = [(value, each) for each in records if (value := _of_series(plausible, each)) is not None]
    else:
        cells = [(value, each) for each in records if type(value := each.values.get(name)) is float]
    if cells and plausible:
        if name == "tonnes" and kind in LOADS and not _are_monthly(cells):
            plausible = plausible.model_copy(update={"high": MOST_A_DAY_T})
        low, high = plausible.low, plausible.high
        if outside := [cell for cell in cells if not low <= cell[0] <= high and not plausible.holds(cell[0])]:
            cells = [cell for cell in cells if plausible.holds(cell[0])]
            yield from _beside_the_rest(field, outside, cells, plausible)
    if name in _STEADY and not (plausible and plausible.per):
        yield from _far_from_the_rest(field, cells, plausible)
    if fractions := _fractions(field, cells, plausible):
        yield fractions
    if project and kind not in LOADS:
        fallen = _fallen(field, kind, cells, plausible, project.start)
        yield from (slip for slip in fallen if not fractions or slip.sign == "zero")


def _of_series(plausible: Range, record: Record) -> float | None:
    try:
        value = plausible.value_in(record.values)
    except (TypeError, KeyError, ZeroDivisionError):
        # A bad row may hold anything, and has its own fault.
        return None
    return value if type(value) is float else None


def _are_monthly(cells: _Cells) -> bool:
    days = [day for _, record in cells if (day := _day(record.values.get("taken_at")))]
    return len(days) > 1 and median_high((b - a).days for a, b in pairwise(sorted(days))) >= _LEAST_MONTH_DAYS


def _beside_the_rest(field: Field, odd: _Cells, rest: _Cells, plausible: Range) -> Iterator[Slip]:
    middle = _middle(rest) if rest else 0
    for sign, cells in _by_sign(odd, plausible.typical):
        # The rest are in the same unit if they are nearer to these than to what is typical.
        is_whole = not rest or _times(middle, _middle(cells)) < _times(middle, plausible.typical)
        yield _slip(field, sign, cells, plausible.typical if is_whole else middle, plausible, is_whole)


def _far_from_the_rest(field: Field, cells: _Cells, plausible: Range | None) -> Iterator[Slip]:
    by_fuel: dict[object, _Cells] = defaultdict(list)
    for cell in cells:
        if cell[0] > 0:
            by_fuel[cell[1].values.get("fuel")].append(cell)
    for group in by_fuel.values():
        usual = _middle(group)
        if plausible and usual * _FAR_TIMES < plausible.typical:
            usual = plausible.typical
        far = [cell for cell in group if not usual / _FAR_TIMES < cell[0] < usual * _FAR_TIMES]
        for sign, odd in _by_sign(far, usual):
            yield _slip(field, sign, odd, usual, plausible, len(odd) == len(group))


def _fractions(field: Field, cells: _Cells, plausible: Range | None) -> Slip | None:
    """A small share is no surprise among others; it is where they are all large, or there are none."""
    # Landfill gas often has under 1% of oxygen.
    if field.symbol != "%" or field.is_detail or any(1 < value < 10 for value, _ in cells):
        return None
    small = [cell for cell in cells if 0 < cell[0] <= 1 and field.name not in cell[1].entered]
    is_whole = not any(value > 1 for value, _ in cells)
    return _slip(field, "fractions", small, 0, plausible, is_whole) if small else None


def _fallen(field: Field, kind: str, cells: _Cells, plausible: Range | None, start: date) -> Iterator[Slip]:
    fall = next((each for each in FALLS if (each.kind, each.field) == (kind, field.name)), None)
    if not fall or not cells or min(values := [value for value, _ in cells]) * fall.factor >= max(values):
        return
    # Aeration is meant to change the gas, so the project's readings are not held against the campaign's.
    wells: dict[object, _Cells] = defaultdict(list)
    for cell in cells:
        row = cell[1].values
        wells[row.get("well"), (_day(row.get("taken_at")) or start) < start].append(cell)
    for well in wells.values():
        usual = _middle(well)
        if min(value for value, _ in well) * fall.factor < usual:
            for sign, odd in _by_sign([cell for cell in well if fall.holds(cell[0], usual)], usual):
                yield _slip(field, sign, odd, usual, plausible, False)


def _in_days(records: list[Record], field: Field, first: date, last: date) -> Iterator[Slip]:
    # Tomorrow has begun somewhere.
    latest = datetime.now(UTC).date() + (_SLACK if field.name == "to" else _DAY)
    earliest, end = first - _SLACK, min(last, latest) + _SLACK
    odd: dict[Sign, list[Record]] = defaultdict(list)
    for record in records:
        if (day := _day(record.values.get(field.name))) and (day < earliest or day > latest or day > end):
            odd["future" if day > latest else "before" if day < earliest else "after"].append(record)
    return (Slip(field, sign, rows) for sign, rows in odd.items())


def _by_sign(cells: _Cells, usual: float) -> Iterator[tuple[Sign, _Cells]]:
    signs: dict[Sign, _Cells] = defaultdict(list)
    for cell in cells:
        signs["zero" if cell[0] == 0 else "high" if cell[0] > usual else "low"].append(cell)
    return iter(signs.items())


def _slip(
    field: Field, sign: Sign, cells: _Cells, usual: float, plausible: Range | None, is_whole: bool
) -> Slip:
    return Slip(
        field, sign, [each for _, each in cells], [each for each, _ in cells], usual, plausible, is_whole
    )


def _middle(cells: _Cells) -> float:
    return median_high([value for value, _ in cells])


def _times(one: float, other: float) -> float:
    return max(one / other, other / one) if one > 0 and other > 0 else float("inf")


def _day(value: object) -> date | None:
    return value.date() if isinstance(value, datetime) else value if isinstance(value, date) else None
