"""The methodologies. Each project model has a package here, named as its module is, with a `METHODOLOGY`."""

from importlib import import_module
from typing import Any

from fluxledger_calculation.accounting.methodology import Methodology
from fluxledger_schemas.methodologies import PROJECT_MODELS

METHODOLOGIES: dict[str, Methodology[Any]] = {
    name: import_module(f"{__package__}.{model.module_name()}").METHODOLOGY
    for name, model in PROJECT_MODELS.items()
}
