"""Which projects are watched: those with an issued report or a webhook."""

from sqlmodel import Session, select

from fluxledger_kit.database import lock
from fluxledger_reporting.tables import WatchRow, now


def look_again(session: Session, project_id: str) -> WatchRow:
    """Have the project checked afresh. A check in progress began from older facts, so it loses its lease."""
    lock(session, f"watch {project_id}")
    query = select(WatchRow).where(WatchRow.project_id == project_id).with_for_update()
    watch = session.exec(query).first() or WatchRow(project_id=project_id)
    watch.stamp, watch.lease, watch.due_at = None, None, now()
    session.add(watch)
    return watch
