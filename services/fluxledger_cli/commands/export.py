"""`fluxledger export`."""

from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.options import ServerUrl, Token


def export(
    project: Annotated[str, typer.Argument(help="The project's id.", show_default=False)],
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.", show_default=False)],
    url: ServerUrl,
    token: Token,
    position: Annotated[
        int | None, typer.Option(min=1, help="As the ledger stood at this entry, such as a report's.")
    ] = None,
) -> None:
    """Write a project as a folder, which `calculate` and `import` read back to the same result."""
    from fluxledger_client import Client
    from fluxledger_files import write_folder

    with Client(url, token) as client:
        dossier = client.capture.dossier(project, position=position)
    write_folder(dossier, folder)
    print(f"Wrote {project} and its {len(dossier.readings):,} readings to {folder}")
