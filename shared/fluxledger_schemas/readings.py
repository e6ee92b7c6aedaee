"""A model per kind of reading. Its bounds refuse the impossible; what is only odd is kept, and flagged."""

from datetime import date
from typing import Annotated, Literal, Self, get_args
from uuid import UUID

from pydantic import Field, TypeAdapter, model_validator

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
    Percent,
    Period,
    Sha256,
    Title,
)
from fluxledger_schemas.project import ProjectBase

MAX_CHAMBER_POINTS = 10_000
#: The fields that name where, or of what, a reading was taken. A kind has one at most.
PLACE_NAMES = ("well", "point", "sample", "windrow", "meter", "fuel", "vehicle")
#: A vent's gases that tell of fire and of toxic gas, and enter no equation.
OTHER_GASES = ("o2_pct", "co2_pct", "co_ppm", "h2s_ppm")

Celsius = Annotated[float, Field(ge=-70, le=200), NUMERIC]
AirPressureHpa = Annotated[float, Field(ge=300, le=1_200), NUMERIC]
Ppm = Annotated[float, Field(ge=0, le=1e6), NUMERIC]
OxygenPct = Annotated[float, Field(ge=0, le=25), NUMERIC]
MassFluxMgM2S = Annotated[float, Field(ge=-1e5, le=1e5), NUMERIC]
Tonnes = Annotated[float, Field(ge=0, le=1e7), NUMERIC]
DepthM = Annotated[float, Field(ge=0, le=500), NUMERIC]
_Series = Field(min_length=2, max_length=MAX_CHAMBER_POINTS)


class Position(Input):
    lat: Latitude
    lon: Longitude
    accuracy_m: NonNegative | None = None


class ReadingBase(Input):
    """What any reading may carry. Its maker chooses the id, so that sending it twice is safe."""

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


class CoreReading(DatedReading):
    kind: Literal["core"] = "core"
    sample: Name
    zone: Name
    l0_tch4_t: Annotated[float, Field(ge=0, le=1), NUMERIC] | None = None
    degradable_pct: Percent | None = None
    awaiting_laboratory: bool | None = Field(
        default=None,
        description="Recorded at the rig. It enters no equation until a correction adds the two results.",
    )
    depth_m: DepthM | None = None
    subsample_depths_m: Annotated[list[DepthM], Field(max_length=200)] | None = None
    tube_diameter_mm: Annotated[float, Field(gt=0, le=5_000), NUMERIC] | None = None
    core_volume_m3: NonNegative | None = None
    sample_retained: bool | None = None

    @model_validator(mode="after")
    def _has_results_or_awaits_them(self) -> Self:
        missing = [name for name in ("l0_tch4_t", "degradable_pct") if getattr(self, name) is None]
        if len(missing) == 1:
            raise ValueError(f"give {missing[0]} too")
        if missing and not self.awaiting_laboratory:
            raise ValueError("give l0_tch4_t and degradable_pct, or set awaiting_laboratory")
        return self


class VentReading(TimedReading):
    kind: Literal["vent"] = "vent"
    well: Name
    velocity_m_s: Annotated[float, Field(ge=-100, le=100), NUMERIC]
    ch4_pct: Percent
    n2o_ppm: Ppm | None = None
    gas_temp_c: Celsius
    pressure_hpa: AirPressureHpa
    rh_pct: Percent | None = None
    flow_instrument: Name | None = None
    gas_instrument: Name | None = None
    wind_m_s: Annotated[float, Field(ge=0, le=100), NUMERIC] | None = None
    o2_pct: OxygenPct | None = None
    co2_pct: Percent | None = None
    co_ppm: Ppm | None = None
    h2s_ppm: Ppm | None = None


class SurfaceReading(TimedReading):
    """Either a gas flux with its content, from an active flux box, or a mass flux worked out elsewhere."""

    kind: Literal["surface"] = "surface"
    zone: Name
    point: Name
    gas_flux_m3_m2_s: Annotated[float, Field(ge=-1, le=1), NUMERIC] | None = None
    ch4_pct: Percent | None = None
    n2o_ppm: Ppm | None = None
    gas_temp_c: Celsius | None = None
    pressure_hpa: AirPressureHpa | None = None
    ch4_flux_mg_m2_s: MassFluxMgM2S | None = None
    n2o_flux_mg_m2_s: MassFluxMgM2S | None = None
    flow_instrument: Name | None = None
    gas_instrument: Name | None = None

    @model_validator(mode="after")
    def _is_measured_one_way(self) -> Self:
        if (self.gas_flux_m3_m2_s is None) == (self.ch4_flux_mg_m2_s is None):
            raise ValueError("give either gas_flux_m3_m2_s or ch4_flux_mg_m2_s")
        if self.gas_flux_m3_m2_s is None:
            if self.n2o_ppm is not None:
                raise ValueError("with ch4_flux_mg_m2_s, give N2O as n2o_flux_mg_m2_s")
        elif missing := [n for n in ("ch4_pct", "gas_temp_c", "pressure_hpa") if getattr(self, n) is None]:
            raise ValueError(f"gas_flux_m3_m2_s needs {' and '.join(missing)}")
        elif self.n2o_flux_mg_m2_s is not None:
            raise ValueError("with gas_flux_m3_m2_s, give N2O as n2o_ppm")
        return self


