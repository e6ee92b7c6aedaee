"""`fluxledger serve`."""

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.options import DEFAULT_DATA_DIR, DEFAULT_PORT, DataDir, Port


class Part(StrEnum):
    CAPTURE = "capture"
    CALCULATION = "calculation"
    REPORTING = "reporting"
    WORKER = "worker"


#: Where the settings look for each service, unless told otherwise.
_PORTS = {None: DEFAULT_PORT, Part.CAPTURE: 8001, Part.CALCULATION: 8002, Part.REPORTING: 8003}


def serve(
    part: Annotated[
        Part | None, typer.Argument(help="One service alone, or the worker that makes reports.")
    ] = None,
    data: DataDir = DEFAULT_DATA_DIR,
    port: Port = None,
    host: Annotated[str, typer.Option(help="0.0.0.0 lets other machines in.")] = "127.0.0.1",
    certificate: Annotated[
        Path | None,
        typer.Option(exists=True, dir_okay=False, help="Serve HTTPS with this PEM certificate chain."),
    ] = None,
    key: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="The certificate's PEM key.")
    ] = None,
    supervised: Annotated[bool, typer.Option(hidden=True)] = False,
) -> None:
    """Run the services and the web app, behind one port."""
    from fluxledger_cli.launcher import single
    from fluxledger_cli.launcher.address import Address
    from fluxledger_cli.pango import warn_without_pango

    os.environ["FLUXLEDGER_DATA_DIR"] = str(data.absolute())
    if supervised:
        single.follow_supervisor()
    else:
        # Only `demo` may let people in without a password.
        os.environ.pop("FLUXLEDGER_DEMO", None)
        if part in (Part.REPORTING, Part.WORKER):
            warn_without_pango()
    if part is Part.WORKER:
        single.run_worker(None if port is None else Address(host, port))
        return
    address = Address(host, _PORTS[part] if port is None else port, certificate, key)
    if part:
        single.run_service(part.value, address)
        return

    from fluxledger_capture.operator import first_admin_path
    from fluxledger_cli.launcher.supervisor import launch

    with launch(address) as launched:
        launched.wait_for_services()
        admin_path = first_admin_path(launched.settings)
        launched.open()
        print(f"Fluxledger is at {launched.url}/office/ and its field app at {launched.url}/", flush=True)
        if admin_path:
            print(f"Make the first admin with this one-time link: {launched.url}{admin_path}", flush=True)
        launched.watch_for_ever()
