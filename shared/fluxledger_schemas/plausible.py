"""What physics makes likely for each value of a reading, and the other units that it is found in.

The phone, the file reader, the ledger's flags and the calculation all ask by these. A value outside its range
is possible, so it is asked about and kept. Issued reports are verified by them: to change one is a revision.
"""

from collections.abc import Mapping
from math import log
from typing import Any
from unicodedata import normalize

from pydantic import Field

from fluxledger_schemas.base import Model
from fluxledger_schemas.readings import READING_MODELS
from fluxledger_schemas.readings.facts import Is, Likely, facts_of, fields_with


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


#: By the ending of a field's name, the longer first: `ch4_flux_mg_m2_s` is in mg/m²/s.
_SYMBOLS = "m³/m²/s mg/m²/s m/s tCH₄/t ppm °C hPa kWh m³ m² km mm kg m s t"
_OWN_UNITS = {normalize("NFKC", each).lower().replace("/", "_").strip("°"): each for each in _SYMBOLS.split()}
_OWN_UNITS |= {"pct": "%", "tonnes": "t", "litres": "l"}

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


def own_unit(field: str) -> str:
    return next((symbol for ending, symbol in _OWN_UNITS.items() if f"_{field}".endswith(f"_{ending}")), "")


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


def _range(kind: str, field: str, likely: Likely) -> Range:
    return Range(kind=kind, field=field, **likely._asdict() | {"unit": likely.unit or own_unit(field)})


_CAPTURED = Likely("the captured share", 0.006, 0.2, 1, or_zero=True)
_ADJUSTED = Likely("the adjustment factor", 0.006, 0.1, 1, or_zero=True)
_GRID = Likely("electricity's emission factor", 0.005, 0.6, 2, or_zero=True, unit="tCO₂/MWh")
_REQUIRED = Likely("methane to be destroyed", 0, 50, 20_000, unit="t a year")
#: Of the project's own figures. `kind` is the path to their table, with * for any name or number.
FIGURE_RANGES = [
    _range("wells.*", "diameter_m", Likely("diameter", 0.03, 0.15, 1.2)),
    _range("zones.*", "waste_age_years", Likely("the age of its waste", 0, 8, 70, unit="years")),
    _range("instruments.*", "max_error_pct", Likely("maximum error", 0.06, 3, 40, or_zero=True)),
    _range("waste.*", "tonnes", Likely("the waste", 0, 50_000, 1e7)),
    _range("electricity", "ef_tco2_mwh", _GRID),
    _range("electricity", "losses_pct", Likely("the grid's loss", 0.6, 10, 60, or_zero=True)),
    _range("fuels.*", "density_kg_l", Likely("density", 0.3, 0.8, 1.3, unit="kg/l")),
    _range("fuels.*", "ncv_mj_kg", Likely("calorific value", 6, 43, 125, unit="MJ/kg")),
    _range("fuels.*", "ef_tco2_tj", Likely("emission factor", 9, 74, 150, or_zero=True, unit="tCO₂/TJ")),
    _range("vehicles.*", "litres_per_km", Likely("fuel use", 0.015, 0.25, 1.3, unit="litres a km")),
    _range("parameters", "methane_fraction", Likely("the methane fraction", 0.15, 0.5, 0.8)),
    _range("parameters.k", "*", Likely("a decay rate", 0.005, 0.06, 0.8, or_zero=True, unit="a year")),
    _range("parameters", "captured_fraction", _CAPTURED),
    _range("crediting_periods.*", "captured_fraction", _CAPTURED),
    _range("crediting_periods.*", "adjustment_factor", _ADJUSTED),
    _range("crediting_periods.*", "compliance_rate_pct", Likely("compliance", 1, 30, 100, or_zero=True)),
    _range("crediting_periods.*", "md_reg_tch4_year", _REQUIRED),
]

RANGES_BY_KIND = {
    kind: [_range(kind, field, likely[field]) for field in dict.fromkeys((*model.judged_first, *likely))]
    for kind, model in READING_MODELS.items()
    for likely in [facts_of(model, Likely)]
}
RANGES = [each for ranges in RANGES_BY_KIND.values() for each in ranges]
#: Without the details, which are asked about as they are entered, and change no result.
COUNTED_RANGES = {
    kind: [each for each in RANGES_BY_KIND[kind] if each.field not in fields_with(model, Is.DETAIL)]
    for kind, model in READING_MODELS.items()
}
