"""A slice's baseline, project emissions and leakage: in the period, or in a year that tests the 1% option."""

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.energy import Energy
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Layout, Row, Term, records
from fluxledger_reporting.documents.workbook.methods.am0025.gas import Oxygen, add_methane_fraction
from fluxledger_reporting.documents.workbook.methods.am0025.waste import add_shares, add_tickets
from fluxledger_reporting.documents.workbook.slices import slice_days, slices_layout
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import TransportReading
from fluxledger_schemas.spans import Span

_DECAY = "doc={0}.doc, k_per_year={0}.k_per_year, year=project_year, delivered_in={0}.project_year"
#: What the 1% option replaces.
_MEASURED = {
    "ch4_tco2e": Formula("composting_ch4()"),
    "n2o_tco2e": Formula("composting_n2o(compost_t=SUM(compost.counted_t))"),
    "electricity_tco2e": Formula("electricity_without_losses()"),
    "fuel_tco2e": Formula("fuel_emissions(values=fuel.tco2e)"),
    "leakage_tco2e": Formula("transport_leakage(values=transport.tco2e)"),
}
_UNLESS_FIXED = {
    **{name: Formula(f"{text} if is_measured(passed=fixed) else 0") for name, text in _MEASURED.items()},
    "fixed_tco2e": Formula("fixed_emissions(passed=fixed)"),
    "project_tco2e": Formula("total_project(values=(project_emissions(), fixed_tco2e))"),
}
_TRANSPORT = records(
    "transport",
    "Trips with waste or compost that go further than they did before the project.",
    "date vehicle trips extra_km",
    tco2e=Formula("vehicle_leakage()"),
)
SLICES = slices_layout(
    "The period, cut at each new quarter, project year and crediting period, and at gaps in oxygen sampling.",
    delivered_t=Formula("waste_delivered(counted_weight=deliveries.counted_t)"),
    earlier_tch4=Formula(f"earlier_methane(type_t=earlier.type_t, {_DECAY.format('earlier')})"),
    own_tch4=Formula(f"own_methane(type_t=waste_of_type(waste_share=own.share), {_DECAY.format('own')})"),
    avoided_tch4=Formula("methane_avoided()"),
    destroyed_tch4=Term("composting_baseline.destroyed_tch4"),
    baseline_tco2e=Formula("composting_baseline()"),
    fixed=Term("one_percent_is_met"),
    anaerobic_share=Formula("share_if_sampled(samples=COUNT(near.o2_pct), anaerobic_share=oxygen.share)"),
    **_MEASURED,
    fixed_tco2e=Term("fixed_emissions"),
)


class Plant:
    """The sheets that slices draw on, for these project years, of which `days` bear on the result."""

    def __init__(self, book: Book, project: Am0025Project, days: Span, years: list[int]) -> None:
        self._book, calibration, bounded = book, Calibration(book), project.parameters.methane_fraction_bound
        waste = add_tickets(book, calibration, Span(project.start, days.last_day), of_waste=True)
        self._shares = [add_shares(book, waste, y, is_last=y == years[-1]) for y in range(1, years[-1] + 1)]
        self._fractions = {y: add_methane_fraction(book, calibration, y, bounded=bounded) for y in years}
        self.oxygen = Oxygen(book, calibration, years)
        compost = add_tickets(book, calibration, days, of_waste=False)
        self._energy = Energy(book, days)
        trips = []
        for taken in book.taken(TransportReading, days.first_day, days.last_day):
            use = book.parameters.named("litres_per_km", item=taken.reading.vehicle)
            fuel = project.vehicles[taken.reading.vehicle].fuel
            trips.append((taken.day, book.add_reading(_TRANSPORT, taken, item=fuel, litres_per_km=use)))
        self._dated = {"deliveries": waste, "compost": compost, "transport": DatedRows(trips)}

    def add_slice(self, layout: Layout, days: Period | Span, year: int, fixed: Cell | None = None) -> Row:
        """`fixed` is the outcome of the 1% test, for a slice that it bears on."""
        is_by_rule = self._book.parameters.find("md_reg_tch4_year", vars(days))
        return self._book.add(
            layout,
            **slice_days(self._book, days, year),
            earlier=[row for rows in self._shares[: year - 1] for row in rows],
            own=self._shares[year - 1],
            methane_fraction=self._fractions[year]["fraction"],
            destroyed_tch4=Formula("destroyed_by_rule()" if is_by_rule else "destroyed_by_share()"),
            oxygen=self.oxygen.shares[year],
            near=self.oxygen.near(days.first_day),
            **{name: rows.between(days.first_day, days.last_day) for name, rows in self._dated.items()},
            **self._energy.within(days),
            **({"earlier_tch4": 0} if year == 1 else {}),
            **(_UNLESS_FIXED | {"fixed": fixed} if fixed else {}),
        )