class ChamberSeries(Input):
    """One closure of a flux box: lists with a value per point, of either gas or both."""

    zone: Name | None = None
    point: Name
    taken_at: Moment | None = None
    elapsed_s: Annotated[list[Annotated[float, Field(ge=0, le=604_800), NUMERIC]], _Series]
    ch4_ppm: Annotated[list[Ppm], _Series] | None = None
    n2o_ppm: Annotated[list[Ppm | None], _Series] | None = None
    volume_m3: Annotated[float, Field(ge=1e-6, le=1_000), NUMERIC]
    area_m2: Annotated[float, Field(ge=1e-5, le=1_000), NUMERIC]
    gas_temp_c: Celsius | Annotated[list[Celsius], _Series]
    pressure_hpa: AirPressureHpa | Annotated[list[AirPressureHpa], _Series]
    gas_instrument: Name | None = None

    @model_validator(mode="after")
    def _lists_line_up(self) -> Self:
        if self.ch4_ppm is None and self.n2o_ppm is None:
            raise ValueError("give ch4_ppm, n2o_ppm or both")
        for name in ("ch4_ppm", "n2o_ppm", "gas_temp_c", "pressure_hpa"):
            values = getattr(self, name)
            if isinstance(values, list) and len(values) != len(self.elapsed_s):
                raise ValueError(f"{name} has {len(values)} values, but elapsed_s has {len(self.elapsed_s)}")
        if max(self.elapsed_s) - min(self.elapsed_s) < 1e-3:
            raise ValueError("elapsed_s needs two different times to give a slope")
        return self


class ChamberReading(TimedReading, ChamberSeries):
    kind: Literal["chamber"] = "chamber"
    zone: Name
    taken_at: Moment
    ch4_ppm: Annotated[list[Ppm], _Series]


class ElectricityReading(ReadingBase, Period):
    kind: Literal["electricity"] = "electricity"
    kwh: NonNegative

    def day(self, project: ProjectBase) -> date:
        return self.first_day


class MeterReading(DatedReading):
    """An electricity meter's register as the day begins. A meter change is a reading of each on one day."""

    kind: Literal["meter"] = "meter"
    meter: Name
    register_kwh: NonNegative
    rollover_kwh: Annotated[float, Field(gt=0, le=1e12), NUMERIC] | None = Field(
        default=None, description="Where the register returns to zero, such as 100000 for five digits."
    )


class FuelReading(DatedReading):
    kind: Literal["fuel"] = "fuel"
    fuel: Name
    litres: NonNegative


class _Weighing(TimedReading):
    """A net weight, or the gross and the tare that give it."""

    tonnes: Tonnes | None = None
    gross_t: Tonnes | None = None
    tare_t: Tonnes | None = None
    ticket: Name | None = None
    instrument: Name | None = None
    plate: Name | None = Field(default=None, description="The truck's number plate.")
    tare_stored: bool | None = Field(
        default=None, description="The tare is that of an earlier weighing of this truck."
    )

    @model_validator(mode="after")
    def _has_one_weight(self) -> Self:
        if self.gross_t is None or self.tare_t is None:
            if self.tonnes is None:
                raise ValueError("give tonnes, or both gross_t and tare_t")
        elif self.tare_t > self.gross_t:
            raise ValueError(f"tare_t {self.tare_t:g} is more than gross_t {self.gross_t:g}")
        # Tickets round each of the three weights, to 20 kg at the coarsest.
        elif self.tonnes is not None and abs(self.gross_t - self.tare_t - self.tonnes) > 0.03:
            raise ValueError(
                f"tonnes is {self.tonnes:g}, but gross less tare is {self.gross_t - self.tare_t:g}"
            )
        return self

    @property
    def net_t(self) -> float:
        return self.tonnes if self.tonnes is not None else (self.gross_t or 0.0) - (self.tare_t or 0.0)


class DeliveryReading(_Weighing):
    kind: Literal["delivery"] = "delivery"


class CompostReading(_Weighing):
    kind: Literal["compost"] = "compost"


class CompositionReading(DatedReading):
    kind: Literal["composition"] = "composition"
    sample: Name
    paper_textiles_kg: NonNegative
    garden_kg: NonNegative
    food_kg: NonNegative
    wood_straw_kg: NonNegative
    inert_kg: NonNegative

    @model_validator(mode="after")
    def _weighs_something(self) -> Self:
        if self.total_kg == 0:
            raise ValueError("every fraction weighs 0 kg, so the sample has no composition")
        return self

    @property
    def total_kg(self) -> float:
        return self.paper_textiles_kg + self.garden_kg + self.food_kg + self.wood_straw_kg + self.inert_kg


