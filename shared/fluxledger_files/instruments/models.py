"""The two tables that give chamber series between them: a long log, and the times of the closures."""

from typing import Annotated

from pydantic import Field

from fluxledger_schemas.base import Input, Moment, Name, NonNegative, Positive


class _Chamber(Input):
    """Either table may give these. The closure's values come first."""

    zone: Name | None = None
    volume_m3: float | None = None
    area_m2: float | None = None
    gas_temp_c: float | None = None
    pressure_hpa: float | None = None
    gas_instrument: Name | None = None


class LogPoint(_Chamber):
    taken_at: Moment
    point: Name | None = None
    ch4_ppm: float | None = None
    n2o_ppm: float | None = None
    #: Only where the gases are given as shares of dry air.
    h2o_ppm: float | None = None


class Closure(_Chamber):
    point: Name
    taken_at: Moment
    duration_s: Annotated[Positive, Field(le=604_800)] | None = None
    ended_at: Moment | None = None
    dead_band_s: NonNegative = 0
