"""What physics makes likely for each value of a reading, and the other units that it is found in.

The phone, the file reader, the ledger's flags and the calculation all ask by these. A value outside its range
is possible, so it is asked about and kept. Issued reports are verified by them: to change one is a revision.
"""

from collections.abc import Iterator, Mapping
from math import log
from typing import Any

from pydantic import Field

from fluxledger_schemas.base import Model
from fluxledger_schemas.readings import OTHER_GASES, READING_MODELS


class Unit(Model):
    """A value in it becomes `(value + offset) * factor` in its field's own unit."""

    symbol: str
    name: str = Field(description='As in "kilograms?".')
    factor: float
    offset: float = 0

    def converted(self, value: float) -> float:
        # Rounded, so that 100.4 °F is 38 °C, and not 38.00000000000006.
        return float(f"{(value + self.offset) * self.factor:.12g}")


class Range(Model):
    """Both ends are plausible. A series is judged by its highest value."""

    kind: str
    field: str
    label: str = Field(description="What is judged, in words.")
    unit: str
    low: float
    high: float
    typical: float = Field(description="Only to guess a cause by, where a project has no good value.")
    or_zero: bool = Field(default=False, description="Whether 0 is plausible too, though `low` is above it.")
    per: str | None = Field(default=None, description="The field that `field` is divided by first.")

    def value_in(self, values: Mapping[str, Any]) -> float | None:
        value = values.get(self.field)
        if isinstance(value, list):
            value = max((each for each in value if each is not None), default=None)
        return value / values[self.per] if value is not None and self.per else value

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high or (self.or_zero and value == 0)


def _units(*rows: tuple[str, str, float]) -> list[Unit]:
    return [Unit(symbol=symbol, name=name, factor=factor) for symbol, name, factor in rows]


_LB_KG, _FT_M = 0.45359237, 0.3048
_FRACTION = ("fraction", "a fraction, and not per cent", 100)
_SPEEDS = _units(
    ("cm/s", "centimetres a second", 0.01),
    ("ft/min", "feet a minute", _FT_M / 60),
    ("km/h", "kilometres an hour", 1 / 3.6),
    ("ft/s", "feet a second", _FT_M),
)
_TONNES = _units(("kg", "kilograms", 0.001), ("lb", "pounds", _LB_KG / 1_000))

#: By the ending of a field's name, the likeliest first.
_OTHER_UNITS: dict[str, list[Unit]] = {
    "_c": [Unit(symbol="°F", name="degrees Fahrenheit", factor=5 / 9, offset=-32)],
    "_hpa": _units(
        ("mmHg", "millimetres of mercury", 1.33322387415),
        ("kPa", "kilopascals", 10),
        ("inHg", "inches of mercury", 33.8638864034),
    ),
    "_m3_m2_s": _units(
        ("L/m²/h", "litres a square metre an hour", 1 / 3.6e6),
        ("m³/m²/h", "cubic metres a square metre an hour", 1 / 3_600),
        ("L/m²/min", "litres a square metre a minute", 1 / 6e4),
    ),
    "_mg_m2_s": _units(
        ("g/m²/d", "grams a square metre a day", 1 / 86.4),
        ("g/m²/s", "grams, and not milligrams", 1_000),
        ("µg/m²/s", "micrograms, and not milligrams", 0.001),
        ("mg/m²/h", "an hour's flux, and not a second's", 1 / 3_600),
        ("mg/m²/d", "a day's flux, and not a second's", 1 / 86_400),
    ),
    "_m_s": _SPEEDS,
    "ch4_pct": _units(_FRACTION, ("ppm", "parts per million", 1e-4)),
    "co2_pct": _units(_FRACTION, ("ppm", "parts per million", 1e-4)),
    "_pct": _units(_FRACTION),
    "_ppm": _units(("%", "per cent", 1e4), ("ppb", "parts per billion", 0.001)),
    "_tch4_t": _units(("kgCH4/t", "kilograms a tonne", 0.001)),
    "tonnes": _TONNES,
    "_t": _TONNES,
    "_kg": _units(("g", "grams", 0.001), ("lb", "pounds", _LB_KG), ("t", "tonnes", 1_000)),
    "_m3": _units(("L", "litres", 0.001), ("cm³", "millilitres", 1e-6), ("ft³", "cubic feet", _FT_M**3)),
    "_m2": _units(
        ("cm²", "square centimetres", 1e-4), ("ha", "hectares", 1e4), ("ft²", "square feet", _FT_M**2)
    ),
    "_m": _units(("cm", "centimetres", 0.01), ("in", "inches", 0.0254), ("mm", "millimetres", 0.001)),
    "_km": _units(("m", "metres", 0.001), ("mi", "miles", 1.609344)),
    "elapsed_s": _units(("min", "minutes", 60)),
    "kwh": _units(("Wh", "watt-hours", 0.001), ("MWh", "megawatt-hours", 1_000)),
    "litres": _units(
        ("m³", "cubic metres", 1_000), ("cm³", "millilitres", 0.001), ("US gal", "US gallons", 3.785411784)
    ),
}
_DECIMAL_POINTS = [
    Unit(symbol="", name="a decimal point out of place", factor=10.0**n) for n in (-1, 1, -2, 2, -3, 3)
]


