"""What the sheet `Slices` holds under every methodology that earns credits."""

from typing import Any

from fluxledger_reporting.documents.workbook.book import Book
from fluxledger_reporting.documents.workbook.grid.formulas import Formula
from fluxledger_reporting.documents.workbook.grid.sheets import Described, Layout, Term, flag, workings
from fluxledger_schemas.base import Period
from fluxledger_schemas.spans import Span, project_year_span

_OPENING: dict[str, Described] = {
    **dict.fromkeys(("first_day", "last_day", "quarter", "project_year", "year_days"), ""),
    "days": ("Days in the slice", "last_day - first_day + 1"),
    "gap_days": flag(Term("electricity_used.gap_days")),
    "used_mwh": Formula("electricity_used(electricity_within=metered.kwh, daily_kwh=MAX(uses.daily_kwh))"),
}
_CLOSING: dict[str, Described] = {
    "fuel_tco2e": Formula("fuel_emissions(values=fuel.tco2e)"),
    "project_tco2e": Formula("project_emissions()"),
    "leakage_tco2e": ("The methodology counts no leakage", "0"),
    "withheld_tco2e": ("The methodology withholds nothing", "0"),
    "reductions_tco2e": Formula("reductions(balance_tco2e=emission_reductions())"),
}


def slices_layout(purpose: str, /, **own: Described) -> Layout:
    """A slice's days and electricity, the methodology's `own` columns, and the rest of the balance.

    Each row is given `slice_days` and `Energy.within`.
    """
    closing = {name: column for name, column in _CLOSING.items() if name not in own}
    return workings("Slices", purpose, **_OPENING, **own, **closing)


def slice_days(book: Book, days: Period | Span, year: int) -> dict[str, Any]:
    """What a row is given for its days, which lie in this project year."""
    return {**vars(days), "project_year": year, "year_days": project_year_span(book.project.start, year).days}
