"""What the cores say of each zone's waste, and R, which checks that against the baseline campaign."""

from datetime import timedelta

from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, records, workings
from fluxledger_reporting.documents.workbook.methods.am0093.site import Measured, Site, Survey
from fluxledger_reporting.documents.workbook.spans import DAY
from fluxledger_schemas.readings import CoreReading

_CORES = records(
    "cores",
    "Core samples from the 365 days before the start, with their laboratory values.",
    "sample zone date l0_tch4_t degradable_pct",
)
_POTENTIALS = workings(
    "Zone potentials",
    "The methane that each zone's waste can still make, from its core samples.",
    zone="",
    samples=("n: core samples", "COUNT(cores.l0_tch4_t)"),
    degradable_pct=("f_dg: mean degradable share", "IF(samples == 0, 0, AVERAGE(cores.degradable_pct))"),
    mean_tch4_t=("Mean methane potential", 'IF(samples < 2, "", AVERAGE(cores.l0_tch4_t))'),
    deviation_tch4_t=("s: its standard deviation", 'IF(samples < 2, "", STDEV(cores.l0_tch4_t))'),
    t=("Student's t, two-sided 95%", 'IF(samples < 2, "", TINV(0.05, samples - 1))'),
    l0_tch4_t=(
        "L0: lower 95% bound; 0 with under two samples",
        "IF(samples < 2, 0, MAX(0, mean_tch4_t - t * deviation_tch4_t / SQRT(samples)))",
    ),
    waste_t="W_T: waste in the zone",
    potential_tch4=("W_T · f_dg · L0", "waste_t * degradable_pct / 100 * l0_tch4_t"),
    k_year="k: decay rate",
)
_MONTHS = workings(
    "Campaign",
    "The methane measured in each month of the baseline campaign, from lower bounds.",
    month="",
    first_day="",
    last_day="",
    vent_t_s="Through the vents",
    surface_t_s=("Through the surface", "SUM(zones.rate_t_s)"),
    measured_tch4=("In the month", "86400 * (last_day - first_day + 1) * (vent_t_s + surface_t_s)"),
)
_RATIO = workings(
    "Campaign ratio",
    "R: what the baseline campaign measured, against what the model gives for the same months.",
    months=("Length of the campaign", "COUNT(campaign.measured_tch4)"),
    measured_tch4=("Measured (eq. 10-12)", "SUM(campaign.measured_tch4)"),
    modelled_tch4=(
        "Modelled, summed over the months (eq. 10-12)",
        "phi * (1 - oxidation) * mcf * "
        "SUMPRODUCT(zones.potential_tch4 * (1 - EXP(-zones.k_year * months / 12)))",
    ),
    ratio=("R: at most 1", "IF(modelled_tch4 == 0, 0, MIN(1, measured_tch4 / modelled_tch4))"),
)


def model_factors(site: Site) -> dict[str, Cell]:
    return {name: site.book.parameters.named(name) for name in ("phi", "oxidation", "mcf")}


def add_potentials(site: Site) -> list[Row]:
    book, start = site.book, site.project.start
    taken = book.taken(CoreReading, start - timedelta(days=365), start - DAY)
    tested = [one for one in taken if one.reading.l0_tch4_t is not None]
    return [
        book.add(
            _POTENTIALS,
            zone=zone,
            cores=[book.add_reading(_CORES, one) for one in tested if one.reading.zone == zone],
            waste_t=row["waste_t"],
            k_year=book.parameters.named("k_year", zone=zone),
        )
        for zone, row in site.zones.items()
    ]


def add_ratio(site: Site, potentials: list[Row], campaign: list[tuple[Survey, Measured]]) -> Cell:
    months = [
        site.book.add(_MONTHS, month=month.name, **dict(month.days), vent_t_s=vents["rate_t_s"], zones=zones)
        for month, (vents, zones) in campaign
    ]
    return site.book.add(_RATIO, campaign=months, zones=potentials, **model_factors(site))["ratio"]
