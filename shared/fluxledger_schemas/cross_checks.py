"""Records beside the invoices for the same days."""

from uuid import UUID

from pydantic import Field

from fluxledger_schemas.base import Model, Period


class CrossCheck(Model):
    item: str = Field(description='As the invoices name it, such as "fuel_litres".')
    fuel: str | None = None
    title: str
    unit: str
    period: Period = Field(description="From the first day of the invoices to their last.")
    recorded: float
    invoiced: float
    difference_pct: float = Field(description="Recorded less invoiced, as a share of the larger.")
    agrees: bool
    invoices: list[UUID]
