"""Gas that leaves through the vents."""

from collections import defaultdict
from functools import partial
from math import fsum, pi, sqrt

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.accounting.readings import Taken
from fluxledger_calculation.equations.functions import Values, mean, student_t
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import rulings
from fluxledger_calculation.methodologies.am0093.surveys import Measured, Survey, nothing_counted
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.bounds import Bounds
from fluxledger_calculation.tools.gas import MOLAR_MASS_G_MOL, Gas, dry_share, gas_content_t_m3
from fluxledger_schemas.readings import VentReading
from fluxledger_schemas.sample_sizes import wells_needed
from fluxledger_schemas.site import Well

_BOUNDS = Bounds("vent_flux", SYMBOLS, "flux_t_m2_s", "AM0093 eq. 17-20")
_MORE_WELLS = 10
_MARGIN = Cause(
    "vent_bound", "Confidence bound of the vent sample", f"Read up to {_MORE_WELLS} more wells", _MORE_WELLS
)
_CAMPAIGN_MARGIN = Cause("campaign_vent_bound", "Confidence bound of the campaign's vent sample")
_HUMIDITY = Cause(
    "humidity_unmeasured",
    "Vent gas taken as dry, for want of its humidity",
    "Measure the humidity of the gas at the vents",
    is_ceiling=True,
)


@SYMBOLS.equation("mean_velocity_m_s", "AM0093 eq. 16")
def well_velocity(velocity_m_s: Values, calibration: Values) -> float:
    """m/s. Inflow counts as zero."""
    return mean([v * c if v > 0 else 0.0 for v, c in zip(velocity_m_s, calibration, strict=True)])


@SYMBOLS.equation(
    "content_t_m3",
    "AM0093 eq. 16; ideal gas law; the saturation pressure, in hPa, by Buck's equation",
)
def well_content(
    fraction: Values,
    calibration: Values,
    humidity: Values,
    pressure_hpa: Values,
    temp_c: Values,
    molar_mass_g_mol: float,
) -> float:
    """Tonnes in a cubic metre of wet gas, each reading at its own temperature and pressure."""
    return mean(
        [
            gas_content_t_m3(x * c * (dry_share(rh, p, t) if rh else 1), p, t, molar_mass_g_mol)
            for x, c, rh, p, t in zip(fraction, calibration, humidity, pressure_hpa, temp_c, strict=True)
        ]
    )


@SYMBOLS.equation("flux_t_m2_s", "AM0093 eq. 16")
def well_flux(mean_velocity_m_s: float, content_t_m3: float) -> float:
    """t/m²/s of the pipe's cross-section. AM0093 eq. 16."""
    return mean_velocity_m_s * content_t_m3


@SYMBOLS.equation("highest_flux_t_m2_s", "Ruling: incomplete quarter")
def highest_flux(flux_t_m2_s: Values) -> float:
    """t/m²/s; 0 if no well was read."""
    return max(flux_t_m2_s, default=0.0)


def cross_section_m2(diameter_m: float) -> float:
    return pi * diameter_m**2 / 4


@SYMBOLS.equation("vent_t_s", "AM0093 eq. 14")
def vent_rate(flux_t_m2_s: Values, diameter_m: Values) -> float:
    """t/s, from every well. AM0093 eq. 14, before it is multiplied by the time."""
    return fsum([flux * cross_section_m2(d) for flux, d in zip(flux_t_m2_s, diameter_m, strict=True)])


@SYMBOLS.equation(
    "sample_flux_t_m2_s",
    "AM0093 eq. 17-20",
)
def sample_flux(flux_t_m2_s: Values, diameter_m: Values) -> float:
    """t/m²/s: the mean, weighted by cross-section. AM0093 eq. 17-20."""
    return vent_rate(flux_t_m2_s, diameter_m) / fsum([cross_section_m2(d) for d in diameter_m])


@SYMBOLS.equation(
    "spread_t_m2_s",
    "AM0093 eq. 17-20",
)
def sample_spread(flux_t_m2_s: Values, sample_flux_t_m2_s: float) -> float:
    """t/m²/s. AM0093 eq. 17-20."""
    return sqrt(fsum([(flux - sample_flux_t_m2_s) ** 2 for flux in flux_t_m2_s]) / (len(flux_t_m2_s) - 1))


@SYMBOLS.equation(
    "finite_spread_t_m2_s",
    "AM0093 eq. 17-20",
)
def finite_spread(spread_t_m2_s: float, wells: int, sampled: int) -> float:
    """t/m²/s. It falls to zero as the sample comes to hold every well. AM0093 eq. 17-20."""
    return sqrt((wells - sampled) / (wells - 1)) * spread_t_m2_s


