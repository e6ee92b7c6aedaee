"""Sending readings, and the receipt that each one gets."""

from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import AwareDatetime, Field

from fluxledger_schemas.base import Input, Model, Name
from fluxledger_schemas.problems import FieldError
from fluxledger_schemas.review import Flag

MAX_BATCH_READINGS = 1_000
MAX_BATCH_BYTES = 16_000_000

ReceiptStatus = Literal["stored", "duplicate", "conflict", "rejected"]


class Batch(Input):
    readings: Annotated[list[Any], Field(max_length=MAX_BATCH_READINGS)] = Field(
        description="Each is a `Reading`. One that is not gets a `rejected` receipt, and holds back no other."
    )
    sent_at: AwareDatetime | None = Field(
        default=None, description="The device's clock as it sends, from which its skew is recorded."
    )
    device_id: UUID | None = Field(
        default=None,
        description="The enrolment that recorded them. It is their author, with any other sender.",
    )
    person: Name | None = Field(
        default=None, description="Who of that phone's people recorded them. The author names both."
    )


class Receipt(Model):
    """`stored` is on disk, and `duplicate` was already. After `conflict` or `rejected`, see `errors`."""

    id: str | None = Field(description="As it was sent. Null for an item that had none.")
    status: ReceiptStatus
    errors: list[FieldError] = []
    flags: list[Flag] = Field(default=[], description="What is odd about a reading that was just stored.")


class Receipts(Model):
    results: list[Receipt] = Field(description="One for each reading, in the order sent.")
