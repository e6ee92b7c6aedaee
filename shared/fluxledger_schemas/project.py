"""What every project has, whatever its methodology. See `methodologies` for the whole models."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import cache
from importlib.resources import files
from typing import Annotated, ClassVar, Literal, Self, get_args
from uuid import UUID
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator, model_validator

from fluxledger_schemas.base import (
    Day,
    Name,
    NonNegative,
    Note,
    Percent,
    Period,
    Positive,
    Prose,
    QuarterName,
    Section,
    Slug,
    Title,
)
from fluxledger_schemas.quotas import Verdict
from fluxledger_schemas.rounds import Round, RoundKind
from fluxledger_schemas.site import GasLimits, Instrument, WasteYear, Well, Zone
from fluxledger_schemas.trace import Omissible

GwpSet = Literal["SAR", "AR4", "AR5", "AR6"]
SiteType = Literal["managed_anaerobic", "unmanaged_deep", "semi_aerobic", "unmanaged_shallow"]
Climate = Literal["temperate_dry", "temperate_wet", "tropical_dry", "tropical_wet"]
DeviationCode = Literal["electricity_gap", "instrument_unknown", "quarter_incomplete", "too_few_cores"]

#: The fuels that have default factors. Any other needs its own under `[fuels.NAME]`.
DEFAULT_FUELS = ("diesel", "gasoline", "lpg", "natural_gas", "residual_fuel_oil", "kerosene")
#: The kinds of reading that record a project's energy, and those that can be made at any site.
ENERGY_KINDS = ("meter", "electricity", "fuel", "invoice")
FIELD_WORK_KINDS = ("check", "unmeasured")


class Electricity(Section):
    source: Literal["grid", "diesel", "none"] = "grid"
    ef_tco2_mwh: NonNegative | None = None
    losses_pct: Percent | None = None


class Fuel(Section):
    density_kg_l: Positive | None = None
    ncv_mj_kg: Positive | None = None
    ef_tco2_tj: NonNegative | None = None


class Vehicle(Section):
    fuel: Name
    litres_per_km: Positive


class Deviation(Section):
    """A departure from the methodology that the project owns up to, with its reason."""

    code: DeviationCode
    reason: Note
    quarter: QuarterName | None = None

    @model_validator(mode="after")
    def _quarter_goes_with_its_code(self) -> Self:
        if (self.code == "quarter_incomplete") != (self.quarter is not None):
            raise ValueError('quarter_incomplete, and no other code, takes a quarter like "2024-Q1"')
        return self


class Confirmation(Section):
    """A manager's word that what looks implausible, or was flagged, is right."""

    reason: Note
    findings: list[Name] = Field(default=[], max_length=1_000, description="Each by its `doubt.key`.")
    readings: list[UUID] = Field(default=[], max_length=100_000)

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if not (self.findings or self.readings):
            raise ValueError("give the findings or the readings that are confirmed")
        return self


class ReportTexts(Section):
    """What only the project can say. A report shows a missing text as "Not provided"."""

    description: Prose | None = None
    location: Title | None = None
    host_country: Title | None = None
    participants: list[Title] = Field(default=[], max_length=50)
    registry: Title | None = None
    registry_reference: Title | None = None
    link: Title | None = None
    #: This and `sources` are left out while unset: an earlier release refuses a key that it doesn't know.
    validation_body: Omissible[Title] = None
    verification_body: Title | None = None
    additionality: Prose | None = None
    status: Prose | None = None
    events: Prose | None = None
    changes: Prose | None = None
    monitoring_system: Prose | None = None
    qa_qc: Prose | None = None
    laboratory_standards: Prose | None = None
    sources: Omissible[Prose] = Field(
        default=None, description="Where the project's own values come from, such as its areas and tonnes."
    )
    excess_explanation: Prose | None = None


