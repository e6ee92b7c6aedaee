"""People, their sessions and invitations, and API tokens."""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self
from uuid import UUID

from pydantic import AwareDatetime, Field, StringConstraints, model_validator

from fluxledger_schemas.access import Caller, ProjectRole, Role
from fluxledger_schemas.base import Input, Model, Name
from fluxledger_schemas.paging import MAX_PAGE_ITEMS

MIN_PASSWORD_LENGTH = 12

Email = Annotated[
    str,
    StringConstraints(
        strip_whitespace=True,
        to_lower=True,
        max_length=254,
        pattern=r"^[^@\s\x00-\x1f\x7f]+@[^@\s\x00-\x1f\x7f]+$",
    ),
]
NewPassword = Annotated[str, StringConstraints(min_length=MIN_PASSWORD_LENGTH, max_length=256)]
_Instant = Annotated[
    AwareDatetime, Field(ge=datetime(2000, 1, 1, tzinfo=UTC), le=datetime(2200, 1, 1, tzinfo=UTC))
]
Secret = Annotated[str, StringConstraints(min_length=1, max_length=256)]

#: `join`: a new person sets a name and password. `accept`: a person who has an account gives its password.
#: `first_admin`: as `join`, with an email too. `reset`: a new password. `demo`: nothing is asked.
InvitationPurpose = Literal["join", "accept", "first_admin", "reset", "demo"]
#: `maker_left`: whoever made it has lost the right to. `restored`: it came out of a backup.
Pause = Literal["maker_left", "restored"]


class SignIn(Input):
    email: Email
    password: Secret


class SignedIn(Model):
    caller: Caller
    email: str
    csrf_token: str = Field(description="Send it as `X-CSRF-Token` with every request that is not a GET.")
    expires_at: datetime


class PasswordChange(Input):
    current_password: Secret
    new_password: NewPassword


class Person(Model):
    id: UUID
    email: str
    name: str
    is_admin: bool
    disabled: bool
    roles: dict[str, ProjectRole]


class PersonChange(Input):
    """What is left out stays as it is."""

    name: Name | None = None
    is_admin: bool | None = None
    disabled: bool | None = None


class Handover(Input):
    name: Name = Field(description="Of the email's owner, for their new account.")


class Member(Model):
    person_id: UUID
    email: str
    name: str
    role: ProjectRole


class MemberChange(Input):
    role: ProjectRole


class AdminInvitationRequest(Input):
    email: Email


class InvitationRequest(AdminInvitationRequest):
    role: ProjectRole


class Invitation(Model):
    id: UUID
    email: str | None
    role: Role | None
    project_id: str | None
    expires_at: datetime


class NewInvitation(Invitation):
    link: str = Field(description="Works once, and is shown only now. Pass it on yourself: no mail is sent.")


class InvitationCode(Input):
    code: Secret = Field(description="What follows `/join/` in the link.")


class InvitationPreview(Invitation):
    purpose: InvitationPurpose
    project_name: str | None


class Acceptance(InvitationCode):
    """Which of these are needed depends on the invitation's `purpose`."""

    email: Email | None = None
    name: Name | None = None
    password: NewPassword | None = None


class AdminTokenRequest(Input):
    name: Name
    expires_at: _Instant | None = Field(default=None, description="Without it, it lasts until revoked.")


class TokenRequest(AdminTokenRequest):
    role: ProjectRole


class ApiToken(Model):
    id: UUID
    name: str
    role: Role
    project_id: str | None
    created_by: str
    created_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None
    paused: Pause | None = Field(default=None, description="Why it is refused until someone resumes it.")


class NewApiToken(ApiToken):
    token: str = Field(description="Shown only now: the server keeps its hash.")


class PausedToken(Model):
    id: UUID
    kind: Literal["token", "device"]
    name: str
    role: Role
    project_id: str | None
    created_by: str
    created_at: datetime
    paused: Pause


class PauseDecisions(Input):
    """Tokens and phones, by id."""

    resume: list[UUID] = Field(default=[], max_length=MAX_PAGE_ITEMS)
    revoke: list[UUID] = Field(default=[], max_length=MAX_PAGE_ITEMS)

    @model_validator(mode="after")
    def _one_or_the_other(self) -> Self:
        if both := set(self.resume) & set(self.revoke):
            raise ValueError(f"{both.pop()} is in both `resume` and `revoke`")
        return self


class AuditQuery(Input):
    after: _Instant | None = Field(default=None, description="The last page's `next`.")
    limit: int = Field(default=100, ge=1, le=MAX_PAGE_ITEMS)


class AuditEvent(Model):
    """A change to who may do what. Changes to a project's data are in its ledger."""

    at: datetime
    author: str
    action: str
    subject: str
    project_id: str | None
