"""A closed chamber's series of concentrations, as a flux."""

from typing import NamedTuple

from fluxledger_calculation.accounting.revisions import FIELD_DAYS
from fluxledger_calculation.equations.functions import Values, mean, r_squared, slope
from fluxledger_calculation.equations.notation import COMMON, Symbols, ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.tools.gas import MOLAR_MASS_G_MOL, Gas, density_hg_m3
from fluxledger_schemas.calculations import SeriesFlux
from fluxledger_schemas.readings import ChamberSeries

_MIN_POINTS = 6
_WEAK_R2 = 0.8
#: A series with no line, whose values differ by no more than this, has no detectable flux.
FLAT_WITHIN_PPM: dict[Gas, float] = {"ch4": 0.5, "n2o": 0.02}
_SHORTEST_SERIES_S = 1e-3

SYMBOLS = Symbols(
    COMMON,
    elapsed_s=("τ", "s", "Time since the chamber was closed"),
    ppm=("C", "ppm", "Concentration in the chamber"),
    slope_ppm_s=("dC/dτ", "ppm/s", "Rate of rise in the chamber"),
    surface_pressure_hpa=("P_{s}", "hPa", "Pressure of the gas at the surface"),
    surface_temp_c=("T_{s}", "°C", "Temperature of the gas at the surface"),
    molar_mass_g_mol=("M", "g/mol", "Molar mass"),
    volume_m3=("V_{c}", "m³", "Volume of the chamber"),
    footprint_m2=("A_{c}", "m²", "Ground that the chamber covers"),
    mass_flux_mg_m2_s=("J", "mg/m²/s", "Mass flux through the surface"),
    r2=("r²", "", "How well a line fits the series"),
    points=("n_{τ}", "", "Number of values in the series"),
)
#: For an equation whose pressure and temperature are those at the surface.
AT_SURFACE = {"pressure_hpa": "surface_pressure_hpa", "temp_c": "surface_temp_c"}


class Fit(NamedTuple):
    flux_mg_m2_s: float
    r2: float
    points: int
    #: Whether it has no detectable flux: enough values, no line, and next to no change.
    is_flat: bool

    @property
    def shows_no_line(self) -> bool:
        return shows_no_line(self.points, self.r2)

    @property
    def is_weak(self) -> bool:
        return self.shows_no_line and not self.is_flat


def shows_no_line(points: int, r2: float) -> bool:
    return points < _MIN_POINTS or r2 <= _WEAK_R2


@SYMBOLS.part(("weak", "", "1 if the series is too short or too scattered"), ours("a weak fit"))
def lacks_a_line(points: int, r2: float) -> float:
    """A leaking or disturbed chamber gives no straight line, and a short series can't show one."""
    return 1 if shows_no_line(points, r2) else 0


@SYMBOLS.equation("slope_ppm_s", ours("least squares, over the whole series"))
def chamber_slope(elapsed_s: Values, ppm: Values) -> float:
    """How fast the gas builds up in the closed chamber."""
    return slope(elapsed_s, ppm)


@SYMBOLS.equation("mass_flux_mg_m2_s", ours("ideal gas law"), **AT_SURFACE)
def chamber_flux(
    slope_ppm_s: float,
    pressure_hpa: float,
    temp_c: float,
    molar_mass_g_mol: float,
    volume_m3: float,
    footprint_m2: float,
) -> float:
    """The mass that enters the chamber through each square metre, at its mean pressure and temperature.

    It is negative where the cover takes the gas up.
    """
    density = density_hg_m3(pressure_hpa, temp_c, molar_mass_g_mol)
    return 0.1 * slope_ppm_s * volume_m3 / footprint_m2 * density


def measured_points(series: ChamberSeries, gas: Gas) -> tuple[list[float], list[float]] | None:
    """The times and concentrations of one gas, or None where the series has too few for a slope."""
    values = series.ch4_ppm if gas == "ch4" else series.n2o_ppm
    points = [(s, ppm) for s, ppm in zip(series.elapsed_s, values or (), strict=False) if ppm is not None]
    times = [elapsed_s for elapsed_s, _ in points]
    if not times or max(times) - min(times) < _SHORTEST_SERIES_S:
        return None
    return times, [ppm for _, ppm in points]


def fit_series(series: ChamberSeries, gas: Gas, molar_mass_g_mol: float, record: Recorder) -> Fit | None:
    points = measured_points(series, gas)
    if points is None:
        return None
    flux = record(
        chamber_flux,
        record(chamber_slope, *points),
        _mean_of(series.pressure_hpa),
        _mean_of(series.gas_temp_c),
        molar_mass_g_mol,
        series.volume_m3,
        series.area_m2,
    )
    ppm, r2 = points[1], r_squared(*points)
    is_flat = (
        r2 <= _WEAK_R2 and len(ppm) >= _MIN_POINTS and max(ppm) - min(ppm) <= FLAT_WITHIN_PPM[gas] + 1e-9
    )
    return Fit(flux, r2, len(ppm), is_flat and FIELD_DAYS.in_force)


def series_flux(series: ChamberSeries) -> SeriesFlux:
    untraced = Recorder(enabled=False)
    ch4, n2o = (fit_series(series, gas, mass, untraced) for gas, mass in MOLAR_MASS_G_MOL.items())
    fits = [fit for fit in (ch4, n2o) if fit]
    return SeriesFlux(
        point=series.point,
        zone=series.zone,
        taken_at=series.taken_at,
        points=len(series.elapsed_s),
        ch4_flux_mg_m2_s=ch4.flux_mg_m2_s if ch4 else None,
        ch4_r2=ch4.r2 if ch4 else None,
        n2o_flux_mg_m2_s=n2o.flux_mg_m2_s if n2o else None,
        n2o_r2=n2o.r2 if n2o else None,
        weak_fit=not fits or any(fit.is_weak for fit in fits),
        no_detectable_flux=[gas for gas, fit in (("ch4", ch4), ("n2o", n2o)) if fit and fit.is_flat],
    )


def _mean_of(value: float | list[float]) -> float:
    return mean(value) if isinstance(value, list) else value
