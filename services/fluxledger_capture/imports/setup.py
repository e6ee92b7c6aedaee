"""Taking back what an import did to the project's own tables and settings."""

from contextlib import suppress
from functools import reduce

from fastapi import HTTPException
from pydantic import ValidationError
from sqlmodel import Session

from fluxledger_capture.imports.merging import CHANGES_LISTED, differences, listed, put_back
from fluxledger_capture.imports.past import PastImport
from fluxledger_capture.imports.tables import profile_of, update_profile
from fluxledger_capture.ledger.decisions import renamings_of
from fluxledger_capture.ledger.entries import entries_of, entry
from fluxledger_capture.projects.current import current_project, parse_project
from fluxledger_capture.projects.start import check_start
from fluxledger_capture.readings.bulk import Import
from fluxledger_capture.store import Store
from fluxledger_schemas.imports import Difference
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import BadInputError, field_errors
from fluxledger_schemas.renamings import renamed_project


class SetupReturn:
    """Each value goes back unless it was changed again. If the project can't do without one, all stay."""

    def __init__(self, session: Session, project_id: str, of: PastImport) -> None:
        self.notes: list[str] = []
        self.changes: list[Difference] = []
        #: As it will stand, where that differs.
        self.project: Project | None = None
        self._now = current_project(session, project_id)
        if of.project_position == 1:
            self.notes.append("This import created the project, whose set-up stays.")
        elif of.project_position:
            query = entries_of(project_id, entry.body).where(
                entry.kind == "project", entry.position <= of.project_position
            )
            bodies = session.scalars(query.order_by(entry.position.desc()).limit(2))
            self._after, self._before = map(parse_project, bodies)
            later = [
                each.renaming for each in renamings_of(session, project_id) if each.position > of.span[0]
            ]
            self._plan(*(reduce(renamed_project, later, each) for each in (self._before, self._after)))

    def _plan(self, before: Project, after: Project) -> None:
        """Both in today's names."""
        try:
            project, changed_again = put_back(before, after, self._now)
        except ValidationError as error:
            self._stays(str(field_errors(error.errors(), skip=1)[0]))
            return
        self.project = project if project != self._now else None
        if changed_again:
            self.notes.append(f"Changed again since the import, and left as it is: {listed(changed_again)}.")

    def check_start(self, store: Store) -> None:
        """It may ask the reporting service, so call it with the ledger free."""
        try:
            check_start(store, self._now, self.project or self._now)
        except BadInputError as error:
            self._stays(str(error))

    def apply(self, transaction: Import, reason: str) -> None:
        """After the readings, which may be all that still names a well."""
        if self.project is None:
            return
        if transaction.project != self._now:
            raise HTTPException(409, "the project was changed just now; withdraw the import again")
        try:
            transaction.save_project(self.project, reason=reason)
        except BadInputError as error:
            self._stays(str(error).partition(";")[0])
            return
        self.changes = differences(self._now, self.project)[:CHANGES_LISTED]
        session = transaction.ledger.session
        # Or the next folder would take this for an edit in the office, and keep it.
        if folder := profile_of(session, self._now.id).folder_project:
            with suppress(ValidationError):
                update_profile(
                    session, self._now.id, folder_project=put_back(self._before, self._after, folder)[0]
                )

    def _stays(self, cause: str) -> None:
        self.project = None
        fields = listed([each.field for each in differences(self._before, self._after)])
        self.notes = [f"The import's changes to the set-up stay ({fields}). They can't be put back: {cause}."]