class OxygenReading(TimedReading):
    kind: Literal["oxygen"] = "oxygen"
    windrow: Name
    o2_pct: OxygenPct
    instrument: Name | None = None


class TransportReading(DatedReading):
    kind: Literal["transport"] = "transport"
    vehicle: Name
    trips: Annotated[float, Field(ge=0, le=1e6), NUMERIC]
    extra_km: Annotated[float, Field(ge=0, le=20_000), NUMERIC]


class MethaneReading(TimedReading):
    kind: Literal["methane"] = "methane"
    ch4_pct: Percent
    instrument: Name | None = None


class InvoiceReading(ReadingBase, Period):
    """What was billed over some days. It cross-checks the records, and enters no equation."""

    kind: Literal["invoice"] = "invoice"
    item: Literal["electricity_kwh", "fuel_litres", "compost_t"]
    quantity: NonNegative
    fuel: Name | None = None
    reference: Name | None = None

    def day(self, project: ProjectBase) -> date:
        return self.first_day


class LoggerReading(TimedReading):
    """A temperature or pressure logger's value. It is kept as evidence, and enters no equation."""

    kind: Literal["logger"] = "logger"
    well: Name | None = None
    gas_temp_c: Celsius | None = None
    pressure_hpa: AirPressureHpa | None = None
    instrument: Name | None = None

    @model_validator(mode="after")
    def _logs_something(self) -> Self:
        if self.gas_temp_c is None and self.pressure_hpa is None:
            raise ValueError("give gas_temp_c, pressure_hpa or both")
        return self


class CheckReading(TimedReading):
    """A field check: what an instrument showed for a span gas or a test weight, and for nothing."""

    kind: Literal["check"] = "check"
    instrument: Name
    unit: Literal["%", "ppm", "m/s", "t", "kg"] = Field(description="Of the three values.")
    true_value: Annotated[float, Field(ge=0.001, le=1e12), NUMERIC] = Field(
        description="Of the span gas, the test weight or the reference."
    )
    shown: NonNegative
    shown_at_zero: Annotated[float, Field(ge=-1e12, le=1e12), NUMERIC] | None = None

    @property
    def error_pct(self) -> float:
        """The larger of the two errors, each as a share of the true value."""
        return 100 * max(abs(self.shown - self.true_value), abs(self.shown_at_zero or 0)) / self.true_value

    def fails(self, max_error_pct: float) -> bool:
        """Exactly the permissible error passes, though floats make 2.575 for 2.5 a little over 3%."""
        return self.error_pct > max_error_pct + 1e-9


class UnmeasuredReading(TimedReading):
    """A stop that was visited and could not be measured. It enters no equation."""

    kind: Literal["unmeasured"] = "unmeasured"
    instead_of: Literal["vent", "surface", "core", "oxygen", "composition", "methane"] = Field(
        description="The kind of reading that was due. A flux box's is `surface`."
    )
    well: Name | None = None
    point: Name | None = Field(default=None, description="The name of any stop that is no well.")
    zone: Name | None = None
    cause: Literal["flooded", "damaged", "buried", "no_access", "unsafe"]

    @model_validator(mode="after")
    def _names_its_stop(self) -> Self:
        wanted, other = ("well", "point") if self.instead_of == "vent" else ("point", "well")
        if getattr(self, wanted) is None or getattr(self, other) is not None:
            raise ValueError(f"instead of a {self.instead_of} reading, give {wanted} and no {other}")
        return self


class UnmappedWellReading(TimedReading):
    """A well on the ground that the project does not list. It enters no equation."""

    kind: Literal["unmapped_well"] = "unmapped_well"
    well: Name | None = Field(
        default=None, description="The listed well that it is, once the office has accepted it."
    )
    label: Name | None = Field(default=None, description="What is written on it.")
    zone: Name | None = None
    diameter_m: Annotated[float, Field(ge=0.005, le=5), NUMERIC] | None = None


AnyReading = (
    CoreReading
    | VentReading
    | SurfaceReading
    | ChamberReading
    | ElectricityReading
    | MeterReading
    | FuelReading
    | DeliveryReading
    | CompostReading
    | CompositionReading
    | OxygenReading
    | TransportReading
    | MethaneReading
    | InvoiceReading
    | LoggerReading
    | CheckReading
    | UnmeasuredReading
    | UnmappedWellReading
)
Reading = Annotated[AnyReading, Field(discriminator="kind")]

READING: TypeAdapter[Reading] = TypeAdapter(Reading)
READING_MODELS: dict[str, type[AnyReading]] = {
    model.model_fields["kind"].default: model for model in get_args(AnyReading)
}
