"""People and credentials. Of a secret, only a hash is ever stored."""

from datetime import datetime
from uuid import UUID, uuid4

from sqlmodel import Field

from fluxledger_capture.store import Table, now


class PersonRow(Table, table=True):
    __tablename__ = "people"

    id: UUID = Field(default_factory=uuid4, primary_key=True)
    email: str = Field(unique=True)
    name: str
    #: None for the demo's people, and for an account that was closed or is being handed over.
    password_hash: str | None
    is_admin: bool = False
    disabled: bool = False

    def close(self) -> None:
        """Frees its email. No one can sign in with, or be invited by, what it has in place of one."""
        self.email, self.password_hash = f"{self.email} (closed account {str(self.id)[:8]})", None

    @property
    def is_closed(self) -> bool:
        return " " in self.email


class Membership(Table, table=True):
    __tablename__ = "memberships"

    person_id: UUID = Field(primary_key=True, foreign_key="people.id")
    project_id: str = Field(primary_key=True, index=True)
    role: str


class SessionRow(Table, table=True):
    __tablename__ = "sessions"

    secret_hash: str = Field(primary_key=True)
    person_id: UUID = Field(foreign_key="people.id", index=True)
    expires_at: datetime


class TokenRow(Table, table=True):
    """An API token, or an enrolled phone. Its project need not exist yet."""

    __tablename__ = "tokens"

    id: UUID = Field(default_factory=uuid4, primary_key=True)
    secret_hash: str = Field(unique=True)
    #: `token` or `device`.
    kind: str
    name: str
    role: str
    project_id: str | None = Field(index=True)
    created_by: str
    created_at: datetime = Field(default_factory=now)
    expires_at: datetime | None = None
    revoked_at: datetime | None = None
    last_sent_at: datetime | None = None
    #: The person or token that made it or took it over. None for the operator.
    maker_id: UUID | None = Field(default=None, index=True)
    #: Its maker lost the right to make it, and nobody has taken it over.
    orphaned: bool = False
    #: It came out of a backup, and no admin has said that it was still good.
    unconfirmed: bool = False


class CodeRow(Table, table=True):
    """A code that works once: in an invitation, a password reset, or a phone's enrolment."""

    __tablename__ = "codes"

    id: UUID = Field(default_factory=uuid4, primary_key=True)
    secret_hash: str = Field(unique=True)
    #: `invite`, `first_admin`, `reset`, `demo` or `enrol`.
    purpose: str
    email: str | None = None
    name: str | None = None
    role: str | None = None
    project_id: str | None = None
    created_by: str
    expires_at: datetime
    used_at: datetime | None = None
    #: The person or token that made it. None for the operator.
    maker_id: UUID | None = Field(default=None, index=True)

    @property
    def subject(self) -> str:
        who = self.email or self.name or "whoever opens it"
        return f"{who} as {self.role}" if self.role else who


class CrewRow(Table, table=True):
    """A name that the office has listed for a phone. It stays once taken off: a phone may be offline."""

    __tablename__ = "crew"

    #: The phone, or the enrolment code that will make it.
    holder_id: UUID = Field(primary_key=True)
    name: str = Field(primary_key=True)
    listed: bool


class Attempt(Table, table=True):
    """A try at a password that has not succeeded. It is kept here so that replicas share the limit."""

    __tablename__ = "sign_in_attempts"

    id: UUID = Field(default_factory=uuid4, primary_key=True)
    email: str = Field(index=True)
    address: str = Field(index=True)
    at: datetime = Field(default_factory=now)


class AuditRow(Table, table=True):
    __tablename__ = "audit"

    id: UUID = Field(default_factory=uuid4, primary_key=True)
    at: datetime = Field(default_factory=now)
    author: str
    action: str
    subject: str
    project_id: str | None = Field(index=True)
