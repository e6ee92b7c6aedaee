"""The JSON of a LI-COR Smart Chamber (8200-01S)."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from fluxledger_files.faults import Log, Place, UnreadableError
from fluxledger_files.instruments.closures import dry_pressure_hpa
from fluxledger_files.project_file import document_text
from fluxledger_files.rows import Record
from fluxledger_files.sheets.sheet import Source
from fluxledger_files.values.dates import read_zone
from fluxledger_files.values.names import Names
from fluxledger_schemas.imports import Choices, ColumnPreview, SheetPreview
from fluxledger_schemas.problems import field_errors

_COLUMNS = [
    ColumnPreview(header="timestamp", field="elapsed_s", unit="s", how="after the dead band"),
    ColumnPreview(header="ch4", field="ch4_ppm", unit="ppb", how="ppb to ppm"),
    ColumnPreview(header="chamber_t", field="gas_temp_c", unit="°C"),
    ColumnPreview(
        header="chamber_p", field="pressure_hpa", unit="kPa", how="kPa to hPa, less the water vapour"
    ),
    ColumnPreview(header="TotalVolume", field="volume_m3", unit="cm³", how="cm³ to m³"),
    ColumnPreview(header="Area", field="area_m2", unit="cm²", how="cm² to m²"),
]


class _Header(BaseModel):
    began: datetime = Field(alias="Date")
    timezone: str = Field(alias="TimeZone", default="")
    number: int = Field(alias="RepNum")
    dead_band_s: float = Field(alias="DeadBand")
    area_cm2: float = Field(alias="Area")
    volume_cm3: float = Field(alias="TotalVolume")
    analyser: str | None = Field(alias="InstrumentSerialNumber", default=None)


class _Data(BaseModel):
    elapsed_s: list[float] = Field(alias="timestamp")
    pressure_kpa: list[float] = Field(alias="chamber_p")
    temp_c: list[float] = Field(alias="chamber_t")
    water_mmol_mol: list[float] = Field(alias="h2o")
    ch4_ppb: list[float] | None = Field(alias="ch4", default=None)
    n2o_ppb: list[float] | None = Field(alias="n2o", default=None)
    error_codes: list[float] = Field(alias="err", default=[])


class _Fit(BaseModel):
    points: float = Field(alias="n", default=0)


class _Footer(BaseModel):
    fluxes: list[_Fit] = []


class _Repeat(BaseModel):
    header: _Header
    data: _Data
    footer: _Footer = _Footer()


class _Collar(BaseModel):
    reps: dict[str, _Repeat]


class _File(BaseModel):
    datasets: list[dict[str, _Collar]]


def is_smart_chamber(source: Source) -> bool:
    return source.suffix == ".json" and b"datasets" in source.content[:2_000].replace(b"\x00", b"")


def smart_chamber_series(source: Source, choices: Choices, names: Names | None, log: Log) -> Iterator[Record]:
    """In a project (`names`), the repeats at a collar are one point. Outside one, each is `COLLAR-REPEAT`."""
    place = Place(source.name)
    try:
        repeats = _repeats(source, log)
        if names and "zone" not in choices.values:
            raise UnreadableError("the chamber does not record the zone", "values")
    except UnreadableError as error:
        log.problems.append(place.fault_of(error))
        repeats = []
    log.sheets.append(
        SheetPreview(
            file=source.name,
            format="LI-COR Smart Chamber",
            table="chambers",
            rows=len(repeats),
            columns=_COLUMNS,
        )
    )
    for number, (collar, repeat) in enumerate(repeats, start=1):
        label = f"{collar}-{repeat.header.number}"
        if not any(fit.points for fit in repeat.footer.fluxes):
            log.warn(
                place.fault(f"the instrument gave no flux for {label}; ours is fitted to its points", number)
            )
        if any(repeat.data.error_codes):
            log.warn(place.fault(f"the analyser logged errors during {label}", number))
        given = {"point": collar if names else label, "gas_instrument": repeat.header.analyser}
        given |= {name: choices.values[name] for name in ("zone", "gas_instrument") if name in choices.values}
        try:
            values = {name: (names or Names()).read(name, text) for name, text in given.items() if text}
            entered = {
                "volume_m3": f"{repeat.header.volume_cm3:g} cm³",
                "area_m2": f"{repeat.header.area_cm2:g} cm²",
            }
            yield Record(place, number, values | _series(repeat, choices), entered=entered)
        except IndexError:
            log.bad_row(place.fault(f"the lists of {label} are not of one length", number))


def _repeats(source: Source, log: Log) -> list[tuple[str, _Repeat]]:
    try:
        found = _File.model_validate(json.loads(document_text(source, log)))
    except ValidationError as error:
        raise UnreadableError(str(field_errors(error.errors())[0])) from error
    except (json.JSONDecodeError, RecursionError) as error:
        raise UnreadableError(f"it is not JSON: {error}") from error
    collars = (item for dataset in found.datasets for item in dataset.items())
    return [(name, repeat) for name, collar in collars for repeat in collar.reps.values()]


def _series(repeat: _Repeat, choices: Choices) -> dict[str, Any]:
    header, data = repeat.header, repeat.data
    kept = [index for index, elapsed_s in enumerate(data.elapsed_s) if elapsed_s > header.dead_band_s]
    zone = read_zone(choices.timezone or header.timezone)
    gases = {"ch4_ppm": data.ch4_ppb, "n2o_ppm": data.n2o_ppb}
    return {
        "taken_at": header.began.replace(tzinfo=header.began.tzinfo or zone).isoformat(),
        "elapsed_s": [data.elapsed_s[i] for i in kept],
        "gas_temp_c": [data.temp_c[i] for i in kept],
        "pressure_hpa": [
            dry_pressure_hpa(data.pressure_kpa[i] * 10, data.water_mmol_mol[i] / 1e3) for i in kept
        ],
        "volume_m3": round(header.volume_cm3 / 1e6, 12),
        "area_m2": round(header.area_cm2 / 1e4, 12),
    } | {name: [round(ppb[i] / 1e3, 9) for i in kept] for name, ppb in gases.items() if ppb}
