"""`fluxledger template`."""

from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.reading import Reader, reads_files


@reads_files
def template(
    reader: Reader,
    folder: Annotated[
        Path | None,
        typer.Argument(help="A project folder, whose names fill the drop-down lists.", show_default=False),
    ] = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="The workbook to write.")] = Path(
        "tables.xlsx"
    ),
) -> None:
    """Write a workbook to fill in, with a sheet per table, in place of a folder's CSV files."""
    from fluxledger_files.template import template_workbook
    from fluxledger_schemas.problems import BadInputError

    if output.suffix.lower() != ".xlsx":
        raise BadInputError(f"{output}: the template is a workbook, so its name ends in .xlsx")
    if output.exists():
        raise BadInputError(f"{output}: it is there already, and may hold readings; choose another name")
    output.write_bytes(template_workbook(reader.folder(folder).project if folder else None))
    print(f"Wrote {output}")
