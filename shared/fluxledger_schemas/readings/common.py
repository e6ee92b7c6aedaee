"""What every reading has, and the kinds that any site records: energy, bills, checks and missed stops."""

from datetime import date
from typing import Annotated, ClassVar, Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from fluxledger_schemas.base import (
    NUMERIC,
    Day,
    Input,
    Latitude,
    Longitude,
    Moment,
    Name,
    NonNegative,
    Note,
    Period,
    Sha256,
    Title,
)
from fluxledger_schemas.check_errors import check_error, check_fails
from fluxledger_schemas.project import ProjectBase
from fluxledger_schemas.readings.facts import Earns, Far, Fits, Is, Kind

OxygenPct = Annotated[float, Field(ge=0, le=25), NUMERIC]
GasAnalyser = Annotated[Name | None, Fits(("gas_analyser",))]


class Position(Input):
    lat: Latitude
    lon: Longitude
    accuracy_m: NonNegative | None = None


class ReadingBase(Input):
    """What any reading may carry. Its maker chooses the id, so that sending it twice is safe."""

    #: Ranges are judged, and asked about, in the order of the fields, but these first.
    judged_first: ClassVar[tuple[str, ...]] = ()

    id: UUID
    note: Note | None = None
    photos: Annotated[list[Sha256], Field(max_length=50)] | None = None
    position: Position | None = None
    round_id: UUID | None = None
    entered: Annotated[dict[Name, Title], Field(max_length=50)] | None = Field(
        default=None,
        description='Values as typed or read, where they were converted: {"gas_temp_c": "98 °F"}.',
    )
    corrects: UUID | None = Field(default=None, description="The reading that this one replaces.")
    reason: Note | None = Field(default=None, description="Why; required with `corrects`.")

    @model_validator(mode="after")
    def _correction_has_a_reason(self) -> Self:
        if self.corrects is not None and self.reason is None:
            raise ValueError("a correction needs a reason")
        return self


class TimedReading(ReadingBase):
    taken_at: Moment

    def day(self, project: ProjectBase) -> date:
        """The site-local day that the reading belongs to."""
        moment = self.taken_at
        return (project.local_time(moment) if moment.tzinfo else moment).date()


class DatedReading(ReadingBase):
    date: Day

    def day(self, project: ProjectBase) -> Day:
        return self.date


class ElectricityReading(ReadingBase, Period):
    kind: Annotated[Literal["electricity"], Kind(noun="electricity record")] = "electricity"
    kwh: Annotated[NonNegative, Earns.LESS]

    def day(self, project: ProjectBase) -> date:
        return self.first_day


class MeterReading(DatedReading):
    """An electricity meter's register as the day begins. A meter change is a reading of each on one day."""

    kind: Annotated[Literal["meter"], Kind("meters")] = "meter"
    meter: Name
    register_kwh: NonNegative
    rollover_kwh: Annotated[float, Field(gt=0, le=1e12), NUMERIC] | None = Field(
        default=None, description="Where the register returns to zero, such as 100000 for five digits."
    )


class FuelReading(DatedReading):
    kind: Annotated[Literal["fuel"], Kind(noun="fuel record", repeats=True)] = "fuel"
    fuel: Name
    litres: Annotated[NonNegative, Far(500, 5), Earns.LESS]


class InvoiceReading(ReadingBase, Period):
    """What was billed over some days. It cross-checks the records, and enters no equation."""

    kind: Annotated[Literal["invoice"], Kind("invoices", "invoice", repeats=True)] = "invoice"
    item: Literal["electricity_kwh", "fuel_litres", "compost_t"]
    quantity: NonNegative
    fuel: Name | None = None
    reference: Annotated[Name | None, Is.LABEL] = None

    def day(self, project: ProjectBase) -> date:
        return self.first_day


class CheckReading(TimedReading):
    """A field check: what an instrument showed for a span gas or a test weight, and for nothing."""

    # Not "checks", which is what many workbooks call a sheet of their own.
    kind: Annotated[Literal["check"], Kind("field_checks")] = "check"
    instrument: Name
    unit: Literal["%", "ppm", "m/s", "t", "kg"] = Field(description="Of the three values.")
    true_value: Annotated[float, Field(ge=0.001, le=1e12), NUMERIC] = Field(
        description="Of the span gas, the test weight or the reference."
    )
    shown: NonNegative
    shown_at_zero: Annotated[float, Field(ge=-1e12, le=1e12), NUMERIC] | None = None

    @property
    def error_pct(self) -> float:
        return check_error(self.true_value, self.shown, self.shown_at_zero or 0)

    def fails(self, max_error_pct: float) -> bool:
        return bool(check_fails(self.error_pct, max_error_pct))


class UnmeasuredReading(TimedReading):
    """A stop that was visited and could not be measured. It enters no equation."""

    kind: Literal["unmeasured"] = "unmeasured"
    instead_of: Literal["vent", "surface", "core", "oxygen", "composition", "methane"] = Field(
        description="The kind of reading that was due. A flux box's is `surface`."
    )
    well: Annotated[Name | None, Is.SUBJECT] = None
    point: Annotated[Name | None, Is.SUBJECT] = Field(
        default=None, description="The name of any stop that is no well."
    )
    zone: Annotated[Name | None, Is.SUBJECT] = None
    cause: Literal["flooded", "damaged", "buried", "no_access", "unsafe"]

    @model_validator(mode="after")
    def _names_its_stop(self) -> Self:
        wanted, other = ("well", "point") if self.instead_of == "vent" else ("point", "well")
        if getattr(self, wanted) is None or getattr(self, other) is not None:
            raise ValueError(f"instead of a {self.instead_of} reading, give {wanted} and no {other}")
        return self
