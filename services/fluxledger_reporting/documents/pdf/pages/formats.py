"""How numbers, dates, units and places are written on a page."""

import math
import re
from collections.abc import Sequence
from datetime import date

from markupsafe import Markup, escape

from fluxledger_schemas.base import Period
from fluxledger_schemas.trace import Place

NONE = "–"
SIGNIFICANT_DIGITS = 5

_TINY_EXPONENT = -3
_POWER = Markup("{}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10<sup>{}</sup>")
_GASES = re.compile(r"(?<![A-Za-z_])t?(?:CO2e?|CH4|N2O|O2)(?![\w-])|(?<=\bm)[23]\b")
_CODE, _SUBSCRIPT = Markup("<code>{}</code>"), Markup("{}<sub>{}</sub>")
#: A number such as 2e-05, or a symbol such as DOC_f.
_NOTATION = re.compile(
    r"(?<![\w.-])(-?\d(?:\.\d{1,4})?e-\d\d)(?![\w-])"
    r"|\b([A-Z]+|[a-zφ])_(?:\{([^}]*)\}|([a-z]{1,3}|[A-Z])\b)"
)
_JOINED_TYPES = {"paper_textiles": "paper and textiles", "wood_straw": "wood and straw"}
_LOWERED = str.maketrans("24", "₂₄")
_RAISED = str.maketrans("23", "²³")


def fixed(value: float | None, places: int = 1) -> str:
    """As 1,234.5, with a true minus sign, and none for what rounds to zero."""
    return NONE if value is None else f"{value:z,.{places}f}".replace("-", "−")


def signed(value: float | None, places: int = 1) -> str:
    text = fixed(value, places)
    return f"+{text}" if value and round(value, places) > 0 else text


def whole(value: float | None) -> str:
    return fixed(value, 0)


def percent(fraction: float | None) -> str:
    return NONE if fraction is None else f"{fixed(100 * fraction, 2)}%"


def number(value: float | None) -> str:
    """Five significant digits, enough to check a line on a calculator; with a power of ten if tiny."""
    return NONE if value is None else column([value])[0]


def quantity(value: float, unit: str) -> str:
    return column([value], unit)[0]


def column(values: Sequence[float], unit: str = "") -> list[str]:
    """Numbers that stand under each other, to the same places: no more than they need to be exact."""
    exponents = [int(f"{value:.{SIGNIFICANT_DIGITS - 1}e}".partition("e")[2]) for value in values if value]
    largest, smallest = max(exponents, default=0), min(exponents, default=0)
    if largest < _TINY_EXPONENT:
        return [_with_power(value, len(values) == 1) for value in values]
    # Tonnes of CO2e have one place from 100 up, as in the summary, so that a reader can match them.
    digits = 4 if units(unit) == "tCO₂e" else SIGNIFICANT_DIGITS
    most = min(max(1, digits - 1 - max(smallest, largest - 1)), 7)
    places = _places_needed(values, most)
    return [fixed(value, places) for value in values]


def _places_needed(values: Sequence[float], most: int) -> int:
    exact = (n for n in range(most) if all(math.isclose(v, round(v, n), rel_tol=1e-12) for v in values))
    return next(exact, most)


def _with_power(value: float, is_alone: bool) -> str:
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{SIGNIFICANT_DIGITS - 1}e}".split("e")
    most = SIGNIFICANT_DIGITS - 1
    places = _places_needed([value * 10.0 ** min(-int(exponent), 300)], most) if is_alone else most
    return _POWER.format(fixed(float(mantissa), places), whole(int(exponent)))


def units(text: str) -> str:
    """Lowers the digits of gases and raises those of m2 and m3, in a unit or a sentence of the engine's."""
    return _GASES.sub(lambda match: match[0].translate(_RAISED if match[0].isdigit() else _LOWERED), text)


def prose(text: str) -> Markup:
    """The engine's words, written for a terminal too: `keys` in ticks, and DOC_f for a subscript."""
    # A shortened text may have lost its closing tick.
    parts = re.split(r"`([^`]+)`?", units(re.sub(r"(?<=\w)'(?=[st]\b)", "’", text)))
    return Markup().join(
        _CODE.format(_notation(part)) if index % 2 else _notation(part) for index, part in enumerate(parts)
    )


def _notation(text: str) -> Markup:
    written, at = [], 0
    for match in _NOTATION.finditer(text):
        tiny, symbol, braced, bare = match.groups("")
        marked = _with_power(float(tiny), is_alone=True) if tiny else _SUBSCRIPT.format(symbol, braced + bare)
        written += [text[at : match.start()], marked]
        at = match.end()
    return Markup().join([*written, text[at:]])


def in_brackets(unit: str) -> str:
    return f" ({units(unit)})" if unit else ""


def long_day(day: date) -> str:
    return f"{day.day}\N{NO-BREAK SPACE}{day:%B}\N{NO-BREAK SPACE}{day.year}"


def span(period: Period) -> str:
    return f"{period.first_day} to {period.last_day}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most].rsplit(' ', 1)[0]} …"


def has_long_word(cell: object) -> bool:
    """Whether it could push a table over the margin."""
    return bool(re.search(r"[^ \n]{32}", re.sub("<[^>]*>", " ", escape(cell))))


def sentence(text: str) -> str:
    """With a capital, unless it begins with a symbol such as k or φ."""
    return text[:1].upper() + text[1:] if re.match(r"[a-z]{2}|a ", text) else text


def words(code: str) -> str:
    spaced = _JOINED_TYPES.get(code, code.replace("_", " "))
    return units(re.sub(r"\b(ch4|n2o|gwp|npv|ipcc)\b", lambda short: short[0].upper(), spaced))


def place_parts(place: Place) -> dict[str, str]:
    """By the head of its column, each part of a place that is given."""
    days = f"{place.first_day} to {place.last_day}" if place.first_day and place.last_day else None
    parts = {
        "Days": days or place.first_day,
        "Quarter": None if days else place.quarter,
        "Month": place.month,
        "Year": None if days or place.quarter else place.year,
        "Project year": None if days else place.project_year,
        "Gas": place.gas and words(place.gas),
        "Zone": place.zone,
        "Well": place.well,
        "Point": place.point,
        "Instrument": place.instrument,
        "Item": place.item and words(place.item),
    }
    return {head: str(part) for head, part in parts.items() if part is not None}


def place_text(place: Place) -> str:
    named = ("Project year", "Zone", "Well", "Point")
    return ", ".join(
        f"{head.lower()} {part}" if head in named else part for head, part in place_parts(place).items()
    )


_FILTERS = (
    counted,
    has_long_word,
    in_brackets,
    percent,
    place_parts,
    fixed,
    long_day,
    number,
    place_text,
    prose,
    quantity,
    sentence,
    shortened,
    signed,
    span,
    units,
    whole,
    words,
)
FILTERS = {each.__name__: each for each in _FILTERS}
