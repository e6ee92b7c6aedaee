"""Gas physics: from a volume fraction to a mass, and from dried gas to wet."""

from math import exp
from typing import Literal

Gas = Literal["ch4", "n2o"]

GAS_NAMES: dict[Gas, str] = {"ch4": "CH₄", "n2o": "N₂O"}
MOLAR_MASS_G_MOL: dict[Gas, float] = {"ch4": 16.04, "n2o": 44.02}
GAS_CONSTANT_J_MOL_K = 8.314462618
ZERO_CELSIUS_K = 273.15
NORMAL_PRESSURE_HPA = 1_013.25


def gas_content_t_m3(fraction: float, pressure_hpa: float, temp_c: float, molar_mass_g_mol: float) -> float:
    """Tonnes of one gas in a cubic metre of a mixture, from its volume fraction (0 to 1). Ideal gas law."""
    moles_m3 = pressure_hpa * 100 / (GAS_CONSTANT_J_MOL_K * (temp_c + ZERO_CELSIUS_K))
    return fraction * moles_m3 * molar_mass_g_mol * 1e-6


def to_normal_volume(pressure_hpa: float, temp_c: float) -> float:
    """The cubic metres at 0 °C and 1,013.25 hPa that one cubic metre at these conditions makes."""
    return pressure_hpa / NORMAL_PRESSURE_HPA * ZERO_CELSIUS_K / (temp_c + ZERO_CELSIUS_K)


def saturation_pressure_pa(temp_c: float) -> float:
    """Of water vapour over water, by Buck's equation."""
    return 611.21 * exp((18.678 - temp_c / 234.5) * temp_c / (257.14 + temp_c))


def dry_share(humidity: float, pressure_hpa: float, temp_c: float) -> float:
    """The share of a wet gas that is not water vapour, at a relative humidity from 0 to 1.

    At the boiling point and above, saturated gas is all vapour, and the share is 0.
    """
    return max(0.0, 1 - humidity * saturation_pressure_pa(temp_c) / (pressure_hpa * 100))
