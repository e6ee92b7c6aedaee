"""A result's figures as one flat table, so that any two results can be compared."""

from collections.abc import Iterator, Mapping
from math import isclose

from pydantic import BaseModel

from fluxledger_schemas.estimates import Estimate
from fluxledger_schemas.report_content import ReportedResult
from fluxledger_schemas.reports import Difference, FigureChange
from fluxledger_schemas.results import Finding, MethaneFraction, Reductions

Figures = Mapping[str, float | None]

_EMISSIONS = ("baseline_tco2e", "project_tco2e", "leakage_tco2e")
_CREDITS = ("reductions_tco2e", "creditable_tco2e")
#: A gram. Below it lies only the order in which floats were added.
_TOLERANCE = 1e-6


def figures_of(outcome: ReportedResult) -> dict[str, float | None]:
    return {**dict(_figures(outcome)), "blocking_findings": len(blocking_findings(outcome))}


def _figures(outcome: ReportedResult) -> Iterator[tuple[str, float | None]]:
    match outcome:
        case Reductions():
            yield from _named("", outcome, *_EMISSIONS, "withheld_tco2e", "deficit_tco2e", *_CREDITS)
            for source, tonnes in outcome.project_by_source.items():
                yield f"project_by_source.{source}", tonnes
            for vintage in outcome.vintages:
                yield from _named(f"vintages.{vintage.year}.", vintage, *_CREDITS)
        case MethaneFraction():
            for year in outcome.years:
                yield from _named(f"years.{year.year}.", year, "samples", "mean", "lower_bound")
        case Estimate():
            yield from _named("", outcome, "average_reductions_tco2e")
            if outcome.representative_year:
                yield from _named("", outcome, "reported_reductions_tco2e")
            for estimated in outcome.years:
                yield from _named(f"years.{estimated.year}.", estimated, *_EMISSIONS, "reductions_tco2e")


def _named(prefix: str, model: BaseModel, *names: str) -> Iterator[tuple[str, float | None]]:
    return ((prefix + name, getattr(model, name)) for name in names)


def blocking_findings(outcome: ReportedResult) -> list[Finding]:
    return [finding for finding in outcome.findings if finding.severity == "blocking"]


def finding_key(finding: Finding) -> str:
    """The same while the finding stands, though its message and its days grow with the data."""
    place = finding.place.model_dump_json(exclude_none=True, exclude={"first_day", "last_day"})
    key = f"{finding.code} {finding.severity} {place}"
    # Slips often have no other place than their days, and one must not hide the next.
    doubt = finding.doubt
    return f"{key} {doubt.kind} {doubt.field} {finding.place.first_day}" if doubt else key


def findings_only_in(one: ReportedResult, other: ReportedResult) -> list[Finding]:
    shared = set(map(finding_key, other.findings))
    return [finding for finding in one.findings if finding_key(finding) not in shared]


def reductions_in(figures: Figures) -> float | None:
    return figures.get("reductions_tco2e", figures.get("average_reductions_tco2e"))


def credits_in(figures: Figures) -> int | None:
    credits = figures.get("creditable_tco2e")
    return None if credits is None else round(credits)


def difference(before: Figures, after: Figures) -> Difference:
    moved = [
        FigureChange(figure=name, before=old, after=new, difference=(new or 0) - (old or 0))
        for name in {**before, **after}
        if not _same(old := before.get(name), new := after.get(name))
    ]
    return Difference(
        reductions_tco2e=(reductions_in(after) or 0) - (reductions_in(before) or 0),
        creditable_tco2e=(credits_in(after) or 0) - (credits_in(before) or 0),
        figures=moved,
    )


def _same(old: float | None, new: float | None) -> bool:
    if old is None or new is None:
        return old is new
    return isclose(old, new, rel_tol=1e-12, abs_tol=_TOLERANCE)
