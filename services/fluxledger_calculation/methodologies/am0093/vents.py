"""Gas that leaves through the vents."""

from collections.abc import Sequence
from math import fsum, sqrt
from typing import NamedTuple

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.equations.functions import Values, mean, student_t
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.equations.recorder import Recorder
from fluxledger_calculation.methodologies.am0093 import rates, rulings
from fluxledger_calculation.methodologies.am0093.rates import cross_section_m2
from fluxledger_calculation.methodologies.am0093.surveys import (
    AerationRun,
    Measured,
    Survey,
    is_short,
    nothing_counted,
)
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.methodologies.am0093.wells import AtWell, factors, readings_by_well
from fluxledger_calculation.tools.bounds import lower_bound, upper_bound
from fluxledger_calculation.tools.gas import Gas, density_hg_m3, dry_share
from fluxledger_schemas.sample_sizes import FEWEST_FOR_A_BOUND, well_sample_size, whole_wells
from fluxledger_schemas.site import Well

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


SYMBOLS.part(("dry", "", "Share of the gas that is not water vapour"), ours("Buck's equation"))(dry_share)


@SYMBOLS.part(("v_{out}", "m/s", "Velocity; inflow counts as zero"), ours("inflow offsets nothing"))
def outward_velocity(velocity_m_s: float, calibration: float) -> float:
    """Air that is drawn into a well takes no gas back into the waste."""
    return velocity_m_s * calibration if velocity_m_s > 0 else 0.0


@SYMBOLS.part(("MC", "t/m³", "Content of the wet gas"), ours("ideal gas law"))
def vent_content(
    fraction: float,
    calibration: float,
    humidity: float,
    pressure_hpa: float,
    temp_c: float,
    molar_mass_g_mol: float,
) -> float:
    """What one reading finds in a cubic metre of the gas as it flows, vapour included."""
    density = density_hg_m3(pressure_hpa, temp_c, molar_mass_g_mol)
    return fraction * calibration * dry_share(humidity, pressure_hpa, temp_c) * density * 1e-4


@SYMBOLS.equation("mean_velocity_m_s", ours("mean of the readings; inflow is zero"))
def well_velocity(velocity_m_s: Values, calibration: Values) -> float:
    """How fast gas leaves a well, over its readings."""
    return mean([outward_velocity(v, c) for v, c in zip(velocity_m_s, calibration, strict=True)])


@SYMBOLS.equation("content_t_m3", ours("ideal gas law, less water vapour (Buck)"))
def well_content(
    fraction: Values,
    calibration: Values,
    humidity: Values,
    pressure_hpa: Values,
    temp_c: Values,
    molar_mass_g_mol: float,
) -> float:
    """The mass in a cubic metre of a well's wet gas, each reading at its own temperature and pressure."""
    readings = zip(fraction, calibration, humidity, pressure_hpa, temp_c, strict=True)
    return mean([vent_content(x, c, rh, p, t, molar_mass_g_mol) for x, c, rh, p, t in readings])


@SYMBOLS.equation("well_area_m2", ours("a round pipe"))
def well_area(diameter_m: float) -> float:
    """The opening through which a well's gas flows."""
    return cross_section_m2(diameter_m)


@SYMBOLS.equation("vented_m3", "AM0093 eq. 14")
def well_volume(seconds: float, mean_velocity_m_s: float, well_area_m2: float) -> float:
    """The gas that leaves a well, if its measured velocity holds for the whole quarter."""
    return seconds * mean_velocity_m_s * well_area_m2


@SYMBOLS.equation("well_sample", "AM0093 eq. 15")
def wells_to_sample(area_m2: Values) -> float:
    """The least size of a sample of wells, which grows with the root of the site's area."""
    return well_sample_size(fsum(area_m2))


@SYMBOLS.equation("needed", ours("rounded, and at most every well"))
def wells_needed(wells: int, well_sample: float) -> float:
    """The wells that a sample must hold to be complete."""
    return whole_wells(wells, well_sample)


