"""Checks a project's ledger without taking the server's word for it."""

from collections.abc import Iterator
from itertools import islice

from fluxledger_client.capture import CaptureApi
from fluxledger_schemas.ledger import BrokenChainError, LedgerEntry, check_chain
from fluxledger_schemas.summaries import LedgerCheck


def check_independently(capture: CaptureApi, project_id: str, *, holds: str | None = None) -> LedgerCheck:
    """The server's own check, and then the chain recomputed here from its entries.

    Whoever controls the database can rewrite a whole chain. Only a hash that was kept elsewhere, such as a
    report's, shows that: give it as `holds`.
    """
    reported = capture.check_ledger(project_id)
    if not reported.intact:
        return reported
    wanted = holds and holds.strip().lower()
    found = False

    def entries() -> Iterator[LedgerEntry]:
        nonlocal found
        for entry in islice(capture.ledger(project_id), reported.head.position):
            found = found or entry.hash == wanted
            yield entry

    try:
        if check_chain(project_id, entries()) != reported.head:
            raise BrokenChainError(reported.head.position, "is not the one that the server says it ends with")
    except BrokenChainError as error:
        return LedgerCheck(intact=False, head=reported.head, broken_at=error.position, cause=str(error))
    if holds is not None and not found:
        cause = f"no entry has the hash {wanted}: the ledger was rewritten or cut short, or is another one"
        return LedgerCheck(intact=False, head=reported.head, cause=cause)
    return reported
