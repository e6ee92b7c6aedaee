"""The waste of each project year: its weight, its composition, and the carbon that decays from it."""

from datetime import date
from typing import NamedTuple, get_args

from fluxledger_reporting.documents.workbook.book import Book, DatedRows
from fluxledger_reporting.documents.workbook.calibration import Calibration
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Row, flag, records, workings
from fluxledger_reporting.documents.workbook.spans import project_year
from fluxledger_schemas.methodologies.am0025 import CompostableType
from fluxledger_schemas.readings import CompositionReading, CompostReading, DeliveryReading

_TYPES: tuple[str, ...] = get_args(CompostableType)
_WEIGHTS = [f"{name}_kg" for name in (*_TYPES, "inert")]

_TICKETS = {
    model: records(
        name,
        purpose,
        "taken_at gross_t tare_t tonnes ticket instrument",
        factor=flag("Calibration factor", usual=1),
        counted_t=("Weight that counts", "tonnes * factor"),
    )
    for model, name, purpose in (
        (DeliveryReading, "deliveries", "Waste delivered, from the project's start."),
        (CompostReading, "compost", "Compost made."),
    )
}
_COMPOSITION = records(
    "composition",
    "Sorting samples, from the project's start.",
    " ".join(["sample", "date", *_WEIGHTS]),
    total_kg=("Weight of the sample", " + ".join(_WEIGHTS)),
    **{f"{name}_share": ("Share of the sample", f"{name}_kg / total_kg") for name in _TYPES},
)
_SHARES = workings(
    "Waste shares",
    "Each type's share of each project year's waste. It is the mean of the samples where that is known to a "
    "fifth of itself, from four or more, and else the lower bound. With under two samples it is zero.",
    project_year="",
    type="",
    samples="n: sorting samples",
    mean="Their mean share (eq. 10)",
    deviation="s: its standard deviation",
    margin=("95% half-width", 'IF(samples < 2, "", TINV(0.05, samples - 1) * deviation / SQRT(samples))'),
    precise=flag("1 if the mean may be used", "IF(samples < 4, 0, IF(margin <= 0.2 * mean, 1, 0))", usual=1),
    share=("p_j: the share that counts", "IF(samples < 2, 0, IF(precise == 1, mean, MAX(0, mean - margin)))"),
    doc="DOC_j: degradable organic carbon",
    k_per_year="k_j: decay rate",
)
_DECAY = workings(
    "Decay",
    "The carbon that decays in a project year, from the waste of that year and of each before it.",
    project_year="",
    delivered_in="",
    decayed_tc_t=(
        "Carbon that decays, per tonne delivered (eq. 9)",
        "SUMPRODUCT(types.share * types.doc * (1 - EXP(-types.k_per_year)) * "
        "EXP(-types.k_per_year * (project_year - delivered_in)))",
    ),
    delivered_t=("A_x: an earlier year's waste", "SUM(deliveries.counted_t)"),
    carbon_tc=("Carbon that decays from it", "delivered_t * decayed_tc_t"),
)


class Decay(NamedTuple):
    earlier: list[Row]
    own: Row


def add_tickets(
    book: Book,
    calibration: Calibration,
    model: type[DeliveryReading | CompostReading],
    first_day: date,
    last_day: date,
) -> DatedRows:
    """Waste earns and compost costs, so a doubtful weight moves down for one and up for the other."""
    rows = []
    for taken in book.taken(model, first_day, last_day):
        ticket = taken.reading
        factor = calibration.factor(taken, "instrument", "lowered" if model is DeliveryReading else "raised")
        tonnes = Formula("gross_t - tare_t") if ticket.tonnes is None else ticket.tonnes
        rows.append((taken.day, book.add_reading(_TICKETS[model], taken, tonnes=tonnes, factor=factor)))
    return DatedRows(rows)


def add_decay(book: Book, deliveries: DatedRows, years: list[int]) -> dict[int, Decay]:
    """By each of these project years, which are in order."""
    shares = {number: _add_shares(book, number) for number in range(1, years[-1] + 1)}

    def add(year: int, delivered_in: int) -> Row:
        days = project_year(book.project.start, delivered_in)
        # The year's own waste enters slice by slice.
        own = {"delivered_t": None, "carbon_tc": None} if delivered_in == year else {}
        return book.add(
            _DECAY,
            project_year=year,
            delivered_in=delivered_in,
            types=shares[delivered_in],
            deliveries=deliveries.between(days.first_day, days.last_day),
            **own,
        )

    return {
        year: Decay([add(year, earlier) for earlier in range(1, year)], add(year, year)) for year in years
    }


def _add_shares(book: Book, year: int) -> list[Row]:
    days = project_year(book.project.start, year)
    taken = book.taken(CompositionReading, days.first_day, days.last_day)
    samples = [book.add_reading(_COMPOSITION, one) for one in taken]
    return [
        book.add(
            _SHARES,
            project_year=year,
            type=name,
            sorted=samples,
            samples=Formula(f"COUNT(sorted.{name}_share)"),
            mean=Formula(f'IF(samples < 2, "", AVERAGE(sorted.{name}_share))'),
            deviation=Formula(f'IF(samples < 2, "", STDEV(sorted.{name}_share))'),
            doc=book.parameters.named("doc", item=name),
            k_per_year=book.parameters.named("k_per_year", item=name),
        )
        for name in _TYPES
    ]
