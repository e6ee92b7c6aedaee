"""An exported project's rounds and excluded readings, which a result depends on."""

from itertools import groupby

from fluxledger_capture.ledger.columns import round_columns
from fluxledger_capture.ledger.writing import body_of
from fluxledger_capture.readings.bulk import Import
from fluxledger_capture.rounds.opening import site_hash_of
from fluxledger_capture.rounds.tables import RoundState
from fluxledger_files.project_file import History
from fluxledger_schemas.dossier import Amendment
from fluxledger_schemas.methodologies import Project


def store_history(transaction: Import, project: Project, history: History) -> None:
    """Only for a new project. A running one takes no seed from a file, or someone could choose its wells."""
    ledger = transaction.ledger
    for round_ in {each.id: each for each in history.rounds}.values():
        # This ledger can vouch only for the day on which it got the round.
        body = body_of(round_.model_copy(update={"opening": None}))
        position = ledger.append("round", body, round_columns(round_))
        ledger.session.add(
            RoundState(
                project_id=project.id,
                id=round_.id,
                ledger_position=position,
                site_hash=site_hash_of(project),
                assigned_to=[],
                closed=True,
            )
        )
    excluded = (each for each in history.amendments if each.action == "excluded")
    # Those of one act counted side by side, so none of them holds another's name or days.
    for (_, reason), amendments in groupby(excluded, lambda each: (each.at, _reason(each))):
        readings = [each.before.model_copy(update={"corrects": None, "reason": None}) for each in amendments]
        began_at = ledger.position
        # The ledger refuses one whose well has since been removed, and then nothing depends on it.
        outcomes = zip(readings, transaction.add(readings), strict=True)
        stored = (reading.id for reading, outcome in outcomes if outcome["status"] == "stored")
        transaction.exclude(dict(enumerate(stored, began_at + 1)), reason)


def _reason(amendment: Amendment) -> str:
    reason = f"{amendment.author}, {amendment.at:%Y-%m-%d}: {amendment.reason}"
    return "".join(filter(str.isprintable, reason))[:2_000]
