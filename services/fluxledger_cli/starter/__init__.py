"""The files of a new project folder, put together from the commented parts beside this module."""

import json
import re
import unicodedata
from dataclasses import dataclass
from importlib.resources import files
from string import Template

_COLUMNS = {
    "zones": "zone,area_m2,waste_t,volume_m3,waste_age_years",
    "wells": "well,zone,diameter_m,lat,lon,phase",
    "cores": "sample,zone,date,l0_tch4_t,degradable_pct",
    "vents": "well,taken_at,velocity_m_s,ch4_pct,n2o_ppm,gas_temp_c,pressure_hpa,rh_pct,"
    "flow_instrument,gas_instrument",
    "surface": "zone,point,taken_at,gas_flux_m3_m2_s,ch4_pct,n2o_ppm,gas_temp_c,pressure_hpa,"
    "ch4_flux_mg_m2_s,n2o_flux_mg_m2_s,flow_instrument,gas_instrument",
    "chambers": "zone,point,taken_at,elapsed_s,ch4_ppm,n2o_ppm,volume_m3,area_m2,gas_temp_c,pressure_hpa,"
    "gas_instrument",
    "electricity": "from,to,kwh",
    "meters": "date,meter,register_kwh,rollover_kwh",
    "fuel": "date,fuel,litres",
    "invoices": "from,to,item,quantity,fuel,reference",
    "deliveries": "taken_at,tonnes,gross_t,tare_t,ticket,instrument",
    "compost": "taken_at,tonnes,gross_t,tare_t,ticket,instrument",
    "composition": "sample,date,paper_textiles_kg,garden_kg,food_kg,wood_straw_kg,inert_kg",
    "oxygen": "windrow,taken_at,o2_pct,instrument",
    "transport": "date,vehicle,trips,extra_km",
    "methane": "taken_at,ch4_pct,instrument",
}
_ENERGY = ("electricity", "meters", "fuel", "invoices")
_EXAMPLE_TONNES = 50_000
_EXAMPLE_YEARS = 7


@dataclass(frozen=True)
class _Starter:
    parts: tuple[str, ...]
    tables: tuple[str, ...]
    #: The years of waste.csv's example rows, counted from the start.
    waste_years: range = range(0)


_STARTERS = {
    "AM0093": _Starter(
        ("gwp", "landfill", "am0093", "crediting", "instruments"),
        ("zones", "wells", "cores", "vents", "surface", "chambers", *_ENERGY),
        range(-_EXAMPLE_YEARS, 0),
    ),
    "AM0025": _Starter(
        ("gwp", "am0025", "crediting", "instruments"),
        ("deliveries", "compost", "composition", "oxygen", "transport", "methane", *_ENERGY),
        range(_EXAMPLE_YEARS),
    ),
    "JICA-23": _Starter(("gwp", "landfill", "jica23"), (), range(_EXAMPLE_YEARS)),
    "EB48-13": _Starter(("eb48", "instruments"), ("methane",)),
}
METHODOLOGIES = tuple(_STARTERS)


def starter_files(methodology: str, name: str, year: int) -> dict[str, str]:
    """Each file's text by its name, for a project that starts with `year`."""
    starter = _STARTERS[methodology]
    parts = files(__name__) / "parts"
    template = "".join(
        (parts / f"{part}.toml").read_text("utf-8") for part in ("head", *starter.parts, "report")
    )
    title = "".join(filter(str.isprintable, name)).strip()[:200] or "New project"
    project = Template(template).substitute(
        id=_slug(name),
        name=json.dumps(title, ensure_ascii=False),  # A JSON string is a TOML string too.
        methodology=methodology,
        year=year,
        year_before=year - 1,
        last_year=year + _EXAMPLE_YEARS - 1,
    )
    texts = {"project.toml": project} | {f"{table}.csv": f"{_COLUMNS[table]}\n" for table in starter.tables}
    if starter.waste_years:
        rows = (f"{year + offset},{_EXAMPLE_TONNES}\n" for offset in starter.waste_years)
        texts["waste.csv"] = "year,tonnes\n" + "".join(rows)
    return texts


def _slug(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall("[a-z0-9]+", plain))[:64] or "project"
