"""A site's IPCC climate zone, as the project names it or as its weather gives it."""

from fluxledger_schemas.methodologies.ex_ante import LandfillParameters
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.project import Climate

_TROPICAL_ABOVE_C = 20
_TROPICAL_WET_FROM_MM = 1_000


def climate_of(parameters: LandfillParameters) -> Climate:
    named, derived = parameters.climate, _from_weather(parameters)
    if named and derived and named != derived:
        raise BadInputError(
            f"parameters.climate: is {named}, but the temperature and rainfall give {derived}"
        )
    if climate := named or derived:
        return climate
    raise BadInputError(
        "parameters.climate: has no default; name it, or give mean_temperature_c and rainfall_mm "
        f"(and evapotranspiration_mm, at {_TROPICAL_ABOVE_C} °C or below)"
    )


def _from_weather(site: LandfillParameters) -> Climate | None:
    """IPCC 2006, volume 5, table 3.3. None where a figure that it needs is missing."""
    if site.mean_temperature_c is None or site.rainfall_mm is None:
        return None
    if site.mean_temperature_c > _TROPICAL_ABOVE_C:
        return "tropical_wet" if site.rainfall_mm >= _TROPICAL_WET_FROM_MM else "tropical_dry"
    if site.evapotranspiration_mm is None:
        return None
    return "temperate_wet" if site.rainfall_mm > site.evapotranspiration_mm else "temperate_dry"
