"""`fluxledger check-ledger`."""

from typing import Annotated

import typer

from fluxledger_cli.failures import FAILED
from fluxledger_cli.options import AsJson, ServerUrl, Token
from fluxledger_cli.output import console, print_json


def check_ledger(
    project: Annotated[str, typer.Argument(help="The project's id.", show_default=False)],
    url: ServerUrl,
    token: Token,
    holds: Annotated[
        str | None,
        typer.Option(metavar="HASH", help="A hash that the ledger must still hold, as a report prints it."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Fetch a project's ledger and recompute its chain here. Exit 0 only if it is intact."""
    from fluxledger_client import Client
    from fluxledger_client.checking import check_independently

    with Client(url, token) as client:
        check = check_independently(client.capture, project, holds=holds)
    if as_json:
        print_json(check)
    elif check.intact:
        console.print(f"The ledger of '{project}' is intact: {check.head.position:,} entries, ending in")
        console.print(check.head.hash, soft_wrap=True)
    else:
        console.print(f"The ledger of '{project}' is BROKEN: {check.cause}", soft_wrap=True)
    if not check.intact:
        raise typer.Exit(FAILED)
