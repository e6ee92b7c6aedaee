"""Projects as the capture service lists them, and the check of a project's ledger."""

from pydantic import Field

from fluxledger_schemas.access import Role
from fluxledger_schemas.base import Model
from fluxledger_schemas.ledger import LedgerHead


class ProjectSummary(Model):
    id: str
    name: str
    methodology: str
    role: Role = Field(description="The caller's.")
    version: int = Field(description="The ledger position of its last change. In quotes, it is the ETag.")
    ledger: LedgerHead
    archived: bool = False


class LedgerCheck(Model):
    intact: bool
    head: LedgerHead = Field(description="Where the ledger is recorded to end.")
    broken_at: int | None = Field(default=None, description="The first entry at fault, where one is known.")
    cause: str | None = None
