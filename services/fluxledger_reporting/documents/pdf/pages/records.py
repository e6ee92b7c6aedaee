"""What the dossier and the ledger say of how the data was gathered."""

import json
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import NamedTuple

from fluxledger_schemas.base import Period
from fluxledger_schemas.field_checks import FieldChecks
from fluxledger_schemas.readings import FITTING_TYPES, CheckReading
from fluxledger_schemas.report_content import ReportContent
from fluxledger_schemas.rounds import Round
from fluxledger_schemas.site import Instrument

_INSTRUMENT_FIELDS = ("instrument", "flow_instrument", "gas_instrument", "meter")


@dataclass
class Measured:
    """The readings of one kind."""

    first_day: date
    last_day: date
    in_period: int = 0
    in_all: int = 0
    instruments: Counter[str] = field(default_factory=Counter)
    authors: Counter[str] = field(default_factory=Counter)


def measured_by_kind(content: ReportContent, period: Period) -> dict[str, Measured]:
    project = content.dossier.project
    kinds: dict[str, Measured] = {}
    for reading in content.dossier.readings:
        day = reading.day(project)
        row = kinds.get(reading.kind) or kinds.setdefault(reading.kind, Measured(day, day))
        row.first_day, row.last_day = min(row.first_day, day), max(row.last_day, day)
        row.in_all += 1
        row.in_period += period.covers(day)
        values = vars(reading)
        row.instruments.update(values[name] for name in _INSTRUMENT_FIELDS if values.get(name))
    for entry in content.ledger_entries:
        if entry.type == "reading" and (kind := json.loads(entry.body).get("kind")) in kinds:
            kinds[kind].authors[entry.author] += 1
    return dict(sorted(kinds.items()))


def uncovered_days(instrument: Instrument, period: Period) -> list[Period]:
    """The stretches of the period for which the instrument has no certificate."""
    gaps, day = [], period.first_day
    for certificate in sorted(instrument.calibrations, key=lambda each: each.first_day):
        last_day = min(certificate.first_day - timedelta(days=1), period.last_day)
        if day <= last_day:
            gaps.append(Period(first_day=day, last_day=last_day))
        day = max(day, certificate.last_day + timedelta(days=1))
    if day <= period.last_day:
        gaps.append(Period(first_day=day, last_day=period.last_day))
    return gaps


@dataclass
class Checked:
    """One instrument's field checks in a period."""

    count: int = 0
    failed: int = 0
    excluded: int = 0
    largest_error_pct: float = 0
    #: Those on which it gave values.
    unchecked_days: set[date] = field(default_factory=set)


def checks_by_instrument(content: ReportContent, period: Period) -> dict[str, Checked]:
    """Empty where the period has none. Else it has every instrument that was used, checked or not."""
    dossier, project = content.dossier, content.dossier.project
    checks = FieldChecks(project, (each for each in dossier.readings if isinstance(each, CheckReading)))
    own = [check for check in checks.checks if period.covers(check.day(project))]
    last_acts = {each.before.id: each for each in sorted(dossier.amendments, key=lambda each: each.position)}
    excluded = [
        check
        for act in last_acts.values()
        if act.action == "excluded" and isinstance(check := act.before, CheckReading)
        if period.covers(check.day(project))
    ]
    rows: defaultdict[str, Checked] = defaultdict(Checked)
    for reading in dossier.readings if own or excluded else ():
        for column in FITTING_TYPES.get(reading.kind, ()):
            if (name := getattr(reading, column)) and period.covers(day := reading.day(project)):
                rows[name].unchecked_days.add(day)
    for check in own:
        row = rows[check.instrument]
        row.count += 1
        row.failed += checks.fails(check)
        row.largest_error_pct = max(row.largest_error_pct, check.error_pct)
        row.unchecked_days.discard(check.day(project))
    for check in excluded:
        rows[check.instrument].excluded += 1
    return dict(sorted(rows.items()))


class Changes(NamedTuple):
    readings: int
    corrections: int
    exclusions: int
    project_changes: int


def changes_since(content: ReportContent, position: int) -> Changes:
    entries = Counter(entry.type for entry in content.ledger_entries if entry.position > position)
    actions = Counter(each.action for each in content.dossier.amendments if each.position > position)
    corrections = actions["corrected"]
    return Changes(entries["reading"] - corrections, corrections, actions["excluded"], entries["project"])


def rounds_bearing_on(content: ReportContent, period: Period) -> list[Round]:
    """The period's own, and those from before the start, on which every period's baseline rests."""
    start = content.dossier.project.start
    return [
        each
        for each in sorted(content.dossier.rounds, key=lambda each: each.period.first_day)
        for days in [each.stands_for(start) if each.opening else each.period]
        if days.first_day <= period.last_day and (days.last_day >= period.first_day or days.first_day < start)
    ]


def coverage_grid(content: ReportContent) -> tuple[list[str], dict[str, dict[str, tuple[int, int]]]]:
    """What is counted, and by quarter, how many of each there are and how many are needed."""
    rows: defaultdict[str, dict[str, tuple[int, int]]] = defaultdict(dict)
    for cell in getattr(content.result, "coverage", ()):
        subject = ", ".join(
            filter(None, (cell.subject, cell.zone and f"zone {cell.zone}", cell.gas and cell.gas.upper()))
        )
        rows[subject][cell.quarter] = (cell.have, cell.need)
    return sorted({quarter for cells in rows.values() for quarter in cells}), dict(rows)
