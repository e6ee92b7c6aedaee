"""The finding `implausible_reading`: what may be a slip, its likely cause, and what it is worth.

No value is changed or dropped. A slip's worth comes from calculating again with it put right.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from fluxledger_calculation import revisions
from fluxledger_calculation.findings import MAX_READINGS_NAMED, counted, some_of
from fluxledger_calculation.periods import Span, add_months, project_year_of, project_year_span, quarter_span
from fluxledger_calculation.plausibility.checks import reading_slips
from fluxledger_calculation.plausibility.columns import PLACES
from fluxledger_calculation.plausibility.figures import figure_slips
from fluxledger_calculation.plausibility.slips import FigureSlip, ReadingSlip, Slip, amount, mended
from fluxledger_calculation.run import Run
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.results import Finding, Materiality, Severity
from fluxledger_schemas.settling import Doubt
from fluxledger_schemas.trace import Place

#: Each takes a run of its own. The slips beyond so many are priced together.
_MOST_PRICED = 12
_NOUNS = {"delivery": "delivery ticket", "compost": "compost ticket", "composition": "sorting sample"}
_NOUNS |= {"core": "core sample", "chamber": "flux box reading", "invoice": "invoice"}
_NOUNS |= {kind: f"{kind} record" for kind in ("electricity", "fuel", "transport")}


class Worth(NamedTuple):
    """What slips are weighed in: reductions in tCO2e, or the lower bound of a methane fraction."""

    of: Callable[[Dossier], float]
    as_recorded: float
    in_tonnes: bool = True


class _Case(NamedTuple):
    slip: Slip
    #: The reason, if it has been confirmed.
    confirmed: str | None


def implausible_readings(run: Run[Any], worth: Worth) -> list[Finding]:
    """Those that bear on the run's period."""
    if not revisions.IMPLAUSIBLE_DATA.in_force:
        return []
    slips: list[Slip] = [*figure_slips(run.dossier.project), *reading_slips(run)]
    cases = [case for case in _cases(run.dossier, slips) if _may_bear(run, case.slip)]
    if not cases:
        return []
    cases.sort(
        key=lambda case: (case.confirmed is not None, not _is_within(run, case.slip), -_size(case.slip))
    )
    groups = [[case] for case in cases[:_MOST_PRICED]]
    groups += [
        own
        for is_open in (True, False)
        if (own := [each for each in cases[_MOST_PRICED:] if (each.confirmed is None) == is_open])
    ]
    likely, gains = _priced(run.dossier, worth, groups)
    share = Materiality.over(run.period, likely).threshold_pct / 100
    blocking = _blocking(groups, gains, abs(likely) * share)
    findings = []
    for number, (group, gain) in enumerate(zip(groups, gains, strict=True)):
        for case in group:
            if gain != 0 or _is_within(run, case.slip):
                severity: Severity = (
                    "info" if case.confirmed else "blocking" if number in blocking else "warning"
                )
                effect_tco2e = 0 - gain if gain is not None and worth.in_tonnes and len(group) == 1 else None
                effect = _effect(case.slip, gain, len(group), in_tonnes=worth.in_tonnes)
                findings.append(_finding(case, severity, effect, effect_tco2e))
    return sorted(findings, key=lambda finding: -abs(finding.effect_tco2e or 0))


def implausible_figures(project: Any) -> list[Finding]:
    """For an estimate, which earns nothing."""
    slips = figure_slips(project) if revisions.IMPLAUSIBLE_DATA.in_force else ()
    cases = _cases(Dossier.model_construct(project=project), list(slips))
    return [_finding(case, "info" if case.confirmed else "warning", "", None) for case in cases]


def _cases(dossier: Dossier, slips: Sequence[Slip]) -> Iterator[_Case]:
    """A slip of whose readings only some were confirmed is a case for each reason, and one for the rest."""
    confirmations = dossier.confirmations() if slips else []
    reasons = {named: each.reason for each in confirmations for named in (*each.findings, *each.readings)}
    for slip in slips:
        if isinstance(slip, FigureSlip) or slip.key in reasons:
            yield _Case(slip, reasons.get(slip.key))
            continue
        by_reason = defaultdict(list)
        for each in slip.taken:
            by_reason[reasons.get(each.reading.id)].append(each)
        for reason, taken in by_reason.items():
            part = replace(slip, taken=taken)
            yield _Case(part, reason or reasons.get(part.key))


def _days(slip: ReadingSlip) -> Iterator[Span]:
    """Those that its readings have, and those that they likely should have."""
    first, last = slip.taken[0].day, slip.taken[-1].day
    yield Span(first, last)
    if slip.mend and slip.mend.years:
        yield Span(*(add_months(day, 12 * slip.mend.years) for day in (first, last)))


def _is_within(run: Run[Any], slip: Slip) -> bool:
    """Whether it is listed even with no effect. What lies in none of the periods is listed in all."""
    if isinstance(slip, FigureSlip) or slip.is_outside or slip.taken[0].day < run.project.start:
        return True
    return any(days.shared_days(run.period.first_day, run.period.last_day) for days in _days(slip))


