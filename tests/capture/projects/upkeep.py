from fluxledger_schemas.dossier import Dossier, replay
from fluxledger_schemas.ledger import LedgerEntry
from tests.capture.site import ok

REASON = "As on the survey's drawing."


def rename(site, what, old_name, new_name, by=None):
    body = {"what": what, "old_name": old_name, "new_name": new_name, "reason": REASON}
    return (by or site.manager).post("renamings", json=body)


def swap(site, what, one, other):
    for names in ((one, "spare"), (other, one), ("spare", other)):
        ok(rename(site, what, *names))


def dossier_of(site, position=None):
    """The server's, once it has been seen to be what the sound ledger gives."""
    dossier = Dossier.model_validate_json(
        site.verifier.get("dossier", params={"position": position} if position else {}).content
    )
    entries = ok(site.verifier.get("ledger", params={"limit": 1_000}))["items"][:position]
    assert dossier.model_dump() == replay(map(LedgerEntry.model_validate, entries)).model_dump()
    assert site.check()["intact"]
    return dossier
