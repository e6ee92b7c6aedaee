"""The edits of a project, as a report lists them: each field of each ledger entry, with its effect."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from fluxledger_reporting.documents.pdf.pages.formats import shortened
from fluxledger_schemas.dossier import Change
from fluxledger_schemas.report_content import EditEffect, ReportContent

_ALSO = {
    "blocking_findings": "the findings that block",
    "estimate": "the estimate",
    "methane_fraction": "the methane fraction",
}


class Edited(NamedTuple):
    change: Change
    field: str
    #: Each as "A001: 0.15 → 0.12".
    values: list[str]
    effect_tco2e: float | None
    also_moves: list[str]

    @property
    def moves_a_figure(self) -> bool:
        return bool(self.also_moves or round(self.effect_tco2e or 0, 3))


def of_the_project(content: ReportContent) -> list[Change]:
    """Its changes, but for the entries that only record a decision."""
    changes = content.dossier.project_changes
    return [each for each in changes if each.edits or all(one is None for one in each.decisions().values())]


def upkeep(content: ReportContent) -> list[tuple[Change, str]]:
    """Each renaming, archiving and bringing back, the newest first."""
    rows = []
    for change in reversed(content.dossier.project_changes):
        if each := change.renamed:
            rows.append((change, f"{each.what.capitalize()} {each.old_name} was renamed {each.new_name}"))
        if change.archived is not None:
            rows.append((change, f"The project was {'archived' if change.archived else 'brought back'}"))
    return rows


def edited_fields(content: ReportContent) -> list[Edited]:
    """But for texts. Those that block or unblock come first, then the largest, then those not worked out."""
    effects = {(each.position, each.field): each for each in content.edit_effects}
    rows = []
    for change in reversed(content.dossier.project_changes):
        for field, edits in change.edits_by_field().items():
            unknown = EditEffect(position=change.position, field=field, effect_tco2e=None)
            effect = effects.get((change.position, field), unknown)
            values = [text for edit in edits for text in _values(edit.item or "", edit.before, edit.after)]
            also_moves = [_ALSO.get(name, name) for name in effect.also_moves]
            rows.append(Edited(change, field, values, effect.effect_tco2e, also_moves))
    return sorted(
        rows,
        key=lambda row: (
            _ALSO["blocking_findings"] not in row.also_moves,
            -round(abs(row.effect_tco2e or 0), 3),
            row.effect_tco2e is not None,
        ),
    )


def _values(place: str, before: Any, after: Any) -> Iterator[str]:
    """Of a list of tables, such as certificates, only the values that differ."""
    if before == after:
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from _values(f"{place} {key}", before.get(key), after.get(key))
    elif any(isinstance(side, list) and side and isinstance(side[0], dict) for side in (before, after)):
        sides = (side if isinstance(side, list) else [] for side in (before, after))
        for number, pair in enumerate(zip_longest(*sides), start=1):
            yield from _values(f"{place} no. {number}", *pair)
    else:
        change = f"{shortened(_shown(before), 120)} → {shortened(_shown(after), 120)}"
        yield f"{place.strip()}: {change}" if place else change


def _shown(value: Any) -> str:
    match value:
        case None:
            return "not given"
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:,.10g}"
        case dict():
            return ", ".join(f"{key} {_shown(each)}" for key, each in value.items())
        case list():
            return ", ".join(map(_shown, value[:12]))
    return str(value)