@SYMBOLS.equation("vent_t_s", "AM0093 eq. 17-20")
def sampled_vent_rate(bound_flux_t_m2_s: float, diameter_m: Values) -> float:
    """t/s, with the diameters of all the wells. AM0093 eq. 17-20."""
    return bound_flux_t_m2_s * fsum([cross_section_m2(d) for d in diameter_m])


def measure_vents(survey: Survey, gas: Gas, option: int) -> Measured:
    record, wells = survey.record.at(gas=gas), survey.wells
    by_well = readings_by_well(survey, gas)
    record.rule(rulings.INFLOW, rulings.DENSITY)
    read = [well for well in wells if well.well in by_well]
    fluxes = [_flux(survey, record.at(zone=w.zone, well=w.well), gas, by_well[w.well]) for w in read]
    diameters = [well.diameter_m for well in read]
    if option == 1 or len(read) == len(wells):
        unread = [well for well in wells if well.well not in by_well]
        need = len(wells) if option == 1 else _sample_needed(survey, wells)
        if unread and not survey.in_campaign:
            fluxes += [record(highest_flux, list(fluxes))] * len(unread)
            diameters += [well.diameter_m for well in unread]
        names = some_of(well.well for well in unread)
        shortfall = f"{counted(len(unread), 'well')} unread ({names})" if unread else ""
        return Measured(record(vent_rate, fluxes, diameters), len(read), need, shortfall)
    need = _sample_needed(survey, wells)
    fewest = need if survey.in_campaign else 2
    if len(read) < fewest:
        rate = record(nothing_counted, fluxes, fewest)
    else:
        bound = _bound_flux(survey, record, fluxes, diameters, len(wells))
        rate = record(sampled_vent_rate, bound, [well.diameter_m for well in wells])
    return Measured(rate, len(read), need, f"{len(read)} of {need} wells read" if len(read) < need else "")


def readings_by_well(survey: Survey, gas: Gas) -> dict[str, list[Taken[VentReading]]]:
    """Those that count in this survey, and carry this gas."""
    return survey.run.once((survey.name, gas, "wells"), partial(_by_well, survey, gas))


def _by_well(survey: Survey, gas: Gas) -> dict[str, list[Taken[VentReading]]]:
    existing = {well.well for well in survey.wells}
    by_well = defaultdict(list)
    for taken in survey.taken(VentReading):
        reading = taken.reading
        if reading.well in existing and (gas == "ch4" or reading.n2o_ppm is not None):
            by_well[reading.well].append(taken)
    return dict(by_well)


def _sample_needed(survey: Survey, wells: list[Well]) -> int:
    return wells_needed(len(wells), fsum(zone.area_m2 for zone in survey.run.project.zones))


def _flux(survey: Survey, record: Recorder, gas: Gas, taken: list[Taken[VentReading]]) -> float:
    readings = [one.reading for one in taken]
    from_readings = record.using([reading.id for reading in readings])
    velocity = from_readings(
        well_velocity,
        [reading.velocity_m_s for reading in readings],
        survey.calibration(taken, "flow_instrument"),
    )
    content = from_readings(
        well_content,
        [r.ch4_pct / 100 for r in readings] if gas == "ch4" else [(r.n2o_ppm or 0) / 1e6 for r in readings],
        survey.calibration(taken, "gas_instrument"),
        _humidities(survey, readings),
        [reading.pressure_hpa for reading in readings],
        [reading.gas_temp_c for reading in readings],
        MOLAR_MASS_G_MOL[gas],
    )
    return record(well_flux, velocity, content)


def _humidities(survey: Survey, readings: list[VentReading]) -> list[float]:
    """Unmeasured, the gas is saturated in the campaign and dry in the project: the sides that earn less."""
    if survey.run.project.parameters.gas_basis == "wet":
        return [0.0] * len(readings)
    measured_pct = [reading.rh_pct for reading in readings]
    unmeasured = (
        0.0 if None in measured_pct and not survey.in_campaign and survey.run.bears(_HUMIDITY) else 1.0
    )
    return [unmeasured if pct is None else pct / 100 for pct in measured_pct]


def _bound_flux(
    survey: Survey, record: Recorder, fluxes: list[float], diameters: list[float], wells: int
) -> float:
    run, cause = survey.run, _CAMPAIGN_MARGIN if survey.in_campaign else _MARGIN
    sampled = min(wells, len(fluxes) + run.more_samples(cause))
    centre = record(sample_flux, fluxes, diameters)
    spread = record(finite_spread, record(sample_spread, fluxes, centre), wells, sampled)
    t = student_t(sampled) if run.bears(cause) else 0.0
    return _BOUNDS.about(record, survey.side, centre, t, spread, sampled)
