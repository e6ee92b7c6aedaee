"""Which columns of each maker's log hold the time, the gases and the water.

The logs also hold a temperature and a pressure, but those are of the analyser's cavity, not the chamber.
"""

from typing import NamedTuple

from fluxledger_files.columns.layout import find_layout
from fluxledger_files.sheets.sheet import Row
from fluxledger_files.values.dates import read_zone
from fluxledger_schemas.imports import Choices, ColumnRule


class _Analyser(NamedTuple):
    name: str
    #: Headers of which only this maker has one.
    marks: tuple[str, ...]
    times: tuple[str, ...]
    #: Headers with `{}` for the gas, as a share of dry and of moist air.
    dry: str
    moist: str
    water: str
    #: Of the gases and of the water, where the log does not say.
    units: tuple[str, str] | None = None


_ANALYSERS = [
    _Analyser("LI-COR", ("DATAH",), ("DATE", "TIME"), dry="{}", moist="", water="H2O"),
    _Analyser("Los Gatos", ("[CH4]_ppm", "[N2O]_ppm"), ("Time",), "[{}]d_ppm", "[{}]_ppm", "[H2O]_ppm"),
    _Analyser("Picarro", ("FRAC_DAYS_SINCE_JAN1",), ("DATE", "TIME"), "{}_dry", "{}", "H2O", ("ppm", "%")),
]
_GASES = {"CH4": "ch4_ppm", "N2O": "n2o_ppm"}


def analyser_choices(top: list[Row], choices: Choices) -> tuple[str, Choices] | None:
    """The maker, and `choices` with a rule for every column, if this is an analyser's log."""
    for row in top:
        for analyser in _ANALYSERS:
            if any(mark in row[1] for mark in analyser.marks):
                rules = dict.fromkeys(find_layout([row], None, {}).headers, ColumnRule())
                update = {"columns": rules | _rules(analyser, row[1]) | choices.columns}
                return analyser.name, choices.model_copy(
                    update=update | {"timezone": choices.timezone or _zone(top)}
                )
    return None


def _rules(analyser: _Analyser, headers: list[str]) -> dict[str, ColumnRule]:
    gas_unit, water_unit = analyser.units or (None, None)
    is_dry = any(analyser.dry.format(gas) in headers for gas in _GASES)
    rules = {header: ColumnRule(field="taken_at") for header in analyser.times}
    for gas, field in _GASES.items():
        rules[(analyser.dry if is_dry else analyser.moist).format(gas)] = ColumnRule(
            field=field, unit=gas_unit
        )
    if is_dry:
        rules[analyser.water] = ColumnRule(field="h2o_ppm", unit=water_unit)
    return {header: rule for header, rule in rules.items() if header in headers}


def _zone(top: list[Row]) -> str | None:
    """LI-COR names its clock's zone above the header."""
    return next((c[1] for _, c in top if c[0] == "Timezone:" and len(c) > 1 and read_zone(c[1])), None)
