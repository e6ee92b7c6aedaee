"""The flux at one point of the surface, however it was measured."""

from collections import defaultdict
from functools import partial

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.equations.functions import Values, mean
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import rulings
from fluxledger_calculation.methodologies.am0093.surveys import Survey
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.chambers import AT_SURFACE, Fit, fit_series, measured_points, shows_no_line
from fluxledger_calculation.tools.gas import Gas, density_hg_m3, normal_density_hg_m3, to_normal_volume
from fluxledger_schemas.readings import ChamberReading, SurfaceReading
from fluxledger_schemas.trace import Ruling

AtSurface = Taken[SurfaceReading | ChamberReading]
#: By point, its readings.
Points = dict[str, list[AtSurface]]

WEAK_IN_CAMPAIGN = Cause("campaign_weak_fits", "Weak chamber fits, counted as zero in the campaign")
_FLAT_SERIES = Ruling(
    code="no_detectable_flux",
    text="A chamber series of 6 points or more, with r² of 0.8 or less, whose values lie within 0.5 ppm of "
    "methane or 0.02 ppm of N₂O, has no detectable flux and is no sign of a leak. It counts as fitted in "
    "project emissions and as zero in the baseline campaign.",
)


@SYMBOLS.part(("F_{n}", "m³/m²/s", "Gas flux at 0 °C and 1,013.25 hPa"), ours("inflow is zero"), **AT_SURFACE)
def box_gas_flux(gas_flux_m3_m2_s: float, calibration: float, pressure_hpa: float, temp_c: float) -> float:
    """One reading of an active flux box, at normal conditions."""
    return max(0.0, gas_flux_m3_m2_s) * calibration * to_normal_volume(pressure_hpa, temp_c)


@SYMBOLS.part(("MC_{n}", "t/m³", "Content of the gas at 0 °C and 1,013.25 hPa"), ours("ideal gas law"))
def box_content(fraction: float, calibration: float, molar_mass_g_mol: float) -> float:
    """The mass that one reading finds in a normal cubic metre."""
    return fraction * calibration * normal_density_hg_m3(molar_mass_g_mol) * 1e-4


@SYMBOLS.part(("J_{out}", "mg/m²/s", "Mass flux; uptake counts as zero"), ours("uptake offsets nothing"))
def outward_flux(mass_flux_mg_m2_s: float, calibration: float) -> float:
    """Where the cover takes gas up, that is not set against what leaves elsewhere."""
    return max(0.0, mass_flux_mg_m2_s) * calibration


@SYMBOLS.equation("normal_flux_m3_m2_s", ours("mean of the repeats, at normal conditions"), **AT_SURFACE)
def point_gas_flux(
    gas_flux_m3_m2_s: Values, calibration: Values, pressure_hpa: Values, temp_c: Values
) -> float:
    """The volume of gas that leaves each square metre at a point. Inflow counts as zero."""
    repeats = zip(gas_flux_m3_m2_s, calibration, pressure_hpa, temp_c, strict=True)
    return mean([box_gas_flux(flux, c, p, t) for flux, c, p, t in repeats])


@SYMBOLS.equation("normal_content_t_m3", ours("ideal gas law, at normal conditions"))
def point_content(fraction: Values, calibration: Values, molar_mass_g_mol: float) -> float:
    """The mass in a normal cubic metre of the gas at a point, over its repeats."""
    return mean([box_content(x, c, molar_mass_g_mol) for x, c in zip(fraction, calibration, strict=True)])


@SYMBOLS.equation("mass_flux_mg_m2_s", ours("ideal gas law"), **AT_SURFACE)
def box_mass_flux(
    gas_flux_m3_m2_s: float, fraction: float, pressure_hpa: float, temp_c: float, molar_mass_g_mol: float
) -> float:
    """One reading of an active flux box as a mass flux, to stand beside those of other ways."""
    return gas_flux_m3_m2_s * fraction * density_hg_m3(pressure_hpa, temp_c, molar_mass_g_mol) * 1e5


@SYMBOLS.equation("mass_flux_mg_m2_s", ours("a weak fit counts as zero"))
def weak_campaign_flux(mass_flux_mg_m2_s: float, points: int, r2: float) -> float:
    """A doubtful series may not raise the baseline."""
    return 0.0 if shows_no_line(points, r2) else mass_flux_mg_m2_s


