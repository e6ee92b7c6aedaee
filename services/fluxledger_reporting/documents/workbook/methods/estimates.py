"""An ex ante estimate. The trace says which equations a year has, and which parameters went into each."""

from collections import defaultdict
from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.energy import PER_LITRE
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, records, workings
from fluxledger_reporting.documents.workbook.summary import Summary
from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.trace import Figure

_WASTE = records("waste", "The waste of each calendar year, as tipped or planned.", "year tonnes")
_ZONES = records("zones", "The waste in each zone, from the site survey.", "zone waste_t")
_PLANNED = workings(
    "Planned use",
    "A year's emissions from the electricity, fuel and transport that the project plans.",
    source="",
    item="",
    amount="MWh, litres or km a year",
    tco2e="Emissions a year",
)
_DECAY = workings(
    "Decay",
    "First-order decay of each type of waste, from the year of its disposal.",
    year="",
    type="",
    waste_left_t=(
        "Waste of this and earlier years, less what has decayed at this type's rate",
        "SUMPRODUCT(waste.tonnes * EXP(-k_per_year * (year - waste.year)))",
    ),
    carbon_tc=("Carbon that turns into gas", "share * docf * doc * (1 - EXP(-k_per_year)) * waste_left_t"),
)
_YEARS = workings(
    "Years",
    "Each calendar year's baseline, project emissions and reductions.",
    year="",
    project_year="",
    carbon_tc=("Carbon that turns into gas", "SUM(types.carbon_tc)"),
    baseline_tch4="Methane without the project",
    project_tch4="Methane with the project",
    baseline_tco2e="BE: baseline emissions",
    ch4_tco2e="Project emissions of methane",
    n2o_tco2e="Project emissions of nitrous oxide",
    electricity_tco2e=("From electricity", "SUM(electricity.tco2e)"),
    fuel_tco2e=("From fuel", "SUM(fuel.tco2e)"),
    project_tco2e=("PE: project emissions", "SUM(ch4_tco2e, n2o_tco2e, electricity_tco2e, fuel_tco2e)"),
    leakage_tco2e=("L: leakage", "SUM(transport.tco2e)"),
    withheld_tco2e=("An estimate withholds nothing", "0"),
    reductions_tco2e=("ER: emission reductions", "baseline_tco2e - project_tco2e - leakage_tco2e"),
)

#: By the key of an equation in the trace: its source, the input that is the amount, and its formula.
_OF_A_PLAN = {
    "electricity_with_losses": ("electricity", "used_mwh", "amount * ef_tco2_mwh * (1 + losses_pct / 100)"),
    "electricity_without_losses": ("electricity", "used_mwh", "amount * ef_tco2_mwh"),
    "fuel_mass": ("fuel", "litres", f"amount * {PER_LITRE}"),
    "vehicle_leakage": ("transport", "extra_km", f"amount * litres_per_km * {PER_LITRE}"),
}
#: Likewise: the column that it fills, and its formula.
_OF_A_YEAR = {
    "baseline_methane": (
        "baseline_tch4",
        "phi * (1 - oxidation) * 16 / 12 * methane_fraction * mcf * carbon_tc",
    ),
    "project_methane": (
        "project_tch4",
        "project_phi * (1 - project_oxidation) * 16 / 12 * methane_fraction * project_mcf * carbon_tc",
    ),
    "windrow_methane": ("project_tch4", "baseline_tch4 * anaerobic_share"),
    "estimated_baseline": ("baseline_tco2e", "baseline_tch4 * (1 - destroyed_share) * gwp_ch4"),
    "estimated_regulated_baseline": (
        "baseline_tco2e",
        "(baseline_tch4 * (1 - destroyed_share) - destroyed_tch4) * gwp_ch4",
    ),
    "estimated_ch4": ("ch4_tco2e", "project_tch4 * gwp_ch4"),
    "composting_n2o": ("n2o_tco2e", "SUM(planned.tonnes) * compost_yield * n2o_factor_t_t * gwp_n2o"),
    "default_n2o": ("n2o_tco2e", "IF(project_year <= 10, gwp_n2o * n2o_t_t * SUM({in_place}), 0)"),
}


def fill(book: Book, result: Estimate) -> None:
    by_year: dict[int | None, list[Figure]] = defaultdict(list)
    for figure in book.trace.figures:
        by_year[figure.place.year].append(figure)
    waste = {
        row.year: book.add(_WASTE, **dict(row))
        for row in sorted(book.project.waste, key=lambda row: row.year)
        if any(figure.equation == "waste_t" for figure in by_year[row.year])
    }
    shared: dict[str, Any] = _planned(book, by_year[None]) | {"waste": list(waste.values())}
    if any(figure.equation == "surveyed_t" for figure in by_year[None]):
        shared["zones"] = [book.add(_ZONES, zone=z.zone, waste_t=z.waste_t) for z in book.project.zones]
    years = {
        each.year: _add_year(book, each.year, by_year[each.year], waste, shared | {"project_year": number})
        for number, each in enumerate(result.years, start=1)
    }

    summary, rows = Summary(book), list(years.values())
    summary.add_balance(rows)
    mean = "AVERAGE(rows.reductions_tco2e)"
    average = summary.add(
        "average_reductions_tco2e", "Emission reductions in the average year", mean, rows=rows
    )
    picked = result.representative_year
    summary.add(
        "reported_reductions_tco2e",
        f"The yearly figure to quote: that of {picked or 'the average year'}",
        "quoted",
        quoted=years[picked]["reductions_tco2e"] if picked else average,
    )


def _planned(book: Book, figures: list[Figure]) -> dict[str, list[Row]]:
    rows: dict[str, list[Row]] = {source: [] for source, _, _ in _OF_A_PLAN.values()}
    for figure in figures:
        if figure.equation in _OF_A_PLAN:
            source, amount, text = _OF_A_PLAN[figure.equation]
            [cell] = book.parameters.listed(figure, amount)
            given = {"source": source, "item": figure.place.item, "amount": cell, "tco2e": Formula(text)}
            rows[source].append(book.add(_PLANNED, **given, **book.parameters.behind(figure)))
    return rows


def _add_year(
    book: Book, year: int, figures: list[Figure], waste: dict[int, Row], shared: dict[str, Any]
) -> Row:
    arrived = [row for tipped_in, row in waste.items() if tipped_in <= year]
    given: dict[str, Any] = {"types": [], "planned": [waste[year]] if year in waste else []}
    for figure in figures:
        if figure.equation == "carbon_of_type":
            factors = book.parameters.behind(figure)
            given["types"].append(
                book.add(_DECAY, year=year, type=figure.place.item, waste=arrived, **factors)
            )
        elif figure.equation == "planned_compost":
            given["compost_yield"] = book.parameters.named("compost_yield")
        elif figure.equation in _OF_A_YEAR:
            column, text = _OF_A_YEAR[figure.equation]
            in_place = "zones.waste_t" if "zones" in shared else "waste.tonnes"
            given |= book.parameters.behind(figure) | {column: Formula(text.format(in_place=in_place))}
    return book.add(_YEARS, year=year, **shared, **given)
