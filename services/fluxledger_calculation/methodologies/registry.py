"""The methodologies. Adding one takes a package that defines `METHODOLOGY`, and a line here."""

from importlib import import_module
from typing import Any

from fluxledger_calculation.accounting.methodology import Methodology

_PACKAGES = ("am0093", "am0025", "jica23", "eb48")

METHODOLOGIES: dict[str, Methodology[Any]] = {
    methodology.name: methodology
    for methodology in (import_module(f"{__package__}.{name}").METHODOLOGY for name in _PACKAGES)
}
