"""What the core samples say of each zone's waste."""

from collections import Counter, defaultdict
from typing import NamedTuple

from fluxledger_calculation.accounting.causes import Cause
from fluxledger_calculation.accounting.findings import counted, some_of
from fluxledger_calculation.equations.notation import ours
from fluxledger_calculation.methodologies.am0093 import defaults, rates, rulings
from fluxledger_calculation.methodologies.am0093.surveys import AerationRun
from fluxledger_calculation.methodologies.am0093.symbols import SYMBOLS
from fluxledger_calculation.tools.bounds import Bounds
from fluxledger_calculation.tools.climate import climate_of
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import CoreReading
from fluxledger_schemas.sample_sizes import FEWEST_FOR_A_BOUND, cores_needed
from fluxledger_schemas.site import Zone
from fluxledger_schemas.spans import year_before
from fluxledger_schemas.trace import Place

_L0 = Bounds(
    "l0",
    SYMBOLS,
    "core_l0_tch4_t",
    ours("the cores' lower 95% bound, as AM0093 asks"),
    of="L_{0,i}",
    samples="n_{cores}",
    bound="l0_tch4_t",
)
_DEGRADABLE = SYMBOLS.mean(
    "degradable_share",
    "degradable_pct",
    ("f_{dg,core}", "%", "Degradable share of a core"),
    ours("mean of the zone's cores"),
)


class Waste(NamedTuple):
    zone: str
    degradable_t: float
    l0_tch4_t: float
    k_year: float
    potential_tch4: float


@SYMBOLS.equation("degradable_t", "AM0093 eq. 9")
def degradable_waste(degradable_pct: float, waste_t: float) -> float:
    """The part of a zone's waste that can rot. Its share is given in per cent."""
    return degradable_pct / 100 * waste_t


@SYMBOLS.equation("l0_tch4_t", ours("too few cores for a bound"), cores=("n_{cores}", "", "Number of cores"))
def unbounded_l0(cores: int) -> float:
    """One core says nothing of how the waste varies, so no methane can be counted on."""
    assert cores < FEWEST_FOR_A_BOUND
    return 0.0


def counted_cores(run: AerationRun) -> list[CoreReading]:
    """Those from the year before the start that have their laboratory values."""
    window = year_before(run.project.start)
    return [core for core in run.readings.of(CoreReading) if _is_tested(core) and window.covers(core.date)]


def surveyed_waste_t(run: AerationRun, zone: Zone) -> float:
    return run.record.at(zone=zone.zone).given(SYMBOLS.own("waste_t", zone.waste_t))


def waste_by_zone(run: AerationRun) -> list[Waste]:
    run.record.rule(rulings.CORES, rulings.DECAY_RATE)
    counting = counted_cores(run)
    _check_samples(run, counting)
    by_zone = defaultdict(list)
    for core in counting:
        by_zone[core.zone].append(core)
    return [_waste(run, zone, by_zone[zone.zone]) for zone in run.project.zones]


def _waste(run: AerationRun, zone: Zone, cores: list[CoreReading]) -> Waste:
    record = run.record.at(zone=zone.zone)
    from_cores = record.using([core.id for core in cores])
    degradable_pct = from_cores(_DEGRADABLE, [core.degradable_pct or 0.0 for core in cores]) if cores else 0.0
    if len(cores) < FEWEST_FOR_A_BOUND:
        l0 = from_cores(unbounded_l0, len(cores))
    else:
        cause = Cause("core_bound", f"Confidence bound of zone {zone.zone}'s L0", place=Place(zone=zone.zone))
        l0 = _L0.of(run, from_cores, "lower", [core.l0_tch4_t or 0.0 for core in cores], cause)
    samples = counted(len(cores), "core sample")
    record.parameter("degradable_pct", SYMBOLS["degradable_pct"], degradable_pct, f"Mean of {samples}")
    record.parameter("l0_tch4_t", SYMBOLS["l0_tch4_t"], l0, f"Lower 95% bound of {samples}")
    _report_too_few(run, zone, cores)
    k_year = record.given(defaults.decay_rate(climate_of(run.project.parameters), zone.waste_age_years))
    waste_t = surveyed_waste_t(run, zone)
    potential = record(rates.zone_potential, waste_t, degradable_pct, l0)
    return Waste(zone.zone, record(degradable_waste, degradable_pct, waste_t), l0, k_year, potential)


def _report_too_few(run: AerationRun, zone: Zone, cores: list[CoreReading]) -> None:
    need, readings = cores_needed(zone.area_m2), [core.id for core in cores]
    has = f"Zone {zone.zone} has {counted(len(cores), 'core sample')} from {year_before(run.project.start)}"
    no_bound = (
        " With fewer than two, its L0 is 0 and it earns nothing." if len(cores) < FEWEST_FOR_A_BOUND else ""
    )
    if len(cores) < need:
        message = f"{has}, and needs {need}.{no_bound} Add the missing samples."
        run.findings.deviation("too_few_cores", message, readings=readings, zone=zone.zone)
    elif no_bound:
        message = f"{has}.{no_bound} Add a second sample."
        run.findings.add("single_core", "warning", message, readings=readings, zone=zone.zone)


def _check_samples(run: AerationRun, counting: list[CoreReading]) -> None:
    cores = run.readings.of(CoreReading)
    for sample, count in Counter(core.sample for core in cores if _is_tested(core)).items():
        if count > 1:
            raise BadInputError(
                f"cores: sample '{sample}' is recorded {count} times, but a sample's name is unique; "
                "rename or exclude the others"
            )
    names = {core.sample for core in counting}
    if idle := [core for core in cores if core.sample not in names]:
        run.findings.add(
            "cores_not_counted",
            "info",
            f"Not counted: {some_of(core.sample for core in idle)}. A core counts if it was drilled from "
            f"{year_before(run.project.start)} and has its laboratory values.",
            readings=[core.id for core in idle],
        )


def _is_tested(core: CoreReading) -> bool:
    return core.l0_tch4_t is not None and core.degradable_pct is not None
