"""The inputs of an ex ante estimate."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import NUMERIC, Fraction, Name, NonNegative, Note, Percent, Section
from fluxledger_schemas.project import Climate, ProjectBase, SiteType
from fluxledger_schemas.rounds import SEED_LIMIT

DegradableType = Literal["food", "garden", "paper", "textiles", "nappies", "wood"]
WasteType = Literal[DegradableType, "inert"]

DecayRate = Annotated[float, Field(ge=0, le=10), NUMERIC]
Millimetres = Annotated[float, Field(ge=0, le=30_000), NUMERIC]

_ROUNDING_PCT = 1e-6


class OwnDecayFactors(Section):
    """Values that replace the defaults in an estimate, which lists each as a departure."""

    phi: Fraction | None = Field(
        default=None,
        title="Model correction φ",
        description="Estimate only: the baseline's model correction.",
    )
    docf: Fraction | None = Field(
        default=None,
        title="Share that decomposes, DOC_f",
        description="Estimate only: one DOC_f for all types.",
    )


class LandfillParameters(OwnDecayFactors):
    """The site, as the first-order decay model sees it."""

    site_type: SiteType | None = None
    oxidising_cover: bool | None = None
    climate: Climate | None = None
    mean_temperature_c: Annotated[float, Field(ge=-40, le=45), NUMERIC] | None = Field(
        default=None,
        title="Mean temperature (°C)",
        description="Over the year. With the rainfall, it gives the climate.",
    )
    rainfall_mm: Millimetres | None = Field(
        default=None, title="Rainfall (mm)", description="A year's precipitation."
    )
    evapotranspiration_mm: Millimetres | None = Field(
        default=None,
        title="Evapotranspiration (mm)",
        description="A year's potential evapotranspiration; needed at 20 °C or below.",
    )
    doc: dict[DegradableType, Fraction] = Field(
        default={}, title="Degradable carbon, DOC", description="Estimate only: DOC by type."
    )
    docf_by_type: dict[DegradableType, Fraction] = Field(
        default={},
        title="DOC_f by type",
        description="Estimate only: DOC_f by type, which goes before `docf`.",
    )
    k: dict[DegradableType, DecayRate] = Field(
        default={}, title="Decay rates, k", description="Estimate only: 1/yr by type."
    )


class EstimateBase(Section):
    """What every estimate is told. The waste itself is the project's `waste` table."""

    years: int = Field(ge=1, le=100, description="Calendar years, from that of the project's start.")
    region: Name | None = Field(default=None, description="An IPCC region, in place of composition_pct.")
    mcf: Fraction | None = Field(
        default=None,
        title="Methane correction, MCF",
        description="The baseline's, in place of the site type's.",
    )
    sources: Note | None = Field(default=None, description="Where the project's own values come from.")
    seed: int = Field(default=0, ge=0, lt=SEED_LIMIT, description="Of the uncertainty range's draws.")


class PlannedEnergy(Section):
    electricity_kwh_year: NonNegative | None = Field(default=None, title="Electricity (kWh a year)")
    fuel_litres_year: dict[Name, NonNegative] = Field(
        default={}, title="Fuel (litres a year)", max_length=100, description="By fuel."
    )

    def check_fuels(self, known: set[str]) -> None:
        if unknown := sorted(self.fuel_litres_year.keys() - known):
            raise ValueError(f"estimate.fuel_litres_year: '{unknown[0]}' needs a [fuels] table of its own")


class LandfillEstimateInputs(EstimateBase):
    composition_pct: dict[WasteType, Percent] | None = Field(
        default=None, title="Composition (%)", description="Of wet weight; the rest is inert."
    )
    project_mcf: Fraction | None = Field(
        default=None,
        title="The project's MCF",
        description="In place of 0.5; a poorly managed semi-aerobic site has 0.7.",
    )

    @model_validator(mode="after")
    def _has_one_composition(self) -> Self:
        check_composition(self.composition_pct, self.region)
        return self


class EstimateInputs(PlannedEnergy, LandfillEstimateInputs):
    """For the aeration of a closed landfill."""


class LandfillProject(ProjectBase):
    """A project whose estimate is that of a landfill that air is let into."""

    # Each methodology declares these itself: declared here, they would change the order of its stored keys.
    if TYPE_CHECKING:
        methodology: str
        parameters: LandfillParameters
        estimate: LandfillEstimateInputs | None


def check_composition(composition_pct: Mapping[Any, float] | None, region: str | None) -> None:
    if composition_pct is None:
        if region is None:
            raise ValueError("give composition_pct or region")
    elif region is not None:
        raise ValueError("give composition_pct or region, not both")
    elif (total := sum(composition_pct.values())) > 100 + _ROUNDING_PCT:
        raise ValueError(f"composition_pct adds up to {total:.6g}%, which is over 100%")
