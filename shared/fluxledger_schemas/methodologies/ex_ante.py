"""The inputs of an ex ante estimate."""

from typing import Literal

from pydantic import Field

from fluxledger_schemas.base import Fraction, Percent, Section
from fluxledger_schemas.project import Climate, SiteType

WasteType = Literal["food", "garden", "paper", "textiles", "nappies", "wood", "inert"]


class LandfillParameters(Section):
    """The site, as the first-order decay model sees it."""

    site_type: SiteType | None = None
    oxidising_cover: bool | None = None
    climate: Climate | None = None
    phi: Fraction | None = None
    docf: Fraction | None = None


class EstimateInputs(Section):
    years: int = Field(ge=1, le=100)
    composition_pct: dict[WasteType, Percent] | None = None
