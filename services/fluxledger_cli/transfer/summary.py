"""Checks a copy's ledgers, and says what it holds."""

from contextlib import closing

from sqlmodel import select

from fluxledger_capture.ledger.check import check_ledger
from fluxledger_capture.ledger.tables import Head
from fluxledger_cli.failures import CommandError
from fluxledger_cli.transfer.copying import Copied
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings


def check_and_summarise(copy: Settings, copied: Copied) -> None:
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
    if broken:
        raise CommandError("\n".join(["everything was copied, but a ledger is broken", *broken]))