@SYMBOLS.equation("flux_t_m2_s", "AM0093 eq. 16")
def well_flux(mean_velocity_m_s: float, content_t_m3: float) -> float:
    """The mass that passes each square metre of a well's cross-section in a second."""
    return mean_velocity_m_s * content_t_m3


@SYMBOLS.equation("sample_flux_t_m2_s", "AM0093 eq. 17")
def sample_flux(flux_t_m2_s: Values, well_area_m2: Values) -> float:
    """The mean flux of the sampled wells, in which a wide well weighs more than a narrow one."""
    return fsum([f * a for f, a in zip(flux_t_m2_s, well_area_m2, strict=True)]) / fsum(well_area_m2)


@SYMBOLS.equation("finite_spread_t_m2_s", "AM0093 eq. 18")
def finite_spread(wells: int, sampled: int, flux_t_m2_s: Values, sample_flux_t_m2_s: float) -> float:
    """How widely the wells' fluxes scatter. It falls to zero as the sample comes to hold every well."""
    squares = fsum([(flux - sample_flux_t_m2_s) ** 2 for flux in flux_t_m2_s])
    return sqrt((wells - sampled) / (wells - 1)) * sqrt(squares / (sampled - 1))


_OF_WELLS = {"mean": "sample_flux_t_m2_s", "deviation": "finite_spread_t_m2_s", "samples": "sampled"}
_BOUND = {
    side: SYMBOLS.equation("bound_flux_t_m2_s", "AM0093 eq. 19", key=f"vent_flux_{side}", **_OF_WELLS)(bound)
    for side, bound in (("lower", lower_bound), ("upper", upper_bound))
}
_VENT_AREA = SYMBOLS.total("vent_area", "vent_area_m2", "well_area_m2", ours("the sum over all the wells"))


@SYMBOLS.equation("vented_t", "AM0093 eq. 20")
def vented_gas(seconds: float, bound_flux_t_m2_s: float, vent_area_m2: float) -> float:
    """The gas that leaves all the wells in the quarter, if each has the sample's bound as its flux."""
    return seconds * bound_flux_t_m2_s * vent_area_m2


@SYMBOLS.equation("highest_flux_t_m2_s", ours("the flux that an unread well takes"))
def highest_flux(flux_t_m2_s: Values) -> float:
    """Of the wells that were read; 0 if none was."""
    return max(flux_t_m2_s, default=0.0)


@SYMBOLS.equation("vent_t_s", ours("unread wells take the highest flux"))
def unread_rate(highest_flux_t_m2_s: float, well_area_m2: Values) -> float:
    """What the wells that were missed are taken to emit, so that missing one never pays."""
    return highest_flux_t_m2_s * fsum(well_area_m2)


class _Read(NamedTuple):
    """A well that was read, with its figures."""

    well: Well
    record: Recorder
    velocity_m_s: float
    content_t_m3: float
    flux_t_m2_s: float


def measure_vents(survey: Survey, gas: Gas, option: int) -> Measured:
    record, wells = survey.record.at(gas=gas), survey.wells
    by_well = readings_by_well(survey, gas)
    record.rule(rulings.INFLOW, rulings.DENSITY)
    molar_mass = survey.molar_mass_g_mol(gas)
    read = [_read(survey, record, gas, molar_mass, w, by_well[w.well]) for w in wells if w.well in by_well]
    need = len(wells) if option == 1 else _sample_needed(survey, len(wells))
    if option == 1 or len(read) == len(wells):
        return _each_well(survey, record, read, [well for well in wells if well.well not in by_well], need)
    shortfall = f"{len(read)} of {need} wells read" if is_short(len(read), need) else ""
    fewest = need if survey.in_campaign else FEWEST_FOR_A_BOUND
    if is_short(len(read), fewest):
        rate = record(nothing_counted, [one.flux_t_m2_s for one in read], fewest)
        return Measured(rate, len(read), need, shortfall, vented_t=0.0, other_t_s=[rate])
    bound = _bound_flux(survey, record, read, len(wells))
    area = record(_VENT_AREA, _areas_m2(survey.run, wells))
    rate = record(rates.sampled_vent_rate, bound, [well.diameter_m for well in wells])
    return Measured(
        rate, len(read), need, shortfall, vented_t=record(vented_gas, survey.seconds, bound, area)
    )


