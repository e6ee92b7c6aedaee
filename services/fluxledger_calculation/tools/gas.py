"""Gas physics: from a volume fraction to a mass, and from dried gas to wet."""

from math import exp
from typing import Literal

Gas = Literal["ch4", "n2o"]

GAS_NAMES: dict[Gas, str] = {"ch4": "CH₄", "n2o": "N₂O"}
MOLAR_MASS_G_MOL: dict[Gas, float] = {"ch4": 16.04, "n2o": 44.02}
GAS_CONSTANT_J_MOL_K = 8.314462618
ZERO_CELSIUS_K = 273.15
NORMAL_PRESSURE_HPA = 1_013.25


def density_hg_m3(pressure_hpa: float, temp_c: float, molar_mass_g_mol: float) -> float:
    """Of a pure gas, by the ideal gas law. Hectopascals give hectograms: 10⁻⁴ t, or 10⁵ mg."""
    return pressure_hpa * molar_mass_g_mol / (GAS_CONSTANT_J_MOL_K * (temp_c + ZERO_CELSIUS_K))


def normal_density_hg_m3(molar_mass_g_mol: float) -> float:
    """The same, at 0 °C and 1,013.25 hPa."""
    return NORMAL_PRESSURE_HPA * molar_mass_g_mol / (GAS_CONSTANT_J_MOL_K * ZERO_CELSIUS_K)


def to_normal_volume(pressure_hpa: float, temp_c: float) -> float:
    """The cubic metres at 0 °C and 1,013.25 hPa that one cubic metre at these conditions makes."""
    return pressure_hpa / NORMAL_PRESSURE_HPA * ZERO_CELSIUS_K / (temp_c + ZERO_CELSIUS_K)


def dry_share(humidity: float, pressure_hpa: float, temp_c: float) -> float:
    """The share of a wet gas that is not water vapour, at a relative humidity from 0 to 1.

    The vapour's pressure is by Buck's equation. From the boiling point up, saturated gas is all vapour.
    """
    saturation_hpa = 6.1121 * exp((18.678 - temp_c / 234.5) * temp_c / (257.14 + temp_c))
    return max(0.0, 1 - humidity * saturation_hpa / pressure_hpa)
