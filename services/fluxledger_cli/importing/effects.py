"""What a dry run foretells for the issued reports, and for the days after them."""

from collections.abc import Iterator

from fluxledger_files.faults import counted
from fluxledger_schemas.imports import Foretold
from fluxledger_schemas.reports import PeriodEffect, WhatIf

_FINDINGS_SHOWN = 10
_FIGURES = {
    "creditable_tco2e": "credits from {:,.0f} to {:,.0f}",
    "reductions_tco2e": "reductions from {:,.2f} to {:,.2f} tCO2e",
    "average_reductions_tco2e": "average reductions from {:,.2f} to {:,.2f} tCO2e",
    "lower_bound": "a year's methane fraction from {:.4f} to {:.4f}",
}


def effect_lines(preview: Foretold) -> Iterator[str]:
    if preview.effect_unknown:
        yield f"Its effect is not known: {preview.effect_unknown}."
    if not preview.effect:
        return
    spans = list(_spans(preview.effect))
    yield "Its effect:" if spans else "There are no reports, and no days to report yet."
    for name, span in spans:
        days = f", {span.period.first_day} to {span.period.last_day}" if span.period else ""
        yield f"  {name}{days}: {_change(span)}"
    new = (finding for _, span in spans for finding in span.new_findings if finding.severity != "info")
    ranked = sorted(new, key=lambda each: (each.code != "implausible_reading", each.severity != "blocking"))
    # One slip, or one finding about the site, is in every span of days.
    by_subject: dict[str, str] = {}
    for each in ranked:
        line = f"New finding ({each.severity}, {each.code}): {each.message}"
        by_subject.setdefault(each.doubt.key if each.doubt else each.message, line)
    lines = list(by_subject.values())
    yield from lines[:_FINDINGS_SHOWN]
    if len(lines) > _FINDINGS_SHOWN:
        yield f"There would be {counted(len(lines) - _FINDINGS_SHOWN, 'more finding')}; --json gives them."


def _spans(effect: WhatIf) -> Iterator[tuple[str, PeriodEffect]]:
    for report in effect.reports:
        yield f"Issued report {report.number}" if report.period else "The issued estimate", report
    if effect.ready:
        yield "Ready to report" if effect.ready.period else "The estimate", effect.ready
    if effect.running:
        yield "Running quarter", effect.running


def _change(span: PeriodEffect) -> str:
    if refusal := span.difference.refusal:
        return f"not known, as it can't be calculated: {refusal}"
    if span.refusal_before:
        return "it could then be calculated"
    changes = [
        wording.format(each.before or 0, each.after or 0)
        for name, wording in _FIGURES.items()
        for each in span.difference.figures
        if each.figure == name or (name == "lower_bound" and each.figure.endswith(name))
    ]
    return "; ".join(changes) or "no change in credits or reductions"
