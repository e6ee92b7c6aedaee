"""A project model per methodology, and `Project`, which is any of them.

This union is the one list of methodologies. Every other part finds a methodology's own files from its model.
"""

from typing import Annotated, get_args

from pydantic import Field, TypeAdapter

from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.methodologies.jica23 import Jica23Project
from fluxledger_schemas.project import ProjectBase

Project = Annotated[
    Am0093Project | Am0025Project | Jica23Project | Eb48Project, Field(discriminator="methodology")
]

PROJECT: TypeAdapter[Project] = TypeAdapter(Project)

PROJECT_MODELS: dict[str, type[ProjectBase]] = {
    model.methodology_name(): model for model in get_args(get_args(Project)[0])
}
METHODOLOGY_NAMES: tuple[str, ...] = tuple(PROJECT_MODELS)
