"""Arguments and options that several commands share."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from fluxledger_schemas.base import Period

DEFAULT_DATA_DIR = Path("fluxledger-data")
DEFAULT_PORT = 8000

Folder = Annotated[
    Path, typer.Argument(help="A project folder: project.toml and its tables.", show_default=False)
]
FirstDay = Annotated[
    datetime, typer.Option("--from", formats=["%Y-%m-%d"], metavar="DATE", help="The first day.")
]
LastDay = Annotated[
    datetime, typer.Option("--to", formats=["%Y-%m-%d"], metavar="DATE", help="The last day.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
WithTrace = Annotated[
    bool, typer.Option("--trace", help="Print JSON, with every figure's equation, inputs and readings.")
]
DataDir = Annotated[
    Path,
    typer.Option("--data", envvar="FLUXLEDGER_DATA_DIR", file_okay=False, help="Where the data is kept."),
]
Port = Annotated[
    int | None, typer.Option("--port", min=0, max=65_535, help="8000 by default; 0 takes any free one.")
]
ServerUrl = Annotated[str, typer.Option("--url", envvar="FLUXLEDGER_URL", help="Where the server is.")]
Token = Annotated[str, typer.Option("--token", envvar="FLUXLEDGER_TOKEN", help="An API token.")]


def period_of(first_day: datetime, last_day: datetime) -> "Period":
    from pydantic import ValidationError

    from fluxledger_schemas.base import Period
    from fluxledger_schemas.problems import BadInputError, field_errors

    try:
        return Period(first_day=first_day.date(), last_day=last_day.date())
    except ValidationError as error:
        raise BadInputError(f"the period {field_errors(error.errors())[0]}") from error