class ProjectBase(Section):
    """A methodology's model adds its own keys, and tells every service what it needs to know of it."""

    #: Those that are offered in the field, in that order. A methodology that has none monitors nothing.
    reading_kinds: ClassVar[tuple[str, ...]] = ()
    #: What a registry calls a methodology that earns credits.
    registry_title: ClassVar[str | None] = None

    id: Slug
    name: Title
    timezone: Name
    start: Day
    gwp: GwpSet | None = None
    zones: list[Zone] = Field(default=[], max_length=200)
    wells: list[Well] = Field(default=[], max_length=10_000)
    waste: list[WasteYear] = Field(default=[], max_length=300)
    instruments: list[Instrument] = Field(default=[], max_length=500)
    gas_limits: Omissible[GasLimits] = None
    electricity: Electricity = Electricity()
    fuels: dict[Name, Fuel] = Field(default={}, max_length=100)
    vehicles: dict[Name, Vehicle] = Field(default={}, max_length=1_000)
    deviations: list[Deviation] = Field(default=[], max_length=1_000)
    confirmations: Omissible[Annotated[list[Confirmation], Field(max_length=1_000)]] = Field(
        default=None, description="A folder's. Those made in the office are entries of the ledger."
    )
    report: ReportTexts = ReportTexts()

    @field_validator("timezone")
    @classmethod
    def _is_a_time_zone(cls, name: str) -> str:
        if name not in _time_zones():
            raise ValueError(f"'{name}' is not a time zone; use an IANA name such as Asia/Kuala_Lumpur")
        return name

    @model_validator(mode="after")
    def _names_are_unique_and_known(self) -> Self:
        _refuse_repeats("zones", (zone.zone for zone in self.zones))
        _refuse_repeats("wells", (well.well for well in self.wells))
        _refuse_repeats("instruments", (instrument.id for instrument in self.instruments))
        _refuse_repeats("waste", (row.year for row in self.waste))
        zones = {zone.zone for zone in self.zones}
        for well in self.wells:
            if well.zone not in zones:
                raise ValueError(f"wells: '{well.well}' is in zone '{well.zone}', which is not listed")
        for name, fuel in self.fuels.items():
            if name not in DEFAULT_FUELS and None in (fuel.density_kg_l, fuel.ncv_mj_kg, fuel.ef_tco2_tj):
                raise ValueError(
                    f"fuels.{name}: has no defaults; give density_kg_l, ncv_mj_kg and ef_tco2_tj"
                )
        for name, vehicle in self.vehicles.items():
            if vehicle.fuel not in self.fuel_names:
                raise ValueError(f"vehicles.{name}: fuel '{vehicle.fuel}' needs a [fuels] table of its own")
        return self

    @property
    def fuel_names(self) -> set[str]:
        return {*DEFAULT_FUELS, *self.fuels}

    def local_time(self, moment: datetime) -> datetime:
        """The time on the site's clocks, without an offset."""
        if moment.tzinfo is None:
            return moment
        return moment.astimezone(ZoneInfo(self.timezone)).replace(tzinfo=None)

    def verdicts_due(
        self, kind: RoundKind, first_day: date, last_day: date, rounds: Iterable[Round]
    ) -> list[Verdict]:
        """What the quarters or months that a round serves must have. `rounds` hold its schedules."""
        return []

    @classmethod
    def methodology_name(cls) -> str:
        return str(get_args(cls.model_fields["methodology"].annotation)[0])

    @classmethod
    def module_name(cls) -> str:
        """Of the model's module. The methodology's package, sheets and simulator have the same name."""
        return cls.__module__.rpartition(".")[2]


def check_crediting_periods(start: date, periods: Sequence[Period]) -> None:
    """Crediting periods begin at the project's start and adjoin."""
    expected = start
    for number, period in enumerate(periods, start=1):
        if period.first_day != expected:
            raise ValueError(
                f"crediting_periods: number {number} begins on {period.first_day}, not on {expected}; "
                "they begin at `start` and follow each other with no gap or overlap"
            )
        expected = period.last_day + timedelta(days=1)


def is_site_time_zone(name: str) -> bool:
    """Whether a project may be given this zone. The model takes more, so that what is stored still opens.

    A machine's own list has names that browsers and other machines lack, and IANA's has `Factory`.
    """
    return name != "Factory" and name in files("tzdata").joinpath("zones").read_text().split()


@cache
def _time_zones() -> set[str]:
    return available_timezones() - {"localtime"}


def _refuse_repeats(table: str, names: Iterable[Hashable]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{table}: '{name}' is listed {count} times")
