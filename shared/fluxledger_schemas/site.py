"""The things on the ground: zones, wells and instruments."""

from typing import Annotated, Literal

from pydantic import Field

from fluxledger_schemas.base import (
    NUMERIC,
    Latitude,
    Longitude,
    Name,
    NonNegative,
    Percent,
    Period,
    Positive,
    Section,
    Sha256,
    Title,
    Year,
)
from fluxledger_schemas.trace import Omissible

Ring = Annotated[list[tuple[Longitude, Latitude]], Field(min_length=4, max_length=10_000)]


class Outline(Section):
    """A GeoJSON polygon: the outer ring, then any holes."""

    type: Literal["Polygon"] = "Polygon"
    coordinates: list[Ring] = Field(min_length=1, max_length=100)


class Zone(Section):
    zone: Name
    area_m2: Annotated[float, Field(gt=0, le=1e8), NUMERIC]
    waste_t: NonNegative
    volume_m3: Positive
    waste_age_years: Annotated[float, Field(ge=0, le=200), NUMERIC]
    outline: Outline | None = None


class Well(Section):
    well: Name
    zone: Name
    diameter_m: Annotated[float, Field(ge=0.005, le=5), NUMERIC]
    lat: Latitude
    lon: Longitude
    phase: Literal["project", "baseline", "both"] = "project"


class Calibration(Period, Section):
    """The days that one certificate covers."""

    certificate: Title | None = None
    file: Sha256 | None = Field(default=None, description="The scanned certificate, by content hash.")


InstrumentType = Literal["gas_analyser", "flow_meter", "oxygen_probe", "scale", "logger"]


class Instrument(Section):
    id: Name
    max_error_pct: Annotated[float, Field(ge=0, lt=100), NUMERIC]
    calibrations: list[Calibration] = Field(default=[], max_length=500)
    description: Title | None = None
    type: Omissible[InstrumentType] = Field(default=None, description="Without one, every form offers it.")


class GasLimits(Section):
    """At or above these, a vent's reading warns of fire or of toxic gas. A limit of 0 switches it off.

    CO and H2S have defaults, and the others warn only once set. The site's own safety plan decides.
    """

    o2_pct: Percent | None = None
    co2_pct: Percent | None = None
    co_ppm: NonNegative = 100
    h2s_ppm: NonNegative = 10
    gas_temp_c: Annotated[float, Field(ge=0, le=200), NUMERIC] | None = None

    def reached(self, reading: object) -> list[str]:
        """The fields in which a vent's reading is at or above its limit."""
        return [name for name, limit in self if limit and (getattr(reading, name) or 0) >= limit]


class WasteYear(Section):
    """A year of tipping history or plan, for estimates."""

    year: Year
    tonnes: NonNegative
