"""An exported project's rounds, for the project that its folder creates."""

from fluxledger_capture.ledger.columns import round_columns
from fluxledger_capture.ledger.writing import body_of
from fluxledger_capture.readings.bulk import Import
from fluxledger_capture.rounds.opening import _site_hash
from fluxledger_capture.rounds.tables import RoundState
from fluxledger_files.project_file import History
from fluxledger_schemas.methodologies import Project


def store_history(transaction: Import, project: Project, history: History) -> None:
    """Only for a new project. A running one takes no seed from a file, or someone could choose its wells."""
    ledger = transaction.ledger
    for round_ in {each.id: each for each in history.rounds}.values():
        position = ledger.append("round", body_of(round_), round_columns(round_))
        ledger.session.add(
            RoundState(
                project_id=project.id,
                id=round_.id,
                ledger_position=position,
                site_hash=_site_hash(project),
                assigned_to=[],
                closed=True,
            )
        )
