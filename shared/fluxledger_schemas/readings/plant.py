"""What is weighed and sampled at a composting plant."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import NUMERIC, Name, NonNegative
from fluxledger_schemas.readings.common import DatedReading, OxygenPct, TimedReading
from fluxledger_schemas.readings.facts import Earns, Far, Fits, Is, Kind, Likely

Tonnes = Annotated[float, Field(ge=0, le=1e7), NUMERIC]
#: It may be a whole month's total, so only a gross and a tare are held to what a truck can weigh.
_NetT = Annotated[Tonnes | None, Likely("weight", 0, 20, 100_000), Far(30, 5, (1, 300)), Is.ONE_OF]
_DistanceKm = Annotated[float, Field(ge=0, le=20_000), NUMERIC]
_SORTED_KG = (0, 20, 2_500)


class Weighing(TimedReading):
    """A net weight, or the gross and the tare that give it."""

    judged_first = ("gross_t", "tare_t")
    tonnes: _NetT = None
    gross_t: Annotated[Tonnes | None, Likely("gross weight", 0, 25, 130), Is.ONE_OF] = None
    tare_t: Annotated[Tonnes | None, Likely("tare weight", 0, 10, 60)] = None
    ticket: Annotated[Name | None, Is.LABEL] = None
    instrument: Annotated[Name | None, Fits(("scale",))] = None
    plate: Annotated[Name | None, Is.DETAIL] = Field(default=None, description="The truck's number plate.")
    tare_stored: Annotated[bool | None, Is.DETAIL] = Field(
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


class DeliveryReading(Weighing):
    kind: Annotated[Literal["delivery"], Kind("deliveries", "delivery ticket")] = "delivery"
    tonnes: Annotated[_NetT, Earns.MORE] = None


class CompostReading(Weighing):
    kind: Annotated[Literal["compost"], Kind(noun="compost ticket")] = "compost"
    tonnes: Annotated[_NetT, Earns.LESS] = None


class CompositionReading(DatedReading):
    kind: Annotated[Literal["composition"], Kind(noun="sorting sample")] = "composition"
    sample: Name
    paper_textiles_kg: Annotated[NonNegative, Likely("paper and textiles", *_SORTED_KG), Earns.MORE]
    garden_kg: Annotated[NonNegative, Likely("garden", *_SORTED_KG), Earns.MORE]
    food_kg: Annotated[NonNegative, Likely("food", *_SORTED_KG), Earns.MORE]
    wood_straw_kg: Annotated[NonNegative, Likely("wood and straw", *_SORTED_KG), Earns.MORE]
    inert_kg: Annotated[NonNegative, Likely("inert", *_SORTED_KG), Earns.LESS]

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
    o2_pct: Annotated[OxygenPct, Likely("oxygen", 0, 14, 21.9), Earns.MORE]
    instrument: Annotated[Name | None, Fits(("oxygen_probe", "gas_analyser"))] = None


class TransportReading(DatedReading):
    kind: Annotated[Literal["transport"], Kind(noun="transport record", repeats=True)] = "transport"
    judged_first = ("extra_km",)
    vehicle: Name
    trips: Annotated[float, Field(ge=0, le=1e6), NUMERIC, Likely("trips", 0, 40, 20_000), Earns.LESS]
    extra_km: Annotated[_DistanceKm, Likely("extra distance", 0, 15, 1_000), Earns.LESS]
