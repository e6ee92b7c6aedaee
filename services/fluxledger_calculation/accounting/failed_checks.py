"""A failed check must never earn.

It could: moving part of a sample can narrow its scatter by more than it shifts its mean. So a result is tried
with the failures and without them, and the lower stands.
"""

from collections.abc import Callable
from datetime import date
from typing import Any

from fluxledger_calculation.accounting.run import Run
from fluxledger_calculation.accounting.totals import SliceTerms, reductions_of
from fluxledger_schemas.spans import Span, project_year_span

_Slices = Callable[[Run[Any]], list[SliceTerms]]


def spare_if_failures_earn(
    run: Run[Any], earned: Callable[[Run[Any]], float], year: int | None = None
) -> None:
    """Of one project year's values, or of all. Call it before the run asks about any of them."""
    if not run.readings.field_checks.failures or run.what_if:
        return
    span = project_year_span(run.project.start, year) if year else Span(date.min, date.max)
    moved, as_read = run.over(run.period), run.over(run.period)
    as_read.calibration.spared.append(span)
    with_failures = earned(moved)
    if moved.calibration.failures_met and with_failures > earned(as_read):
        run.calibration.spared.append(span)
        run.findings.add(
            "check_not_applied",
            "info",
            f"Failed checks move no value{f' of project year {year}' if year else ''}, as moving them would "
            "raise the result. That can happen where only part of a sample is moved.",
            project_year=year,
        )


def with_no_gain_from_failures(slices_of: _Slices) -> _Slices:
    def slices(run: Run[Any]) -> list[SliceTerms]:
        spare_if_failures_earn(run, lambda trial: reductions_of(slices_of(trial)))
        return slices_of(run)

    return slices
