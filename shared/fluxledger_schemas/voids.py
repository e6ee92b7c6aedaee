"""A technician's request to void a reading that was entered by mistake, and a manager's answer."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from pydantic import Field, StringConstraints

from fluxledger_schemas.base import Input, Model, Name, Note
from fluxledger_schemas.batches import ReceiptStatus
from fluxledger_schemas.problems import FieldError
from fluxledger_schemas.review import StoredReading

MAX_VOIDS_AT_ONCE = 1_000
MAX_WAITING_VOIDS = 2_000

#: Short enough to stand in an exclusion's reason, with who gave it.
_Reason = Annotated[Note, StringConstraints(max_length=500)]


class VoidRequest(Input):
    """Its maker chooses the id, so that sending it twice is safe."""

    id: UUID
    reading_id: UUID
    reason: _Reason
    device_id: UUID | None = Field(default=None, description="The enrolment under which it was made.")
    person: Name | None = Field(default=None, description="Who of that phone's people asks.")


class VoidRequests(Input):
    requests: list[VoidRequest] = Field(max_length=MAX_VOIDS_AT_ONCE)


class VoidReceipt(Model):
    id: UUID
    status: ReceiptStatus
    errors: list[FieldError] = []
    outcome: Literal["waiting", "voided", "kept"] | None = Field(
        default=None,
        description="`voided`: the reading is excluded. `kept`: a manager declined, or brought it back. "
        "Null after `conflict` or `rejected`.",
    )
    answer: str | None = Field(default=None, description="What the manager said in deciding.")


class VoidReceipts(Model):
    results: list[VoidReceipt] = Field(description="One for each request, in the order sent.")


class WaitingVoid(Model):
    id: UUID
    reading_id: UUID = Field(description="The version that the request named.")
    reading: StoredReading = Field(description="The version that counts, after any correction or renaming.")
    reason: str
    author: str
    received_at: datetime


class VoidDecision(Input):
    action: Literal["confirm", "decline"]
    reading_id: UUID = Field(description="The version that you looked at.")
    answer: _Reason | None = Field(default=None, description="Shown on the phone.")
