"""What a project remembers between imports."""

from sqlmodel import Field, Session

from fluxledger_capture.store import Table
from fluxledger_schemas.base import Model
from fluxledger_schemas.imports import ColumnMapping
from fluxledger_schemas.methodologies import Project


class ProfileRow(Table, table=True):
    __tablename__ = "import_profiles"

    project_id: str = Field(primary_key=True)
    #: JSON: a `Profile`.
    body: str


class Profile(Model):
    mappings: list[ColumnMapping] = []
    #: The project as its folder last gave it. What differs from this was changed on one side since.
    folder_project: Project | None = None


def profile_of(session: Session, project_id: str) -> Profile:
    row = session.get(ProfileRow, project_id)
    return Profile.model_validate_json(row.body) if row else Profile()


def update_profile(session: Session, project_id: str, **changes: object) -> None:
    """The caller holds the project's ledger, so no one else writes in between."""
    profile = profile_of(session, project_id).model_copy(update=changes)
    session.merge(ProfileRow(project_id=project_id, body=profile.model_dump_json(exclude_none=True)))
