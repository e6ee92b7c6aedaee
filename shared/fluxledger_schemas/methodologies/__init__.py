"""A project model per methodology, and `Project`, which is any of them."""

from typing import Annotated, get_args

from pydantic import Field, TypeAdapter

from fluxledger_schemas.methodologies.am0025 import Am0025Project
from fluxledger_schemas.methodologies.am0093 import Am0093Project
from fluxledger_schemas.methodologies.eb48 import Eb48Project
from fluxledger_schemas.methodologies.jica23 import Jica23Project

Project = Annotated[
    Am0093Project | Am0025Project | Jica23Project | Eb48Project, Field(discriminator="methodology")
]

PROJECT: TypeAdapter[Project] = TypeAdapter(Project)

METHODOLOGY_NAMES: tuple[str, ...] = tuple(
    get_args(model.model_fields["methodology"].annotation)[0] for model in get_args(get_args(Project)[0])
)