def _may_bear(run: Run[Any], slip: Slip) -> bool:
    """Earlier readings may. Later ones enter only the statistics of the period's last quarter and year."""
    if isinstance(slip, FigureSlip) or _is_within(run, slip):
        return True
    start, last_day = run.project.start, run.period.last_day
    horizon = max(
        quarter_span(last_day).last_day, project_year_span(start, project_year_of(start, last_day)).last_day
    )
    return any(days.first_day <= horizon for days in _days(slip)) or slip.field is None


def _size(slip: Slip) -> float:
    return len(slip.taken) if isinstance(slip, ReadingSlip) else float("inf")


def _priced(dossier: Dossier, worth: Worth, groups: list[list[_Case]]) -> tuple[float, list[float | None]]:
    """The result with every open slip put right, and what each group adds to that. None where it has none.

    So a slip that takes all the credits can't hide another that adds some.
    """

    def without(cases: list[_Case]) -> float | None:
        try:
            return worth.of(mended(dossier, [case.slip for case in cases])) if cases else worth.as_recorded
        except (BadInputError, ValueError):
            return None

    doubted = [case for group in groups for case in group if case.confirmed is None]
    likely = without(doubted)
    gains = []
    kept: float | None
    for group in groups:
        if likely is None:
            kept, gone = worth.as_recorded, without(group)
        elif group[0].confirmed:
            kept, gone = likely, without(doubted + group)
        else:
            own = set(map(id, group))
            kept, gone = without([case for case in doubted if id(case) not in own]), likely
        gains.append(None if kept is None or gone is None else kept - gone)
    return worth.as_recorded if likely is None else likely, gains


def _blocking(groups: list[list[_Case]], gains: list[float | None], threshold: float) -> set[int]:
    """The largest gains, until the rest together are within the threshold. An unknown one may be any size."""
    blocking, rest = set(), 0.0
    raising = [
        (float("inf") if gain is None else gain, number)
        for number, (group, gain) in enumerate(zip(groups, gains, strict=True))
        if group[0].confirmed is None and (gain is None or gain > 0)
    ]
    for gain, number in sorted(raising):
        rest += gain
        if rest > threshold:
            blocking.add(number)
    return blocking


def _effect(slip: Slip, gain: float | None, together: int, *, in_tonnes: bool) -> str:
    if gain is None:
        return " Its effect could not be worked out."
    size = f"{abs(gain):,.1f} tCO₂e" if in_tonnes else amount(abs(gain) * 100, "percentage points")
    what = "reductions" if in_tonnes else "lower bound"
    if not float(size.split()[0].replace(",", "")):
        return f" It does not move this period's {what}."
    verb = "raise" if gain > 0 else "lower"
    if together > 1:
        return f" This and {counted(together - 1, 'other')} together {verb} the {what} by {size}."
    return f" That {verb}s the {what} by {size}, against the same data with this {slip.supposing}."


def _finding(case: _Case, severity: Severity, effect: str, effect_tco2e: float | None) -> Finding:
    slip, confirmed = case
    if isinstance(slip, ReadingSlip):
        subject, place = _subject(slip)
        sign, remedy = (
            f"{subject}: {slip.sign}",
            "Check against the original, and then correct, exclude or confirm.",
        )
        doubt = Doubt(key=slip.key, kind=slip.kind, field=slip.field, readings=slip.ids, mend=slip.mend)
    else:
        table, item, *_ = slip.values[0][0]
        sign, remedy = slip.sign, "Check against the original, and then correct or confirm."
        place = Place(**{table[:-1]: item}) if table in ("zones", "wells", "instruments") else Place()
        doubt = Doubt(key=slip.key, kind=None, field=slip.field)
    return Finding(
        code="implausible_reading",
        severity=severity,
        message=f"{sign}{effect} {'A manager has confirmed it.' if confirmed else remedy}",
        place=place,
        readings=doubt.readings[:MAX_READINGS_NAMED],
        reason=confirmed,
        effect_tco2e=effect_tco2e,
        doubt=doubt,
    )


def _subject(slip: ReadingSlip) -> tuple[str, Place]:
    readings, days = [each.reading for each in slip.taken], next(_days(slip))
    named = {
        field: list(dict.fromkeys(names))
        for field in ("zone", *PLACES, "ticket")
        if (names := [name for each in readings if (name := getattr(each, field, None))])
    }
    # Of a whole round its zone says more than its first few points.
    shown = [
        names for field, names in named.items() if field != "zone" and (len(names) <= 4 or field == "well")
    ]
    zones = [f"zone {zone}" for zone in named.get("zone", [])]
    of = f" ({some_of(shown[0] if shown else zones, 4)})" if shown or zones else ""
    place = {field: named[field][0] for field in ("zone", "well", "point") if len(named.get(field, ())) == 1}
    noun = _NOUNS.get(slip.kind, f"{slip.kind} reading")
    return f"{counted(len(readings), noun)} of {days}{of}", Place(
        **place, first_day=days.first_day, last_day=days.last_day
    )
