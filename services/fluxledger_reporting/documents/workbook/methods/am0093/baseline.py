"""What the cores say of each zone's waste, and R, which checks that against the baseline campaign."""

from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Row, Term, listing, records, workings
from fluxledger_reporting.documents.workbook.methods.am0093.measuring import measure
from fluxledger_reporting.documents.workbook.methods.am0093.site import STUDENT_T, Site, Survey
from fluxledger_schemas.readings import CoreReading
from fluxledger_schemas.spans import year_before

#: What the decay model takes from the rows of `zones`. It counts years and months from 1.
DECAY = "degradable_t=zones.degradable_t, l0_tch4_t=zones.l0_tch4_t, k_year=zones.k_year, start=1"

_CORES = records(
    "cores",
    "Core samples from the 365 days before the start, with their laboratory values.",
    "sample zone date l0_tch4_t degradable_pct",
)
_POTENTIALS = listing(
    "Zone potentials",
    "Each zone's degradable waste and its methane potential, from its core samples.",
    "zone",
    samples=(Term("unbounded_l0.cores"), "COUNT(cores.l0_tch4_t)"),
    degradable_pct=(
        Term("degradable_share"),
        "degradable_share(values=cores.degradable_pct) if samples else 0",
    ),
    mean_tch4_t=Term("l0_mean"),
    deviation_tch4_t=Term("l0_deviation"),
    t=STUDENT_T,
    l0_tch4_t=Formula("unbounded_l0()"),
    waste_t=Term("degradable_waste.waste_t"),
    degradable_t=Formula("degradable_waste()"),
    k_year=Term("year_modelled.k_year"),
)
_BOUND = {
    "mean_tch4_t": Formula("l0_mean(values=cores.l0_tch4_t)"),
    "deviation_tch4_t": Formula("l0_deviation(values=cores.l0_tch4_t, mean=mean_tch4_t)"),
    "t": Formula("student_t(samples)"),
    "l0_tch4_t": Formula("l0_lower(mean=mean_tch4_t, deviation=deviation_tch4_t)"),
}
_MONTHS = listing(
    "Campaign",
    "The methane measured in each month of the baseline campaign, from lower bounds, and that modelled.",
    "month first_day last_day number",
    stated_tco2e=Term("month_by_wells"),
    other_tco2e=Formula("month_other(vent_t_s=vents.unread_t_s, surface_t_s=surface.rate_t_s)"),
    modelled_tco2e=Formula(f"month_modelled({DECAY}, month=number)"),
)
_RATIO = workings(
    "Campaign ratio",
    "R: what the baseline campaign measured, against what the model gives for the same months.",
    measured_tco2e=Formula("measured_in_campaign(values=(campaign.stated_tco2e, campaign.other_tco2e))"),
    modelled_tco2e=Formula("modelled_in_campaign(values=campaign.modelled_tco2e)"),
    ratio=Formula("campaign_ratio()"),
)


def add_potentials(site: Site) -> list[Row]:
    book, start = site.book, site.project.start
    taken = book.taken(CoreReading, **vars(year_before(start)))
    tested = [one for one in taken if one.reading.l0_tch4_t is not None]
    rows = []
    for zone, row in site.zones.items():
        cores = [book.add_reading(_CORES, one) for one in tested if one.reading.zone == zone]
        given = {"waste_t": row["waste_t"], "k_year": book.parameters.named("k_year", zone=zone)}
        rows.append(book.add(_POTENTIALS, zone=zone, cores=cores, **given, **(_BOUND if cores[1:] else {})))
    return rows


def add_ratio(site: Site, zones: list[Row], campaign: list[Survey], gwp_ch4: Cell) -> Cell:
    months = [
        one.add(_MONTHS, "ch4", month=one.name, number=n, zones=zones, gwp_ch4=gwp_ch4, **measure(one)["ch4"])
        for n, one in enumerate(campaign, start=1)
    ]
    return site.book.add(_RATIO, campaign=months)["ratio"]
