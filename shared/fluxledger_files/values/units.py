"""The units that a column may be in. Pint converts; the spellings are ours, since to Pint F is a farad."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from fluxledger_files.values.words import squashed

if TYPE_CHECKING:
    from pint import UnitRegistry


@dataclass(frozen=True)
class Unit:
    symbol: str
    quantity: str
    #: What Pint calls it.
    definition: str
    spellings: frozenset[str]


def _units(quantity: str, *rows: tuple[str, str, str]) -> list[Unit]:
    return [
        Unit(symbol, quantity, definition, frozenset({squashed(symbol), *spellings.split()}))
        for symbol, definition, spellings in rows
    ]


# "Ton" and "gallon" alone are left out: each names two or three units.
UNITS = [
    *_units(
        "temperature",
        ("°C", "degC", "degc celsius degreesc degreescelsius"),
        ("°F", "degF", "degf fahrenheit degreesf degreesfahrenheit"),
        ("K", "kelvin", "kelvin"),
    ),
    *_units(
        "pressure",
        ("hPa", "hPa", ""),
        ("mbar", "mbar", "mb millibar millibars"),
        ("kPa", "kPa", ""),
        ("Pa", "Pa", ""),
        ("bar", "bar", ""),
        ("inHg", "inHg", "incheshg"),
        ("mmHg", "mmHg", "torr"),
        ("psi", "psi", "psia"),
        ("atm", "atm", ""),
    ),
    *_units(
        "speed",
        ("m/s", "m/s", "ms1 msec mps"),
        ("ft/min", "ft/min", "fpm ftmin1 feetmin"),
        ("ft/s", "ft/s", "fps ftsec"),
        ("cm/s", "cm/s", ""),
        ("mm/s", "mm/s", ""),
        ("m/min", "m/min", ""),
        ("km/h", "km/hour", "kph kmhr"),
        ("mph", "mph", ""),
    ),
    *_units(
        "share",
        ("%", "percent", "percent pctvol volpct pctvv pctv pctbyvolume pctbyvol pctrh"),
        ("ppm", "ppm", "ppmv μmolmol umolmol"),
        ("ppb", "0.001 ppm", "ppbv nmolmol"),
        ("mmol/mol", "1000 ppm", ""),
        ("fraction", "100 percent", "molmol"),
    ),
    *_units(
        "mass",
        ("kg", "kg", "kgs kilograms kilos"),
        ("t", "metric_ton", "tonne tonnes mt metrictons metrictonnes"),
        ("kt", "1000 metric_ton", "kilotonnes"),
        ("g", "gram", "grams"),
        ("lb", "pound", "lbs pounds"),
        ("short tons", "short_ton", "shortton uston ustons"),
    ),
    *_units(
        "length",
        ("m", "m", "metres meters"),
        ("mm", "mm", ""),
        ("cm", "cm", ""),
        ("km", "km", "kilometres kilometers"),
        ("in", "inch", "inch inches"),
        ("ft", "ft", "feet"),
        ("mi", "mile", "mile miles"),
    ),
    *_units(
        "area",
        ("m²", "m**2", "sqm"),
        ("cm²", "cm**2", ""),
        ("ha", "hectare", "hectares"),
        ("ft²", "ft**2", "sqft"),
        ("acres", "43560 ft**2", "acre"),
    ),
    *_units(
        "volume",
        ("m³", "m**3", "cbm"),
        ("L", "liter", "litre litres liter liters ltr"),
        ("cm³", "cm**3", "ml cc"),
        ("ft³", "ft**3", "cuft"),
        ("yd³", "yd**3", "cuyd"),
        ("US gal", "gallon", "usgallons galus"),
        ("UK gal", "imperial_gallon", "ukgallons galuk impgal"),
    ),
    *_units("energy", ("kWh", "kWh", ""), ("MWh", "MWh", ""), ("Wh", "Wh", "")),
    *_units(
        "duration", ("s", "s", "sec secs seconds"), ("min", "min", "mins minutes"), ("h", "hour", "hr hours")
    ),
    *_units("age", ("years", "year", "y yr yrs year"), ("months", "month", "")),
    *_units(
        "gas flux",
        ("m³/m²/s", "m/s", "m3m2s1"),
        ("m³/m²/h", "m/hour", "m3m2h1 m3m2hr"),
        ("L/m²/h", "mm/hour", "lm2h1 lm2hr"),
        ("L/m²/min", "mm/min", "lm2min1"),
    ),
    *_units(
        "mass flux",
        ("mg/m²/s", "mg/m**2/s", "mgm2s1"),
        ("mg/m²/h", "mg/m**2/hour", "mgm2h1 mgm2hr"),
        ("mg/m²/d", "mg/m**2/day", "mgm2d1 mgm2day"),
        ("µg/m²/s", "microgram/m**2/s", "μgm2s1 ugm2s ugm2s1"),
        ("µg/m²/h", "microgram/m**2/hour", "μgm2h1 ugm2h ugm2h1"),
        ("g/m²/s", "g/m**2/s", "gm2s1"),
        ("g/m²/h", "g/m**2/hour", "gm2h1 gm2hr"),
        ("g/m²/d", "g/m**2/day", "gm2d1 gm2day"),
    ),
    *_units("methane yield", ("tCH4/t", "t/t", "tt"), ("kgCH4/t", "kg/t", "kgt")),
]
UNIT_SPELLINGS = frozenset().union(*(unit.spellings for unit in UNITS))


def units_of(quantity: str) -> list[Unit]:
    return [unit for unit in UNITS if unit.quantity == quantity]


def find_unit(text: str, quantity: str) -> Unit | None:
    return _by_spelling(quantity).get(squashed(text))


def unit_of_field(name: str) -> tuple[str, Unit | None]:
    """Fields end in their unit: `gas_temp_c` gives `gas_temp` and °C, and `litres` gives "" and L."""
    words = name.split("_")
    for cut in range(len(words)):
        ending = "".join(words[cut:])
        for unit in UNITS:
            if ending in unit.spellings and name != "year":
                return "_".join(words[:cut]), unit
    return name, None


def converted(value: float, source: Unit, target: Unit) -> float:
    if source is target:
        return value
    scale, offset = _line(source, target)
    # Rounded, so that 100.4 °F is the 38 °C of a clean file, and not 38.00000000000006.
    return float(f"{value * scale + offset:.13g}") if not offset else round(value * scale + offset, 9)


@cache
def _by_spelling(quantity: str) -> dict[str, Unit]:
    return {spelling: unit for unit in units_of(quantity) for spelling in unit.spellings}


@cache
def _line(source: Unit, target: Unit) -> tuple[float, float]:
    """Every conversion is a straight line, so Pint is asked once and not for each cell."""
    registry = _registry()
    if source.quantity != "temperature":
        return float(registry(f"({source.definition}) / ({target.definition})").m_as("")), 0.0
    at_0, at_1000 = (registry.Quantity(x, source.definition).m_as(target.definition) for x in (0.0, 1000.0))
    return (at_1000 - at_0) / 1000, at_0


@cache
def _registry() -> "UnitRegistry[Any]":
    # Pint takes half a second to load, which a file in our own units need not wait for.
    from pint import UnitRegistry

    return UnitRegistry()
