"""Mending or confirming a selection of readings: all of it, or none."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from uuid import UUID

from fastapi import HTTPException
from pydantic_core import from_json, to_json

from fluxledger_capture.ledger.columns import reading_columns
from fluxledger_capture.ledger.entries import entries_of, entry, find_readings, is_withdrawal, stream
from fluxledger_capture.ledger.writing import Ledger, body_of
from fluxledger_capture.projects.changes import record_change
from fluxledger_capture.projects.current import project_at
from fluxledger_capture.readings.confirmations import confirmations_of
from fluxledger_capture.readings.intake import Intake
from fluxledger_capture.readings.review import exclude_many
from fluxledger_schemas.ledger import Exclusion, ProjectChange
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import Confirmation
from fluxledger_schemas.readings import READING, AnyReading
from fluxledger_schemas.settling import Mend, Mending, Settled, in_words, mended, mends_by_reading


class _Target(NamedTuple):
    position: int
    body: str
    withdrawn_by: str | None

    @property
    def reading(self) -> AnyReading:
        """Parsed each time: held all at once, a large selection would take ten times the memory."""
        return READING.validate_json(self.body)


def mend(ledger: Ledger, mending: Mending) -> Settled:
    plan, reason = mends_by_reading(mending.mends), mending.reason
    targets = {
        each: target for each, target in _find(ledger, plan).items() if _is_changed(target, plan[each])
    }
    if not targets:
        raise BadInputError("none of these readings has the value that is to be converted")
    if all(each.withdrawn_by for each in targets.values()) and _was_done(ledger, targets, plan, reason):
        return Settled()
    _refuse_the_withdrawn(targets)
    excluded = {
        targets[each].position: each
        for each, mends in plan.items()
        if any(one.action == "exclude" for one in mends)
    }
    # First, so that a record can be moved onto the days of one that is excluded.
    exclude_many(ledger, excluded, reason)
    order = sorted(
        (each for each, target in targets.items() if target.position not in excluded),
        key=lambda each: _turn(targets[each], plan[each]),
    )
    corrections = filter(None, (mended(targets[each].reading, plan[each], reason) for each in order))
    with _judged_among_themselves(ledger):
        outcomes = Intake(ledger, may_restore=False).take(corrections)
    for each, outcome in zip(order, outcomes, strict=True):
        if outcome["status"] != "stored":
            # Less its advice, which is for whoever sends one reading.
            cause = outcome["errors"][0].message.partition(";")[0]
            raise BadInputError(
                f"{in_words(targets[each].reading)} can't be changed so: {cause}; "
                "exclude one of the two, or leave this one out"
            )
    return Settled(corrected=len(order), excluded=len(excluded))


def confirm(ledger: Ledger, confirmation: Confirmation) -> Settled:
    readings, findings = set(confirmation.readings), set(confirmation.findings)
    before = confirmations_of(ledger.session, ledger.project_id)
    targets = _find(ledger, readings)
    new = len(readings - before.by_id.keys()) + len(findings - before.findings)
    if new:
        _refuse_the_withdrawn(targets)
        project = project_at(ledger.session, ledger.head)
        record_change(
            ledger, ProjectChange(project=project, reason=confirmation.reason, confirmed=confirmation)
        )
    return Settled(confirmed=new)


def _find(ledger: Ledger, ids: Collection[UUID]) -> dict[UUID, _Target]:
    found = find_readings(ledger.connection, ledger.project_id, [bytearray(each.bytes) for each in ids])
    if unknown := next((each for each in ids if each.int not in found), None):
        raise BadInputError(f"readings: the project has no reading {unknown}")
    return {each: _Target(*found[each.int]) for each in ids}


def _is_changed(target: _Target, mends: list[Mend]) -> bool:
    return any(each.action != "convert" or each.changes_to(target.reading) for each in mends)


def _refuse_the_withdrawn(targets: dict[UUID, _Target]) -> None:
    if gone := [each for each in targets.values() if each.withdrawn_by]:
        how = "excluded" if gone[0].withdrawn_by == "exclusion" else "corrected"
        more = f", and {len(gone) - 1:,} more no longer count" if len(gone) > 1 else ""
        raise HTTPException(
            409,
            f"{in_words(gone[0].reading)} has been {how} meanwhile{more}; "
            "nothing was changed, so look at the readings as they now stand, and select again",
        )


def _was_done(
    ledger: Ledger, targets: dict[UUID, _Target], plan: dict[UUID, list[Mend]], reason: str
) -> bool:
    """Whether the ledger holds, word for word, each entry that this would append."""
    waiting = {target.position: each for each, target in targets.items()}
    later = entries_of(ledger.project_id, entry.withdraws, entry.body).where(
        is_withdrawal(), entry.withdraws.between(min(waiting), max(waiting))
    )
    for position, body in stream(ledger.session, later):
        if each := waiting.get(position):
            made = mended(targets[each].reading, plan[each], reason)
            if body == body_of(made or Exclusion(reading_id=each, reason=reason)):
                del waiting[position]
    return not waiting


def _turn(target: _Target, mends: list[Mend]) -> tuple[bool, int, int]:
    """Each correction is judged against the readings that still wait for theirs.

    So what grows goes latest first: no record lands on days that the next still holds, and no meter seems to
    run backwards.
    """
    reading = target.reading
    if reading.kind not in ("electricity", "meter"):
        return False, 0, target.position
    changes = {name: value for each in mends for name, value in each.changes_to(reading).items()}
    grows = any(value > getattr(reading, name) for name, value in changes.items())
    time_s = reading_columns(reading).time_s
    return grows, -time_s if grows else time_s, target.position


@contextmanager
def _judged_among_themselves(ledger: Ledger) -> Iterator[None]:
    """The last values at a place may be the very slips, beside which a mended one would be an outlier."""
    head = ledger.head
    before = from_json(head.recent_values)
    head.recent_values = to_json({place: [] for place in before}).decode()
    yield
    mended_places = {place: values for place, values in from_json(head.recent_values).items() if values}
    head.recent_values = to_json(before | mended_places).decode()
