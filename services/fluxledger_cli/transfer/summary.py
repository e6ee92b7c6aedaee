"""Checks a copy's ledgers, and says what it holds."""

from contextlib import closing

from sqlmodel import select

from fluxledger_capture.ledger.check import check_ledger
from fluxledger_capture.ledger.tables import Head
from fluxledger_cli.failures import CommandError
from fluxledger_cli.transfer.copying import Copied
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings

_MEND = (
    "All else was copied. If the files are kept elsewhere, check FLUXLEDGER_STORAGE_URL and the AWS_ "
    "settings. To mend a file, send it to the server again."
)


def check_and_summarise(copy: Settings, copied: Copied, next_steps: str | None = None) -> None:
    """A copy that lacks something can still be used, so `next_steps` is printed before it fails."""
    print(f"Copied {copied.rows:,} rows and {copied.files:,} files.")
    broken = []
    with closing(Database(copy, "capture")) as database:
        with database.read() as session:
            project_ids = session.exec(select(Head.project_id).order_by(Head.project_id)).all()
        for project_id in project_ids:
            with database.snapshot() as session:
                check = check_ledger(session, project_id)
            print(f"{project_id}: {check.head.position:,} entries, hash {check.head.hash}")
            if not check.intact:
                broken.append(f"{project_id}: {check.cause}")
    if next_steps:
        print(next_steps)
    faults = [copied.storage_failure] if copied.storage_failure else []
    if copied.lacking:
        faults += [
            f"the copy lacks {len(copied.lacking):,} of the files that it needs",
            *copied.lacking,
            _MEND,
        ]
    if broken:
        faults += ["every row was copied, but a ledger is broken", *broken]
    if faults:
        raise CommandError("\n".join(faults))
