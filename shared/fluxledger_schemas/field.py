"""What passes between a phone and the server, besides readings."""

from datetime import date, datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import Field

from fluxledger_schemas.accounts import Pause, Secret
from fluxledger_schemas.base import Input, Model, Name, Sha256, Slug
from fluxledger_schemas.batches import MAX_BATCH_READINGS, Receipts
from fluxledger_schemas.ledger import LedgerHead
from fluxledger_schemas.plausible import Range, Unit
from fluxledger_schemas.progress import RoundStatus
from fluxledger_schemas.review import StoredReading
from fluxledger_schemas.site import GasLimits, Instrument, Well, Zone
from fluxledger_schemas.trace import Omissible
from fluxledger_schemas.voids import MAX_WAITING_VOIDS, VoidReceipt, VoidRequest

MAX_PHOTO_BYTES = 12_000_000
MAX_FILE_BYTES = 25_000_000
MAX_QUEUE_BYTES = 100_000_000
MAX_QUEUE_READINGS = 50_000
MAX_HELD_PHOTOS = 25
MAX_PHONE_PEOPLE = 30


class Jump(Model):
    """A value is far from an earlier one if it differs by more than `by`, and by more than `factor` times."""

    kind: str
    field: str
    by: float
    factor: float = 1


class Fall(Model):
    """After a value of at least `above`, one `factor` times smaller is far too: a zero, or a fraction."""

    kind: str
    field: str
    above: float
    factor: float

    def holds(self, value: float, earlier: float) -> bool:
        return earlier >= self.above and 0 <= value * self.factor < earlier


class Thresholds(Model):
    """Where the unusual begins. It asks once and is kept."""

    ranges: list[Range] = Field(default=[], description="A net weight's is that of one load.")
    jumps: list[Jump] = Field(description="A weighing's `tonnes` is its net weight, however it is given.")
    falls: list[Fall] = []
    far_from_well_m: float = Field(description="Beyond the position's own accuracy.")
    clock_skew_s: int
    rising_pressure_hpa: float = Field(description="Above the day's first vent reading.")
    wind_m_s: float
    explosive_from_ch4_pct: float
    explosive_to_ch4_pct: float
    chamber_min_points: int = Field(description="A flux box's series should have at least as many.")
    chamber_min_r2: float = Field(description="Its fit should be better than this.")
    highest_o2_pct: float = Field(description="The top of oxygen's range, for apps that know no `ranges`.")
    chamber_flat_ch4_ppm: float = Field(
        default=0.5, description="A series with no line that spans no more than this has no detectable flux."
    )
    conditions_stale_s: int = Field(default=3_600, description="Pressure and wind are then asked for again.")
    unsaved_stale_s: int = Field(default=1_800, description="A form saved later asks which time holds.")
    repeats_differ_by: float = Field(default=0.5, description="The values of one mean, as in a `Jump`.")
    repeats_differ_factor: float = 1.5
    core_min_tube_mm: float = 70
    core_max_gap_m: float = Field(default=5, description="Between sub-samples, the top and the bottom.")


class Site(Model):
    id: str
    name: str
    methodology: str
    timezone: str
    start: date
    zones: list[Zone]
    wells: list[Well]
    instruments: list[Instrument]
    fuels: list[str]
    vehicles: list[str]
    gas_limits: GasLimits = GasLimits()


class StoredTare(Model):
    plate: str
    tare_t: float
    day: date = Field(description="When the truck was weighed empty.")


class FieldRound(RoundStatus):
    readings: list[StoredReading] = Field(
        description="Everyone's, of its kinds and in its days. A flux box's lists are emptied."
    )


