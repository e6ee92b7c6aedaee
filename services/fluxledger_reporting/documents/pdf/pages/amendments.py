"""What people did about readings once they were recorded: corrections, exclusions and confirmations."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fluxledger_reporting.documents.pdf.pages.formats import NONE, shortened
from fluxledger_schemas.dossier import Amendment, Change
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings import AnyReading, ReadingBase
from fluxledger_schemas.report_content import ReportContent, bulk_acts
from fluxledger_schemas.results import Finding

_NAMING_FIELDS = ("well", "point", "sample", "windrow", "ticket", "vehicle", "fuel", "meter")
#: Below this, an effect prints as 0.0.
_LEAST_TCO2E = 0.05


class Amended(NamedTuple):
    amendment: Amendment
    subject: str
    change: str
    effect_tco2e: float | None
    #: For a bulk act's row, those of its own that matter by themselves.
    largest: Sequence["Amended"] = ()


def amended_readings(content: ReportContent) -> list[Amended]:
    """Every correction, exclusion and reading brought back, the largest effect first."""
    dossier = content.dossier
    if not dossier.amendments:
        return []
    effects = {each.position: each.effect_tco2e for each in content.amendment_effects}
    versions = {each.id: each for each in (*dossier.readings, *(a.before for a in dossier.amendments))}
    rows = [
        Amended(
            each,
            f"{_name_of(each.before)}, {each.before.day(dossier.project)}",
            ("Brought back. " if each.was_excluded else "")
            + _change(each.before, versions.get(each.replaced_by) if each.replaced_by else None),
            effects.get(each.position),
        )
        for each in dossier.amendments
    ]
    return _largest_first(rows)


def acts(content: ReportContent) -> list[Amended]:
    """The same, but that many which were made together have one row."""
    rows = {row.amendment.position: row for row in amended_readings(content)}
    effects = {each.position: each.effect_tco2e for each in content.bulk_effects}
    for act in bulk_acts(content.dossier.amendments):
        own = _largest_first(rows.pop(each.position) for each in act)
        effect_tco2e, first = effects.get(act[0].position), act[0]
        # So that one large change can't be hidden among many small ones.
        least_tco2e = max(_LEAST_TCO2E, abs(effect_tco2e or 0) / 4)
        largest = [row for row in own[:3] if abs(row.effect_tco2e or 0) >= least_tco2e]
        changes = Counter(_without_values(row.change) for row in own)
        change = "; ".join(f"{text}: {count:,}" for text, count in changes.most_common(3))
        if len(changes) > 3:
            change += "; and others"
        subject = _described([each.before for each in act], content.dossier.project)
        rows[first.position] = Amended(first, subject, change, effect_tco2e, largest)
    return _largest_first(rows.values())


def _largest_first(rows: Iterable[Amended]) -> list[Amended]:
    return sorted(rows, key=lambda row: -abs(row.effect_tco2e or 0))


def _without_values(change: str) -> str:
    fields = re.findall(r"(?:^|; |\. )(\w+) (?:[^;]*→|series replaced)", change)
    back = "Brought back, " if change.startswith("Brought") else ""
    return f"{back}{', '.join(fields)} corrected" if fields else change


class Confirmed(NamedTuple):
    reason: str
    #: None in a project's own files.
    change: Change | None
    findings: list[Finding]
    #: Those of its readings that count, and that none of these findings is about. They were flagged.
    others: str


def confirmations(content: ReportContent) -> list[Confirmed]:
    """Those of a finding that bears on the result, and those of readings that still count."""
    dossier = content.dossier
    made = [(each, None) for each in dossier.project.confirmations or ()]
    counting = {each.id: each for each in dossier.readings}
    doubts = [(each, each.doubt) for each in content.result.findings if each.doubt and each.reason]
    rows = []
    for confirmation, change in [
        *made,
        *((each.confirmed, each) for each in dossier.project_changes if each.confirmed),
    ]:
        named = set(confirmation.readings)
        own = [
            (finding, doubt)
            for finding, doubt in doubts
            if finding.reason == confirmation.reason
            and (doubt.key in confirmation.findings or not named.isdisjoint(doubt.readings))
        ]
        named.difference_update(*(doubt.readings for _, doubt in own))
        others = [counting[each] for each in confirmation.readings if each in named and each in counting]
        if own or others:
            described = _described(others, dossier.project) if others else ""
            rows.append(Confirmed(confirmation.reason, change, [finding for finding, _ in own], described))
    return sorted(rows, key=lambda row: -sum(abs(each.effect_tco2e or 0) for each in row.findings))


def _described(readings: Sequence[AnyReading], project: ProjectBase) -> str:
    days = sorted({each.day(project) for each in readings})
    if len(readings) == 1:
        return f"{_name_of(readings[0])}, {days[0]}"
    kinds = ", ".join(
        f"{count:,} {kind}" for kind, count in Counter(each.kind for each in readings).most_common()
    )
    return f"{kinds} readings, {days[0]}" + (f" to {days[-1]}" if days[1:] else "")


def _name_of(reading: AnyReading) -> str:
    name = next((value for key in _NAMING_FIELDS if (value := getattr(reading, key, None))), "")
    name = reading.instrument if reading.kind == "check" else name
    return f"{reading.kind.replace('_', ' ')} {name}".strip()


def _change(before: AnyReading, after: AnyReading | None) -> str:
    if after is None:
        return "Excluded"
    old, new = (
        each.model_dump(mode="json", exclude=set(ReadingBase.model_fields)) for each in (before, after)
    )
    changes = [
        f"{key} series replaced"
        if isinstance(old.get(key), list)
        else f"{key} {_cell(old.get(key))} → {_cell(value)}"
        for key, value in new.items()
        if value != old.get(key)
    ]
    return shortened("; ".join(changes), 160) or "No value changed"


def _cell(value: object) -> str:
    return NONE if value is None else f"{value:,.10g}" if isinstance(value, float) else str(value)
