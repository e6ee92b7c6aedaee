"""What is measured on a landfill."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fluxledger_schemas.base import NUMERIC, Fraction, Input, Moment, Name, NonNegative, Percent
from fluxledger_schemas.readings.common import DatedReading, GasAnalyser, OxygenPct, TimedReading
from fluxledger_schemas.readings.facts import Earns, Far, Fits, Is, Kind, Likely

MAX_CHAMBER_POINTS = 10_000

Celsius = Annotated[float, Field(ge=-70, le=200), NUMERIC]
AirPressureHpa = Annotated[float, Field(ge=300, le=1_200), NUMERIC]
Ppm = Annotated[float, Field(ge=0, le=1e6), NUMERIC]
MassFluxMgM2S = Annotated[float, Field(ge=-1e5, le=1e5), NUMERIC]
DepthM = Annotated[float, Field(ge=0, le=500), NUMERIC]
_SpeedMS = Annotated[float, Field(ge=-100, le=100), NUMERIC]
_GasFlux = Annotated[float, Field(ge=-1, le=1), NUMERIC]
_Series = Field(min_length=2, max_length=MAX_CHAMBER_POINTS)
_FlowMeter = Annotated[Name | None, Fits(("flow_meter",))]

_POTENTIAL = Likely("methane potential", 0.0005, 0.035, 0.18)
_METHANE = Likely("methane", 0, 10, 85)
_METHANE_FLUX = Likely("methane flux", -5, 0.1, 150)
_N2O = Likely("N₂O", 0.1, 20, 2_000, or_zero=True)
_AIR = Likely("pressure", 550, 1_000, 1_090)
_IN_A_WELL, _IN_A_BOX = Likely("gas temperature", -35, 40, 85), Likely("gas temperature", -45, 25, 68)
_CLOSED = Likely("the time that the box was closed", 25, 360, 43_200)
_BOX_HEIGHT = Likely("the box's height", 0.025, 0.2, 1.8, per="area_m2", unit="m")
_BOX_METHANE = Likely("the highest methane in the box", 1, 100, 500_000)
_BOX_N2O = Likely("the highest N₂O in the box", 0.1, 0.5, 250, or_zero=True)


class CoreReading(DatedReading):
    kind: Annotated[Literal["core"], Kind("cores", "core sample")] = "core"
    sample: Annotated[Name, Is.LABEL]
    zone: Name
    l0_tch4_t: Annotated[Fraction | None, _POTENTIAL, Far(0.02, 3), Earns.MORE, Is.ONE_OF] = None
    degradable_pct: Annotated[Percent | None, Likely("degradable share", 1.5, 45, 100), Earns.MORE] = None
    awaiting_laboratory: Annotated[bool | None, Is.ONE_OF] = Field(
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
    kind: Annotated[Literal["vent"], Kind("vents")] = "vent"
    well: Name
    velocity_m_s: Annotated[_SpeedMS, Likely("velocity", -8, 0.15, 8), Far(0.5, 3, (0.25, 100)), Earns.LESS]
    ch4_pct: Annotated[Percent, _METHANE, Far(5, 2, (0.5, 30)), Earns.LESS]
    n2o_ppm: Annotated[Ppm | None, _N2O, Earns.LESS] = None
    gas_temp_c: Annotated[Celsius, _IN_A_WELL, Far(20)]
    pressure_hpa: Annotated[AirPressureHpa, _AIR, Far(40)]
    rh_pct: Annotated[Percent | None, Likely("humidity", 1.5, 90, 100, or_zero=True), Earns.MORE] = None
    flow_instrument: _FlowMeter = None
    gas_instrument: GasAnalyser = None
    wind_m_s: Annotated[Annotated[float, Field(ge=0, le=100), NUMERIC] | None, Earns.LESS] = None
    o2_pct: Annotated[OxygenPct | None, Likely("oxygen", 0, 8, 21.9), Is.DETAIL] = None
    co2_pct: Annotated[Percent | None, Likely("CO₂", 0, 15, 80), Is.DETAIL] = None
    co_ppm: Annotated[Ppm | None, Likely("CO", 0, 10, 20_000), Is.DETAIL] = None
    h2s_ppm: Annotated[Ppm | None, Likely("H₂S", 0, 10, 20_000), Is.DETAIL] = None


class SurfaceReading(TimedReading):
    """Either a gas flux with its content, from an active flux box, or a mass flux worked out elsewhere."""

    kind: Literal["surface"] = "surface"
    judged_first = ("ch4_pct", "n2o_ppm", "gas_temp_c", "pressure_hpa")
    zone: Name
    point: Name
    gas_flux_m3_m2_s: Annotated[
        _GasFlux | None, Likely("gas flux", -1e-3, 1e-6, 1e-3), Earns.LESS, Is.ONE_OF
    ] = None
    ch4_pct: Annotated[Percent | None, _METHANE, Far(5, 10), Earns.LESS] = None
    n2o_ppm: Annotated[Ppm | None, _N2O, Earns.LESS] = None
    gas_temp_c: Annotated[Celsius | None, _IN_A_BOX] = None
    pressure_hpa: Annotated[AirPressureHpa | None, _AIR] = None
    ch4_flux_mg_m2_s: Annotated[MassFluxMgM2S | None, _METHANE_FLUX, Far(1, 20), Earns.LESS, Is.ONE_OF] = None
    n2o_flux_mg_m2_s: Annotated[MassFluxMgM2S | None, Likely("N₂O flux", -0.1, 2e-4, 0.5), Earns.LESS] = None
    flow_instrument: _FlowMeter = None
    gas_instrument: GasAnalyser = None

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
    elapsed_s: Annotated[list[Annotated[float, Field(ge=0, le=604_800), NUMERIC]], _Series, _CLOSED]
    ch4_ppm: Annotated[Annotated[list[Ppm], _Series] | None, Earns.LESS] = None
    n2o_ppm: Annotated[Annotated[list[Ppm | None], _Series] | None, _BOX_N2O, Earns.LESS] = None
    volume_m3: Annotated[float, Field(ge=1e-6, le=1_000), NUMERIC, _BOX_HEIGHT]
    area_m2: Annotated[float, Field(ge=1e-5, le=1_000), NUMERIC, Likely("the box's area", 0.002, 0.25, 20)]
    gas_temp_c: Annotated[Celsius | Annotated[list[Celsius], _Series], _IN_A_BOX]
    pressure_hpa: Annotated[AirPressureHpa | Annotated[list[AirPressureHpa], _Series], _AIR]
    gas_instrument: GasAnalyser = None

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
    kind: Annotated[Literal["chamber"], Kind("chambers", "flux box reading")] = "chamber"
    judged_first = ("gas_temp_c", "pressure_hpa", "area_m2", "volume_m3")
    zone: Name
    taken_at: Moment
    ch4_ppm: Annotated[list[Ppm], _Series, _BOX_METHANE, Earns.LESS]


class MethaneReading(TimedReading):
    kind: Literal["methane"] = "methane"
    ch4_pct: Annotated[Percent, Likely("methane", 10, 50, 85), Far(15), Earns.MORE]
    instrument: GasAnalyser = None


class LoggerReading(TimedReading):
    """A temperature or pressure logger's value. It is kept as evidence, and enters no equation."""

    kind: Annotated[Literal["logger"], Kind("loggers")] = "logger"
    well: Annotated[Name | None, Is.SUBJECT] = None
    gas_temp_c: Annotated[Celsius | None, _IN_A_WELL, Is.ONE_OF] = None
    pressure_hpa: Annotated[AirPressureHpa | None, _AIR, Is.ONE_OF] = None
    instrument: Annotated[Name | None, Fits(("logger",)), Is.SUBJECT] = None

    @model_validator(mode="after")
    def _logs_something(self) -> Self:
        if self.gas_temp_c is None and self.pressure_hpa is None:
            raise ValueError("give gas_temp_c, pressure_hpa or both")
        return self


class UnmappedWellReading(TimedReading):
    """A well on the ground that the project does not list. It enters no equation."""

    kind: Annotated[Literal["unmapped_well"], Kind("unmapped_wells")] = "unmapped_well"
    well: Name | None = Field(
        default=None, description="The listed well that it is, once the office has accepted it."
    )
    label: Annotated[Name | None, Is.SUBJECT] = Field(default=None, description="What is written on it.")
    zone: Name | None = None
    diameter_m: Annotated[float, Field(ge=0.005, le=5), NUMERIC] | None = None
