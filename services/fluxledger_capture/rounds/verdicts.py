"""Whether a quarter or month has what it needs, from all its readings, in a plan or not."""

from collections.abc import Sequence
from datetime import date, timedelta

from fluxledger_capture.rounds.progress import has_n2o, kept_by, name_of, text_of
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.progress import Quota, Verdict
from fluxledger_schemas.quotas import wells_in
from fluxledger_schemas.review import StoredReading

#: A day counts if an oxygen sample is no further from it.
_OXYGEN_REACH_DAYS = 7
_KINDS = {"wells": ("vent",), "points": ("surface", "chamber"), "cores": ("core",), "days": ("oxygen",)}


def kinds_for(verdict: Verdict, quota: Quota) -> tuple[str, ...]:
    return _KINDS.get(quota.of) or (("methane",) if verdict.schedule else ("composition",))


def days_for(verdict: Verdict) -> tuple[date, date]:
    """The first and last day of the readings that bear on it."""
    first_day, last_day = verdict.period.first_day, verdict.period.last_day
    if verdict.schedule:
        reach = timedelta(hours=max(due.due_within_hours for due in verdict.schedule))
        return (verdict.schedule[0].due_at - reach).date(), (verdict.schedule[-1].due_at + reach).date()
    reach = timedelta(days=_OXYGEN_REACH_DAYS if verdict.finding == "oxygen_gap" else 0)
    return first_day - reach, last_day + reach


def judged(verdict: Verdict, project: Project, readings: Sequence[StoredReading]) -> Verdict:
    first_day, last_day = days_for(verdict)
    in_days = [one for one in readings if first_day <= one.day <= last_day]
    quotas = [
        quota.model_copy(update=_tally(verdict, quota, project, _bearing_on(verdict, quota, in_days)))
        for quota in verdict.quotas
    ]
    return verdict.model_copy(
        update={"quotas": quotas, "counts": all(one.have >= one.need for one in quotas)}
    )


def _bearing_on(verdict: Verdict, quota: Quota, readings: list[StoredReading]) -> list[StoredReading]:
    kinds = kinds_for(verdict, quota)
    return [
        one
        for one in readings
        if one.kind in kinds
        and quota.zone in (None, text_of(one, "zone"))
        and (has_n2o(one) or not quota.n2o)
    ]


def _tally(verdict: Verdict, quota: Quota, project: Project, readings: list[StoredReading]) -> dict[str, int]:
    names = set(map(name_of, readings))
    match quota.of:
        case "wells":
            return {"have": len(names & {well.well for well in wells_in(project.wells, verdict)})}
        case "points":
            return {"have": len(names)}
        case "cores":
            tested = {name_of(one) for one in readings if text_of(one, "l0_tch4_t")}
            return {"have": len(tested), "awaiting_laboratory": len(names - tested)}
        case "days":
            sampled = {(one.day - verdict.period.first_day).days for one in readings}
            near = [
                any(abs(day - other) <= _OXYGEN_REACH_DAYS for other in sampled) for day in range(quota.need)
            ]
            return {"have": sum(near)}
    if not verdict.schedule:
        return {"have": len(readings)}
    return {"have": sum(map(bool, list(kept_by(verdict.schedule, readings))[-quota.need :]))}
