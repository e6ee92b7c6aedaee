"""For each kind of reading, which values are watched, and how far each may stray."""

from collections.abc import Callable, Iterator
from math import inf
from typing import Any, NamedTuple

import numpy as np

from fluxledger_calculation.tools.plausibility.amounts import compare_amounts
from fluxledger_calculation.tools.plausibility.columns import Column, Table
from fluxledger_calculation.tools.plausibility.levels import Floats
from fluxledger_calculation.tools.plausibility.patterns import Look, compare, compare_stretches
from fluxledger_schemas.plausible import COUNTED_RANGES
from fluxledger_schemas.readings import AMOUNTS, READING_MODELS
from fluxledger_schemas.readings.facts import Earns, fields_with
from fluxledger_schemas.registers import intervals_of

SORTED_KG = tuple(each.field for each in COUNTED_RANGES["composition"])


class Watch(NamedTuple):
    field: str
    #: Without any, it is an amount.
    looks: tuple[Look, ...] = ()
    higher_earns: bool = False
    doubts_zero: bool = False
    #: Where the field has no range to give them, or its values are derived.
    label: str = ""
    unit: str = ""
    derived: Callable[[Table], Floats] | None = None


def _at_wells(times: float, by: float, *, campaign_times: float = 1, **of_rounds: Any) -> tuple[Look, ...]:
    """Wells differ, and come and go with the weather; a round of them, and one well's repeats, far less."""
    return (
        Look("round", "phase", times, fewest_groups=2, fewest_readings=3, **of_rounds),
        Look("phase", "", 8 if campaign_times == 1 else 35, fewest_groups=2, campaign_times=campaign_times),
        Look("day", "round", 5, by, fewest_groups=2, fewest_readings=12),
        Look("round", "place phase", 5, by),
        Look("place", "round", 30, by),
        Look("each", "place round", 5, 4 * by),
    )


def _on_the_surface(campaign_times: float, point_times: float) -> tuple[Look, ...]:
    """A point may give a hundred times the flux of the next, or none."""
    return (
        Look("round", "zone phase", 4.5, fewest_groups=2, fewest_readings=3),
        Look("phase", "zone", 35, fewest_groups=2, fewest_readings=3, campaign_times=campaign_times),
        Look("day", "zone phase", 7, fewest_readings=5),
        Look("each", "zone phase", point_times, only_high=True),
    )


def _each(among: str, times: float, by: float = 0) -> tuple[Look, ...]:
    return (Look("each", among, times, by),)


def _all_above(lowest: float) -> tuple[Look, ...]:
    return (Look("zone", "", inf, fewest_readings=3, lowest=(lowest, lowest)),)


def _box_height_m(table: Table) -> Floats:
    return table.values("volume_m3") / table.values("area_m2")


def _box_area_m2(table: Table) -> Floats:
    """Boxes come in all sizes. An area is judged only where it, and not the volume, makes the height odd."""
    areas, heights = table.values("area_m2"), _box_height_m(table)
    off_by_area, off = np.log(np.median(areas) / areas), np.log(heights / np.median(heights))
    return np.where((np.abs(off) > 1) & (np.abs(off - off_by_area) < 0.5), areas, np.median(areas))


def _rise_ppm(table: Table, field: str) -> Floats:
    series = (
        [each for each in getattr(reading, field) or () if each is not None] for reading in table.readings
    )
    return np.array([max(each) - min(each) if each else None for each in series], np.float64)


def _kwh_a_day(table: Table) -> Floats:
    return table.values("kwh") / table.values("days")


def _metered_kwh_a_day(table: Table) -> Floats:
    """Since the meter's reading before. Intervals that contradict themselves have a finding already."""
    rates = {
        each.after.id: each.kwh / (each.after.date - each.before.date).days
        for meter in {reading.meter for reading in table.readings}
        for each in intervals_of(reading for reading in table.readings if reading.meter == meter)
        if not each.doubt
    }
    return np.array([rates.get(reading.id) for reading in table.readings], np.float64)


def _for_a_usual_sample(table: Table, field: str) -> Floats:
    """Samples differ in size, so a weight is scaled by how the sample's other weights compare with theirs."""
    weights = np.array([table.values(name) for name in SORTED_KG])
    usual = np.median(weights, axis=1, keepdims=True)
    scales = np.where(weights * usual > 0, weights, 1) / np.where(weights * usual > 0, usual, 1)
    return np.asarray(table.values(field) / np.median(scales, axis=0))


