"""An exported project's rounds and excluded readings, which a result depends on."""

from fluxledger_capture.ledger.columns import round_columns
from fluxledger_capture.ledger.writing import body_of
from fluxledger_capture.readings.bulk import Import
from fluxledger_capture.readings.review import exclude
from fluxledger_capture.rounds.opening import site_hash_of
from fluxledger_capture.rounds.tables import RoundState
from fluxledger_files.project_file import History
from fluxledger_schemas.ledger import Exclusion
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
    for amendment in (each for each in history.amendments if each.action == "excluded"):
        reading = amendment.before.model_copy(update={"corrects": None, "reason": None})
        # The ledger refuses one whose well has since been removed, and then nothing depends on it.
        if transaction.add([reading])[0]["status"] == "stored":
            reason = f"{amendment.author}, {amendment.at:%Y-%m-%d}: {amendment.reason}"
            exclude(
                ledger,
                Exclusion(reading_id=reading.id, reason="".join(filter(str.isprintable, reason))[:2_000]),
            )
