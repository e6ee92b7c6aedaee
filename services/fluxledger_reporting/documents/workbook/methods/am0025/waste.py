"""The waste of each project year: its weight and its composition."""

from dataclasses import replace
from typing import get_args

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, Term, flag, records, workings
from fluxledger_schemas.methodologies.am0025 import CompostableType
from fluxledger_schemas.readings import CompositionReading, CompostReading, DeliveryReading
from fluxledger_schemas.spans import Span, project_year_span

_TYPES: tuple[str, ...] = get_args(CompostableType)
_WEIGHTS = [f"{name}_kg" for name in (*_TYPES, "inert")]

_DELIVERIES = records(
    "deliveries",
    "Waste delivered, from the project's start.",
    "taken_at gross_t tare_t tonnes ticket instrument",
    factor=flag("Calibration factor", usual=1),
    counted_t=Formula("counted_weight(calibration=factor)"),
)
_COMPOST = replace(_DELIVERIES, name="compost", purpose="Compost made.")
_COMPOSITION = records(
    "composition",
    "Sorting samples, from the project's start.",
    " ".join(["sample", "date", *_WEIGHTS]),
    total_kg=("Weight of the sample", " + ".join(_WEIGHTS)),
    **{f"{name}_share": Formula(f"sorted_share(type_kg={name}_kg, sample_kg=total_kg)") for name in _TYPES},
)
_IF_SEVERAL = "if has_spread(sortings=samples) else ''"
_SHARES = workings(
    "Waste shares",
    "Each type's share of each project year's waste: the samples' mean if precise, else their lower bound.",
    project_year="",
    type="",
    samples=Term("waste_share.samples"),
    mean=Term("waste_share"),
    deviation=Term("waste_share_bound_deviation"),
    t=(Term("share_is_precise.t"), f"student_t(samples) {_IF_SEVERAL}"),
    lower=(Term("waste_share_bound_lower"), f"waste_share_bound_lower() {_IF_SEVERAL}"),
    precise=flag(
        Term("share_is_precise"), "share_is_precise() if has_spread(sortings=samples) else 0", usual=1
    ),
    share=Formula("counted_share(sortings=samples, mean_share=mean, lower_share=lower)"),
    doc=Term("own_methane.doc"),
    k_per_year=Term("own_methane.k_per_year"),
    delivered_t=(Term("waste_of_year"), "SUM(deliveries.counted_t)"),
    type_t=Formula("waste_of_type(waste_share=share)"),
)


def add_tickets(book: Book, calibration: Calibration, days: Span, *, of_waste: bool) -> DatedRows:
    """Waste earns and compost costs, so a doubtful weight moves down for one and up for the other."""
    model: type[DeliveryReading | CompostReading] = DeliveryReading if of_waste else CompostReading
    layout, rows = _DELIVERIES if of_waste else _COMPOST, []
    for taken in book.taken(model, days.first_day, days.last_day):
        factor = calibration.factor(taken, "instrument", "lowered" if of_waste else "raised")
        tonnes = Formula("gross_t - tare_t") if taken.reading.tonnes is None else taken.reading.tonnes
        rows.append((taken.day, book.add_reading(layout, taken, tonnes=tonnes, factor=factor)))
    return DatedRows(rows)


def add_shares(book: Book, deliveries: DatedRows, year: int, *, is_last: bool) -> list[Row]:
    """A row for each type. The last year's waste enters only slice by slice."""
    days = project_year_span(book.project.start, year)
    taken = book.taken(CompositionReading, days.first_day, days.last_day)
    samples = [book.add_reading(_COMPOSITION, one) for one in taken]
    return [
        book.add(
            _SHARES,
            project_year=year,
            type=name,
            sorted=samples,
            samples=Formula(f"COUNT(sorted.{name}_share)"),
            mean=Formula(f"waste_share(values=sorted.{name}_share) {_IF_SEVERAL}"),
            deviation=Formula(f"waste_share_bound_deviation(values=sorted.{name}_share) {_IF_SEVERAL}"),
            deliveries=deliveries.between(days.first_day, days.last_day),
            **{factor: book.parameters.named(factor, item=name) for factor in ("doc", "k_per_year")},
            **dict.fromkeys(("delivered_t", "type_t") if is_last else ()),
        )
        for name in _TYPES
    ]