def other_units(field: str) -> list[Unit]:
    return next((units for ending, units in _OTHER_UNITS.items() if field.endswith(ending)), [])


def likely_unit(field: str, value: float, usual: float) -> Unit | None:
    """The one that brings a value near the usual, if any does. A slipped decimal point has no symbol."""
    return _best_unit(field, value, usual, None, 0.04)


def unit_within(field: str, value: float, typical: float, limits: Range | None) -> Unit | None:
    """The same where no usual value is known: the likeliest of those that make the value plausible."""
    return _best_unit(field, value, typical, limits, 1.0)


def _best_unit(field: str, value: float, near: float, limits: Range | None, prejudice: float) -> Unit | None:
    """Each place further down the list of units counts as missing by `prejudice`, a logarithm."""
    if field.endswith("_c"):
        return next((each for each in other_units(field) if abs(each.converted(value) - near) < 20), None)
    if value <= 0 or near <= 0:
        return None
    off, named = log(value) - log(near), other_units(field)
    fits = [
        (miss + prejudice * min(place, len(named)), each)
        for place, each in enumerate([*named, *_DECIMAL_POINTS])
        if (miss := abs(off + log(each.factor))) < 0.35 * abs(off)
        and (limits is None or limits.holds(each.converted(value)))
    ]
    return min(fits, key=lambda fit: fit[0])[1] if fits else None


def _ranges(kinds: str, field: str, label: str, unit: str, *limits: float, **more: Any) -> Iterator[Range]:
    low, typical, high = limits
    for kind in kinds.split():
        yield Range(
            kind=kind, field=field, label=label, unit=unit, low=low, high=high, typical=typical, **more
        )


