"""A model per kind of reading. Its bounds refuse the impossible; what is only odd is kept, and flagged."""

# ruff: noqa: F403, F405  (every kind is imported from here, whichever file holds it)

from typing import Annotated, get_args

from pydantic import Field, TypeAdapter

from fluxledger_schemas.readings.common import *
from fluxledger_schemas.readings.facts import Fits, Kind, facts_of
from fluxledger_schemas.readings.landfill import *
from fluxledger_schemas.readings.plant import *
from fluxledger_schemas.site import Instrument

#: The fields that name where, or of what, a reading was taken. A kind has one at most.
PLACE_NAMES = ("well", "point", "sample", "windrow", "meter", "fuel", "vehicle")
#: The fields whose values add up over the days.
AMOUNTS = ("tonnes", "kwh", "litres")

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
KINDS = {kind: facts_of(model, Kind).get("kind", Kind()) for kind, model in READING_MODELS.items()}
WEIGHINGS = tuple(kind for kind, model in READING_MODELS.items() if issubclass(model, Weighing))
#: By kind and column, the types of instrument that can give its values.
FITTING_TYPES = {
    kind: {column: each.types for column, each in columns.items()}
    for kind, model in READING_MODELS.items()
    if (columns := facts_of(model, Fits))
}


def fits(instrument: Instrument, kind: str, column: str) -> bool:
    """Whether it can have given the values for which this column of a reading names it."""
    types = FITTING_TYPES.get(kind, {}).get(column)
    return not types or instrument.type in (None, *types)