@SYMBOLS.equation("point_flux_mg_m2_s", ours("mean of the repeats; uptake is zero"))
def point_mass_flux(mass_flux_mg_m2_s: Values, calibration: Values) -> float:
    """The mass that leaves each square metre at a point, however it was measured."""
    return mean([outward_flux(flux, c) for flux, c in zip(mass_flux_mg_m2_s, calibration, strict=True)])


def points_by_zone(survey: Survey, gas: Gas) -> dict[str, Points]:
    """The survey's readings that carry this gas."""
    return survey.run.once((survey.name, gas, "points"), partial(_by_zone, survey, gas))


def _by_zone(survey: Survey, gas: Gas) -> dict[str, Points]:
    zones: dict[str, Points] = defaultdict(lambda: defaultdict(list))
    at_surface: list[AtSurface] = [*survey.taken(SurfaceReading), *survey.taken(ChamberReading)]
    for taken in at_surface:
        reading = taken.reading
        if gas == "ch4" or _carries_n2o(reading):
            zones[reading.zone][reading.point].append(taken)
    return zones


def from_flux_box(taken: AtSurface) -> bool:
    return isinstance(taken.reading, SurfaceReading) and taken.reading.gas_flux_m3_m2_s is not None


def flux_and_content(
    survey: Survey, record: Recorder, gas: Gas, repeats: list[AtSurface]
) -> tuple[float, float]:
    """Of a point's flux-box readings."""
    boxes = [reading for *_, reading in repeats if isinstance(reading, SurfaceReading)]
    record = record.using([box.id for box in boxes])
    flux = record(
        point_gas_flux,
        [box.gas_flux_m3_m2_s or 0.0 for box in boxes],
        survey.calibration(repeats, "flow_instrument"),
        [box.pressure_hpa or 0.0 for box in boxes],
        [box.gas_temp_c or 0.0 for box in boxes],
    )
    content = record(
        point_content,
        [_fraction(box, gas) for box in boxes],
        survey.calibration(repeats, "gas_instrument"),
        survey.molar_mass_g_mol(gas),
    )
    return flux, content


def mass_flux(
    survey: Survey, record: Recorder, gas: Gas, repeats: list[AtSurface], weak: list[ChamberReading]
) -> float:
    """Of a point's readings of any way. Adds the series that fit weakly to `weak`."""
    fluxes, factors = [], []
    for taken in repeats:
        reading, (factor,) = taken.reading, survey.calibration([taken], "gas_instrument")
        if isinstance(reading, ChamberReading):
            fit = fit_series(reading, gas, survey.molar_mass_g_mol(gas), record.using([reading.id]))
            assert fit is not None, "points_by_zone keeps only the series that carry the gas"
            if fit.is_weak:
                weak.append(reading)
            fluxes.append(_counted_flux(survey, record, fit))
        elif reading.gas_flux_m3_m2_s is None:
            fluxes.append((reading.ch4_flux_mg_m2_s if gas == "ch4" else reading.n2o_flux_mg_m2_s) or 0.0)
        else:
            factor *= survey.calibration([taken], "flow_instrument")[0]
            fluxes.append(_box_flux(survey, record.using([reading.id]), gas, reading))
        factors.append(factor)
    return record.using([taken.reading.id for taken in repeats])(point_mass_flux, fluxes, factors)


def _counted_flux(survey: Survey, record: Recorder, fit: Fit) -> float:
    if fit.shows_no_line:
        record.rule(_FLAT_SERIES if fit.is_flat else rulings.WEAK_FIT)
        if survey.in_campaign and (fit.is_flat or survey.run.bears(WEAK_IN_CAMPAIGN)):
            return record(weak_campaign_flux, fit.flux_mg_m2_s, fit.points, fit.r2)
    return fit.flux_mg_m2_s


def _box_flux(survey: Survey, record: Recorder, gas: Gas, box: SurfaceReading) -> float:
    return record(
        box_mass_flux,
        box.gas_flux_m3_m2_s or 0.0,
        _fraction(box, gas),
        box.pressure_hpa or 0.0,
        box.gas_temp_c or 0.0,
        survey.molar_mass_g_mol(gas),
    )


def _fraction(box: SurfaceReading, gas: Gas) -> float:
    return (box.ch4_pct or 0.0) / 100 if gas == "ch4" else (box.n2o_ppm or 0.0) / 1e6


def _carries_n2o(reading: SurfaceReading | ChamberReading) -> bool:
    if isinstance(reading, ChamberReading):
        return measured_points(reading, "n2o") is not None
    return reading.n2o_ppm is not None or reading.n2o_flux_mg_m2_s is not None