def _each_well(
    survey: Survey, record: Recorder, read: list[_Read], unread: list[Well], need: int
) -> Measured:
    seconds, wells, fluxes = survey.seconds, [one.well for one in read], [one.flux_t_m2_s for one in read]
    volumes = [
        one.record(well_volume, seconds, one.velocity_m_s, area)
        for one, area in zip(read, _areas_m2(survey.run, wells), strict=True)
    ]
    other = []
    if unread and not survey.in_campaign:
        highest = record(highest_flux, fluxes)
        other = [record(unread_rate, highest, _areas_m2(survey.run, unread))]
        wells, fluxes = wells + unread, fluxes + [highest] * len(unread)
    return Measured(
        record(rates.vent_rate, fluxes, [well.diameter_m for well in wells]),
        len(read),
        need,
        f"{counted(len(unread), 'well')} unread ({some_of(well.well for well in unread)})" if unread else "",
        contents_t_m3=[one.content_t_m3 for one in read],
        volumes_m3=volumes,
        other_t_s=other,
    )


def _areas_m2(run: AerationRun, wells: list[Well]) -> list[float]:
    """Each is worked out once, when it is first needed."""
    known: dict[str, float] = run.once("well areas", dict)
    for well in wells:
        if well.well not in known:
            known[well.well] = run.record.at(zone=well.zone, well=well.well)(well_area, well.diameter_m)
    return [known[well.well] for well in wells]


def _sample_needed(survey: Survey, wells: int) -> int:
    run = survey.run
    size = run.once(
        "well sample", lambda: run.record(wells_to_sample, list(map(survey.area_m2, run.project.zones)))
    )
    return int(run.once((survey.name, "wells needed"), lambda: survey.record(wells_needed, wells, size)))


def _read(survey: Survey, record: Recorder, gas: Gas, molar_mass: float, well: Well, at: AtWell) -> _Read:
    record = record.at(zone=well.zone, well=well.well)
    from_readings = record.using(at.id)
    velocity = from_readings(well_velocity, at.velocity_m_s, factors(survey, at, "flow_instrument"))
    content = from_readings(
        well_content,
        [pct / 100 for pct in at.ch4_pct] if gas == "ch4" else [(ppm or 0) / 1e6 for ppm in at.n2o_ppm],
        factors(survey, at, "gas_instrument"),
        _humidities(survey, at.rh_pct),
        at.pressure_hpa,
        at.gas_temp_c,
        molar_mass,
    )
    return _Read(well, record, velocity, content, record(well_flux, velocity, content))


def _humidities(survey: Survey, measured_pct: Sequence[float | None]) -> list[float]:
    """Unmeasured, the gas is saturated in the campaign and dry in the project: the sides that earn less."""
    if survey.run.project.parameters.gas_basis == "wet":
        return [0.0] * len(measured_pct)
    unmeasured = (
        0.0 if None in measured_pct and not survey.in_campaign and survey.run.bears(_HUMIDITY) else 1.0
    )
    return [unmeasured if pct is None else pct / 100 for pct in measured_pct]


def _bound_flux(survey: Survey, record: Recorder, read: list[_Read], wells: int) -> float:
    run, cause = survey.run, _CAMPAIGN_MARGIN if survey.in_campaign else _MARGIN
    fluxes = [one.flux_t_m2_s for one in read]
    centre = record(sample_flux, fluxes, _areas_m2(run, [one.well for one in read]))
    if record.enabled:
        record(rates.sample_spread, fluxes, centre)
    spread = record(finite_spread, wells, len(read), fluxes, centre)
    sampled = min(wells, len(read) + run.more_samples(cause))
    if sampled > len(read):
        # Advice supposes more wells that scatter as these do, so only the share that is sampled changes.
        spread *= sqrt((wells - sampled) / (wells - len(read)))
    t = student_t(sampled) if run.bears(cause) else 0.0
    return record(_BOUND[survey.side], centre, t, spread, sampled)