class FieldPack(Model):
    """All that a phone keeps, to work offline."""

    site: Site
    rounds: list[FieldRound] = Field(description="The open ones.")
    last_readings: list[StoredReading] = Field(
        description="The last three at each well and meter and of each instrument's checks, the last "
        "weighings, and all of today's weighings and checks, newest first."
    )
    reading_schemas: dict[str, dict[str, Any]] = Field(
        description="Each kind's JSON Schema, with its limits."
    )
    other_units: dict[str, list[Unit]] = Field(
        default={}, description="By field, the units that an instrument or a ticket may show it in."
    )
    expected_days: dict[str, tuple[date, date]] = Field(
        default={}, description="By kind, the first and the last day on which the project has readings."
    )
    fitting_types: dict[str, dict[str, list[str]]] = Field(
        default={}, description="By kind and column, the types of instrument that fit."
    )
    tares: list[StoredTare] = Field(default=[], description="Each truck's last weighed tare.")
    people: list[str] = Field(default=[], description="Who shares the phone that asks.")
    thresholds: Thresholds
    ledger: LedgerHead
    server_time: datetime


class Crew(Input):
    people: list[Name] = Field(max_length=MAX_PHONE_PEOPLE, description="Who shares the phone.")


class EnrolmentRequest(Input):
    name: Name = Field(description="The technician, or a shared phone's name: the author of its readings.")
    people: Omissible[Annotated[list[Name], Field(max_length=MAX_PHONE_PEOPLE)]] = Field(
        default=None, description="Who shares the phone."
    )
    valid_minutes: int = Field(default=60, ge=1, le=10_080, description="How long the code can be used.")


class Enrolment(Model):
    """A code that enrols one phone. It is shown only now."""

    id: UUID
    name: str
    code: str
    link: str
    qr_svg: str = Field(description="The link's QR code, as an SVG document.")
    expires_at: datetime


class DeviceRequest(Input):
    code: Secret
    nonce: Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{16,64}$")] | None = Field(
        default=None, description="Random. With the same one, a phone whose reply was lost may ask again."
    )


class Device(Model):
    id: UUID
    name: str
    project_id: str
    enrolled_at: datetime
    expires_at: datetime | None
    revoked_at: datetime | None
    last_sent_at: datetime | None
    paused: Pause | None = Field(default=None, description="Why it is refused until someone resumes it.")
    people: list[str] = Field(default=[], description="Who shares it.")


class NewDevice(Device):
    token: str


class Attachment(Model):
    """The receipt for a photo or a file: it is on disk, and this is the hash of what arrived."""

    sha256: Sha256
    media_type: str
    size_bytes: int


class Holdings(Input):
    """What a phone has receipts for, and could send again."""

    ledger: LedgerHead | None = Field(
        default=None, description="From an earlier answer. Without it, each photo's content is checked too."
    )
    readings: list[UUID] = Field(default=[], max_length=MAX_BATCH_READINGS)
    photos: list[Sha256] = Field(default=[], max_length=MAX_HELD_PHOTOS)


class Losses(Model):
    ledger: LedgerHead = Field(description="While the ledger has this entry, it has all that it has now.")
    went_back: bool = Field(description="The entry that was sent is gone, so ask about everything again.")
    readings: list[UUID] = Field(description="Those asked about that the ledger lacks.")
    photos: list[Sha256] = Field(description="Those asked about that the project lacks.")


class QueuedReading(Model):
    device_id: UUID | None = Field(default=None, description="The enrolment under which it was recorded.")
    person: Name | None = Field(default=None, description="Who of that phone's people recorded it.")
    reading: Any = Field(description="A `Reading`, as it would have been sent.")


class QueueFile(Model):
    """A phone's unsent readings. Every later release reads this format."""

    format: Literal["fluxledger-queue"]
    version: Literal[1]
    project_id: Slug
    exported_at: datetime | None = None
    readings: Annotated[list[QueuedReading], Field(max_length=MAX_QUEUE_READINGS)]
    photos: dict[Sha256, str] = Field(default={}, description="By hash, in base64.")
    void_requests: list[VoidRequest] = Field(default=[], max_length=MAX_WAITING_VOIDS)


class QueueReceipts(Receipts):
    photos_stored: int
    photos_refused: dict[str, str] = Field(description="The cause, by hash.")
    void_requests: list[VoidReceipt] = []
