"""A preview's effect on the issued reports and on the days after them, which the reporting service knows."""

from collections.abc import Collection, Iterable
from typing import TypeVar
from uuid import UUID

from fluxledger_capture.store import Store
from fluxledger_client import ApiError
from fluxledger_kit.peers import peer
from fluxledger_schemas.imports import Foretold
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.reports import MAX_WHAT_IF_CHANGES, ProposedChanges

F = TypeVar("F", bound=Foretold)


def with_effect(
    preview: F,
    store: Store,
    project_id: str,
    *,
    count: int,
    readings: Iterable[AnyReading],
    exclusions: Collection[UUID] = (),
    project: Project | None,
) -> F:
    """Call it with the ledger free. `count` is of readings and exclusions; `project` is None if it stays."""
    if not count and project is None:
        return preview
    if count > MAX_WHAT_IF_CHANGES:
        cause = f"it changes {count:,} readings, and a preview can try at most {MAX_WHAT_IF_CHANGES:,}"
        return preview.model_copy(update={"effect_unknown": cause})
    changes = ProposedChanges(project=project, exclusions=list(exclusions), corrections=list(readings))
    try:
        with peer(store.settings, "reporting") as client:
            return preview.model_copy(update={"effect": client.reporting.what_if(project_id, changes)})
    except ApiError as error:
        return preview.model_copy(update={"effect_unknown": str(error)})
