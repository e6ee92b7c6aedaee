"""Puts a round in the ledger as it is given: with a known seed, or as an earlier release stored it."""

from fluxledger_capture.ledger.columns import round_columns
from fluxledger_capture.ledger.writing import appending, body_of
from fluxledger_capture.rounds.tables import RoundState


def store_round(site, round_, *, closed=False):
    with site.database() as session, appending(session, site.id, "Manager") as ledger:
        position = ledger.append("round", body_of(round_), round_columns(round_))
        state = {"ledger_position": position, "site_hash": "", "assigned_to": [], "closed": closed}
        session.add(RoundState(project_id=site.id, id=round_.id, **state))
