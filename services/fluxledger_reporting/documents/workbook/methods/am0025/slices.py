"""A slice's baseline, project emissions and leakage: in the period, or in a year that tests the 1% option."""

from datetime import date, timedelta
from typing import Any

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.energy import PER_LITRE, USED_MWH, Energy, fuel_factors
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Cell, Layout, Row, flag, records, workings
from fluxledger_reporting.documents.workbook.methods.am0025.gas import (
    add_anaerobic_share,
    add_methane_fraction,
    add_oxygen,
)
from fluxledger_reporting.documents.workbook.methods.am0025.waste import add_decay, add_tickets
from fluxledger_reporting.documents.workbook.spans import project_year, span
from fluxledger_schemas.base import Period
from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.readings import CompostReading, DeliveryReading, TransportReading

_OXYGEN_REACH = timedelta(days=7)
#: What the 1% option replaces.
_MEASURED = {
    "ch4_tco2e": ("Project emissions of methane", "avoided_tch4 * gwp_ch4 * anaerobic_share"),
    "n2o_tco2e": ("Of nitrous oxide", "SUM(compost.counted_t) * n2o_factor_t_t * gwp_n2o"),
    "electricity_tco2e": ("From electricity (eq. 2)", "used_mwh * ef_tco2_mwh"),
    "fuel_tco2e": ("From fuel", "SUM(fuel.tco2e)"),
    "leakage_tco2e": ("L: leakage (eq. 11)", "SUM(transport.tco2e)"),
}
_UNLESS_FIXED = {
    **{name: Formula(f"IF(fixed == 1, 0, {text})") for name, (_, text) in _MEASURED.items()},
    "fixed_tco2e": Formula("IF(fixed == 1, 0.01 * MAX(0, baseline_tco2e), 0)"),
    "project_tco2e": Formula("ch4_tco2e + n2o_tco2e + electricity_tco2e + fuel_tco2e + fixed_tco2e"),
}

_TRANSPORT = records(
    "transport",
    "Trips with waste or compost that go further than they did before the project.",
    "date vehicle trips extra_km",
    tco2e=("Leakage (eq. 11)", f"trips * extra_km * litres_per_km * {PER_LITRE}"),
)
SLICES = workings(
    "Slices",
    "The period, cut at each new quarter, project year and crediting period, and at gaps in oxygen sampling.",
    first_day="",
    last_day="",
    project_year="",
    year_days="",
    days=("Days in the slice", "last_day - first_day + 1"),
    delivered_t=("Waste delivered in the slice", "SUM(deliveries.counted_t)"),
    carbon_tc=(
        "Carbon that decays: earlier years' by days, and the slice's own",
        "SUM(earlier.carbon_tc) * days / year_days + delivered_t * own.decayed_tc_t",
    ),
    avoided_tch4=("MB: methane avoided (eq. 9)", "phi * 16 / 12 * docf * mcf * methane_fraction * carbon_tc"),
    destroyed_tch4="MD_reg: methane that would have been destroyed (eq. 8)",
    baseline_tco2e=("BE: baseline emissions (eq. 7)", "(avoided_tch4 - destroyed_tch4) * gwp_ch4"),
    fixed="1 if the 1% option applies",
    anaerobic_share=(
        "S_a; 1 with no oxygen sample within a week",
        "IF(COUNT(within_a_week.o2_pct) == 0, 1, share_of_year)",
    ),
    gap_days=flag("Days with no electricity record"),
    used_mwh=USED_MWH,
    **_MEASURED,
    fixed_tco2e="1% of the baseline, in place of those",
    project_tco2e=("PE: project emissions (eq. 1)", "ch4_tco2e + n2o_tco2e + electricity_tco2e + fuel_tco2e"),
    withheld_tco2e=("AM0025 withholds nothing", "0"),
    reductions_tco2e=("ER: emission reductions (eq. 12)", "baseline_tco2e - project_tco2e - leakage_tco2e"),
)


class Plant:
    """The sheets that slices draw on, for these project years, of which `days` bear on the result."""

    def __init__(self, book: Book, project: Am0025Project, days: Period, years: list[int]) -> None:
        self._book, self._project = book, project
        calibration, start, bounded = (
            Calibration(book),
            project.start,
            project.parameters.methane_fraction_bound,
        )
        self._deliveries = add_tickets(book, calibration, DeliveryReading, start, days.last_day)
        self._decay = add_decay(book, self._deliveries, years)
        self._fractions = {
            year: add_methane_fraction(book, calibration, year, bounded=bounded) for year in years
        }
        first_day, last_day = project_year(start, years[0]).first_day, project_year(start, years[-1]).last_day
        self._oxygen = add_oxygen(
            book, calibration, span(first_day - _OXYGEN_REACH, last_day + _OXYGEN_REACH)
        )
        self._anaerobic = {year: add_anaerobic_share(book, self._oxygen, year) for year in years}
        self._compost = add_tickets(book, calibration, CompostReading, days.first_day, days.last_day)
        self._energy = Energy(book, days)
        self._transport = DatedRows(
            (taken.day, book.add_reading(_TRANSPORT, taken, **self._vehicle(taken.reading.vehicle)))
            for taken in book.taken(TransportReading, days.first_day, days.last_day)
        )

    def oxygen_near(self, day: date) -> list[Row]:
        return self._oxygen.between(day - _OXYGEN_REACH, day + _OXYGEN_REACH)

    def add_slice(self, layout: Layout, days: Period, year: int, fixed: Cell | None = None) -> Row:
        """`fixed` is the outcome of the 1% test, for a slice that it bears on."""
        parameters, first_day, last_day = self._book.parameters, days.first_day, days.last_day
        return self._book.add(
            layout,
            **dict(days),
            project_year=year,
            year_days=project_year(self._project.start, year).days,
            **{
                name: parameters.named(name)
                for name in ("phi", "docf", "mcf", "n2o_factor_t_t", "ef_tco2_mwh")
            },
            gwp_ch4=parameters.warming_potential("ch4", first_day.year, self._project.gwp),
            gwp_n2o=parameters.warming_potential("n2o", first_day.year, self._project.gwp),
            methane_fraction=self._fractions[year],
            share_of_year=self._anaerobic[year],
            within_a_week=self.oxygen_near(first_day),
            deliveries=self._deliveries.between(first_day, last_day),
            compost=self._compost.between(first_day, last_day),
            transport=self._transport.between(first_day, last_day),
            **self._decay[year]._asdict(),
            **self._energy.within(days),
            **self._destroyed(first_day),
            **(_UNLESS_FIXED | {"fixed": fixed} if fixed else {}),
        )

    def _destroyed(self, day: date) -> dict[str, Any]:
        if required := self._book.parameters.on("md_reg_tch4_year", day):
            return {
                "md_reg_tch4_year": required,
                "destroyed_tch4": Formula("md_reg_tch4_year * days / year_days"),
            }
        share = self._book.parameters.on("adjustment_factor", day)
        return {"adjustment_factor": share, "destroyed_tch4": Formula("avoided_tch4 * adjustment_factor")}

    def _vehicle(self, name: str) -> dict[str, Cell]:
        litres_per_km = self._book.parameters.named("litres_per_km", item=name)
        return {"litres_per_km": litres_per_km} | fuel_factors(self._book, self._project.vehicles[name].fuel)
