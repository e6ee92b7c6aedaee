"""The IPCC's defaults for first-order decay, each with its range and its source."""

from typing import NamedTuple

from fluxledger_schemas.methodologies.ex_ante import DegradableType
from fluxledger_schemas.project import Climate, SiteType


class Ranged(NamedTuple):
    value: float
    low: float
    high: float

    @classmethod
    def exact(cls, value: float) -> "Ranged":
        return cls(value, value, value)

    def around(self, value: float) -> "Ranged":
        """The same relative range, about another value."""
        return Ranged(value, value * self.low / self.value, value * self.high / self.value)


DOC_SOURCE = "IPCC 2006 Guidelines, volume 5, table 2.4"
DOC: dict[DegradableType, Ranged] = {
    "food": Ranged(0.15, 0.08, 0.20),
    "garden": Ranged(0.20, 0.18, 0.22),
    "paper": Ranged(0.40, 0.36, 0.45),
    "textiles": Ranged(0.24, 0.20, 0.40),
    "nappies": Ranged(0.24, 0.18, 0.32),
    "wood": Ranged(0.43, 0.39, 0.46),
}

DOCF_SOURCE = "IPCC 2019 Refinement, volume 5, table 3.0"
DOCF_OF_ALL_TYPES = Ranged(0.5, 0.4, 0.6)
DOCF: dict[DegradableType, Ranged] = {
    "food": Ranged(0.7, 0.49, 0.91),
    "garden": Ranged(0.7, 0.49, 0.91),
    "paper": Ranged(0.5, 0.15, 0.85),
    "textiles": Ranged(0.5, 0.15, 0.85),
    "nappies": Ranged(0.5, 0.15, 0.85),
    "wood": Ranged.exact(0.1),
}

K_SOURCE = "IPCC 2006 Guidelines, volume 5, table 3.3"
_K_OF_PAPER: dict[Climate, Ranged] = {
    "temperate_dry": Ranged(0.04, 0.03, 0.05),
    "temperate_wet": Ranged(0.06, 0.05, 0.07),
    "tropical_dry": Ranged(0.045, 0.04, 0.06),
    "tropical_wet": Ranged(0.07, 0.06, 0.085),
}
K_PER_YEAR: dict[DegradableType, dict[Climate, Ranged]] = {
    "food": {
        "temperate_dry": Ranged(0.06, 0.05, 0.08),
        "temperate_wet": Ranged(0.185, 0.1, 0.2),
        "tropical_dry": Ranged(0.085, 0.07, 0.1),
        "tropical_wet": Ranged(0.40, 0.17, 0.7),
    },
    "garden": {
        "temperate_dry": Ranged(0.05, 0.04, 0.06),
        "temperate_wet": Ranged(0.10, 0.06, 0.1),
        "tropical_dry": Ranged(0.065, 0.05, 0.08),
        "tropical_wet": Ranged(0.17, 0.15, 0.2),
    },
    "paper": _K_OF_PAPER,
    "textiles": _K_OF_PAPER,
    "nappies": _K_OF_PAPER,  # Our choice: the IPCC gives them no rate.
    "wood": {
        "temperate_dry": Ranged(0.02, 0.01, 0.03),
        "temperate_wet": Ranged(0.03, 0.02, 0.04),
        "tropical_dry": Ranged(0.025, 0.02, 0.04),
        "tropical_wet": Ranged(0.035, 0.03, 0.05),
    },
}

MCF_SOURCE = "IPCC 2019 Refinement, volume 5, table 3.1"
MCF: dict[SiteType, Ranged] = {
    "managed_anaerobic": Ranged(1.0, 0.9, 1.0),
    "unmanaged_deep": Ranged(0.8, 0.64, 0.96),
    "semi_aerobic": Ranged(0.5, 0.4, 0.6),
    "unmanaged_shallow": Ranged(0.4, 0.28, 0.52),
}