def _sorted(field: str) -> Watch:
    is_main = field in ("food_kg", "inert_kg")
    looks = _each("", 4 if is_main else 6, by=3) + _all_above(0.15 if is_main else 0.04)
    return Watch(
        field, looks, field == "food_kg", is_main, derived=lambda table: _for_a_usual_sample(table, field)
    )


def _in_a_box(field: str, gas: str, campaign_times: float) -> Watch:
    looks = _on_the_surface(campaign_times, 400)
    return Watch(
        field, looks, label=f"the rise of {gas}", unit="ppm", derived=lambda table: _rise_ppm(table, field)
    )


_AIR = (Watch("gas_temp_c", _each("zone", 1.135), True), Watch("pressure_hpa", _each("", 1.12)))
_OF_CORES = (Look("each", "zone", 4), Look("zone", "", 7, fewest_groups=2))

#: A kind that is not named here has its amounts watched.
WATCHES: dict[str, tuple[Watch, ...]] = {
    kind: tuple(
        Watch(each.field, higher_earns=each.field in fields_with(model, Earns.MORE))
        for each in COUNTED_RANGES[kind]
        if each.field in AMOUNTS
    )
    for kind, model in READING_MODELS.items()
} | {
    "vent": (
        Watch("velocity_m_s", _at_wells(2.8, by=0.06, lowest=(0.004, 0.004)), doubts_zero=True),
        Watch("ch4_pct", _at_wells(4, by=0.5, campaign_times=10, lowest=(1, 0.08)), doubts_zero=True),
        Watch("n2o_ppm", _at_wells(6, by=5)[:1] + _at_wells(6, by=5)[2:], doubts_zero=True),
        Watch("gas_temp_c", _each("place", 1.135), True),
        _AIR[1],
    ),
    "surface": (
        Watch("gas_flux_m3_m2_s", _on_the_surface(4, 400), doubts_zero=True),
        Watch("ch4_pct", _on_the_surface(4, 7), doubts_zero=True),
        Watch("n2o_ppm", _on_the_surface(1, 400)),
        Watch("ch4_flux_mg_m2_s", _on_the_surface(10, 400), doubts_zero=True),
        Watch("n2o_flux_mg_m2_s", _on_the_surface(1, 400)),
        *_AIR,
    ),
    "chamber": (
        Watch("area_m2", _each("", 5), True, derived=_box_area_m2),
        Watch("volume_m3", _each("", 5), derived=_box_height_m),
        Watch("elapsed_s", _each("", 7), True),
        _in_a_box("ch4_ppm", "methane", 10),
        _in_a_box("n2o_ppm", "N₂O", 1),
        *_AIR,
    ),
    "core": (Watch("l0_tch4_t", _OF_CORES, True), Watch("degradable_pct", _OF_CORES + _all_above(7), True)),
    "electricity": (Watch("kwh", _each("", 5), False, True, "use", "kWh a day", _kwh_a_day),),
    "meter": (
        Watch("register_kwh", _each("place", 5), False, False, "use", "kWh a day", _metered_kwh_a_day),
    ),
    "fuel": (Watch("litres", label="the amount", unit="litres"),),
    "composition": tuple(map(_sorted, SORTED_KG)),
    "oxygen": (Watch("o2_pct", (Look("day", "", 4, fewest_readings=3, lowest=(0.25, 0.25)),), True, True),),
    "transport": (Watch("trips"), Watch("extra_km", _each("place", 6, by=20))),
    "methane": (Watch("ch4_pct", _each("", 2), True),),
}


def watched_columns(table: Table) -> dict[Column, Watch | None]:
    """With what their own pattern and their ranges show marked."""
    ranges = {each.field: each for each in COUNTED_RANGES[table.kind]}
    columns: dict[Column, Watch | None] = {}
    for watch in WATCHES[table.kind]:
        label, unit = (
            (watch.label, watch.unit)
            if watch.label
            else (ranges[watch.field].label, ranges[watch.field].unit)
        )
        column = Column(table, watch.field, label, unit, watch.derived(table) if watch.derived else None)
        if watch.field == "volume_m3":
            # The area is to blame for those.
            column.open &= next(iter(columns)).open
        for look in watch.looks:
            compare(column, look, higher_earns=watch.higher_earns)
        if table.place_field == "point":
            compare_stretches(column)
        if not watch.looks:
            compare_amounts(column, higher_earns=watch.higher_earns)
        columns[column] = watch
    return columns | dict.fromkeys(_only_ranged(table, columns))


def _only_ranged(table: Table, watched: dict[Column, Watch | None]) -> Iterator[Column]:
    for each in COUNTED_RANGES[table.kind]:
        if not any(column.range is each for column in watched):
            yield Column(table, each.field, each.label, each.unit)