#: A weighing may be a whole month's total, so only its gross and tare are held to what a truck can weigh.
RANGES = [
    *_ranges("vent", "velocity_m_s", "velocity", "m/s", -8, 0.15, 8),
    *_ranges("vent surface", "ch4_pct", "methane", "%", 0, 10, 85),
    *_ranges("vent surface", "n2o_ppm", "N₂O", "ppm", 0.1, 20, 2_000, or_zero=True),
    *_ranges("vent logger", "gas_temp_c", "gas temperature", "°C", -35, 40, 85),
    *_ranges("surface chamber", "gas_temp_c", "gas temperature", "°C", -45, 25, 68),
    *_ranges("vent surface chamber logger", "pressure_hpa", "pressure", "hPa", 550, 1_000, 1_090),
    *_ranges("vent", "rh_pct", "humidity", "%", 1.5, 90, 100, or_zero=True),
    *_ranges("surface", "gas_flux_m3_m2_s", "gas flux", "m³/m²/s", -1e-3, 1e-6, 1e-3),
    *_ranges("surface", "ch4_flux_mg_m2_s", "methane flux", "mg/m²/s", -5, 0.1, 150),
    *_ranges("surface", "n2o_flux_mg_m2_s", "N₂O flux", "mg/m²/s", -0.1, 2e-4, 0.5),
    *_ranges("chamber", "area_m2", "the box's area", "m²", 0.002, 0.25, 20),
    *_ranges("chamber", "volume_m3", "the box's height", "m", 0.025, 0.2, 1.8, per="area_m2"),
    *_ranges("chamber", "elapsed_s", "the time that the box was closed", "s", 25, 360, 43_200),
    *_ranges("chamber", "ch4_ppm", "the highest methane in the box", "ppm", 1, 100, 500_000),
    *_ranges("chamber", "n2o_ppm", "the highest N₂O in the box", "ppm", 0.1, 0.5, 250, or_zero=True),
    *_ranges("core", "l0_tch4_t", "methane potential", "tCH₄/t", 0.0005, 0.035, 0.18),
    *_ranges("core", "degradable_pct", "degradable share", "%", 1.5, 45, 100),
    *_ranges("delivery compost", "gross_t", "gross weight", "t", 0, 25, 130),
    *_ranges("delivery compost", "tare_t", "tare weight", "t", 0, 10, 60),
    *_ranges("delivery compost", "tonnes", "weight", "t", 0, 20, 100_000),
    *(
        each
        for name in ("paper_textiles", "garden", "food", "wood_straw", "inert")
        for each in _ranges("composition", f"{name}_kg", name.replace("_", " and "), "kg", 0, 20, 2_500)
    ),
    *_ranges("oxygen", "o2_pct", "oxygen", "%", 0, 14, 21.9),
    *_ranges("vent", "o2_pct", "oxygen", "%", 0, 8, 21.9),
    *_ranges("vent", "co2_pct", "CO₂", "%", 0, 15, 80),
    *_ranges("vent", "co_ppm", "CO", "ppm", 0, 10, 20_000),
    *_ranges("vent", "h2s_ppm", "H₂S", "ppm", 0, 10, 20_000),
    *_ranges("methane", "ch4_pct", "methane", "%", 10, 50, 85),
    *_ranges("transport", "extra_km", "extra distance", "km", 0, 15, 1_000),
    *_ranges("transport", "trips", "trips", "", 0, 40, 20_000),
]

#: Of the project's own figures. `kind` is the path to their table, with * for any name or number.
FIGURE_RANGES = [
    *_ranges("wells.*", "diameter_m", "diameter", "m", 0.03, 0.15, 1.2),
    *_ranges("zones.*", "waste_age_years", "the age of its waste", "years", 0, 8, 70),
    *_ranges("instruments.*", "max_error_pct", "maximum error", "%", 0.06, 3, 40, or_zero=True),
    *_ranges("waste.*", "tonnes", "the waste", "t", 0, 50_000, 1e7),
    *_ranges(
        "electricity", "ef_tco2_mwh", "electricity's emission factor", "tCO₂/MWh", 0.005, 0.6, 2, or_zero=True
    ),
    *_ranges("electricity", "losses_pct", "the grid's loss", "%", 0.6, 10, 60, or_zero=True),
    *_ranges("fuels.*", "density_kg_l", "density", "kg/l", 0.3, 0.8, 1.3),
    *_ranges("fuels.*", "ncv_mj_kg", "calorific value", "MJ/kg", 6, 43, 125),
    *_ranges("fuels.*", "ef_tco2_tj", "emission factor", "tCO₂/TJ", 9, 74, 150, or_zero=True),
    *_ranges("vehicles.*", "litres_per_km", "fuel use", "litres a km", 0.015, 0.25, 1.3),
    *_ranges("parameters", "methane_fraction", "the methane fraction", "", 0.15, 0.5, 0.8),
    *_ranges("parameters.k", "*", "a decay rate", "a year", 0.005, 0.06, 0.8, or_zero=True),
    *_ranges(
        "parameters crediting_periods.*",
        "captured_fraction",
        "the captured share",
        "",
        0.006,
        0.2,
        1,
        or_zero=True,
    ),
    *_ranges(
        "crediting_periods.*", "adjustment_factor", "the adjustment factor", "", 0.006, 0.1, 1, or_zero=True
    ),
    *_ranges("crediting_periods.*", "compliance_rate_pct", "compliance", "%", 1, 30, 100, or_zero=True),
    *_ranges("crediting_periods.*", "md_reg_tch4_year", "methane to be destroyed", "t a year", 0, 50, 20_000),
]

RANGES_BY_KIND = {kind: [each for each in RANGES if each.kind == kind] for kind in READING_MODELS}
#: Without a vent's other gases, which are asked about as they are entered, and change no result.
COUNTED_RANGES = RANGES_BY_KIND | {
    "vent": [each for each in RANGES_BY_KIND["vent"] if each.field not in OTHER_GASES]
}
