"""`fluxledger token`."""

from datetime import UTC, datetime, timedelta
from typing import Annotated

import typer

from fluxledger_cli.options import DEFAULT_DATA_DIR, DataDir


def token(
    role: Annotated[str, typer.Option(help="admin, manager, technician or verifier.", show_default=False)],
    project: Annotated[
        str | None, typer.Option(help="The project's id, for all but an admin. It need not exist yet.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="Who or what uses it, as the ledger will show.")] = None,
    days: Annotated[
        int | None, typer.Option(min=1, max=36_500, help="When it expires. Without it, never.")
    ] = None,
    data: DataDir = DEFAULT_DATA_DIR,
) -> None:
    """Print a new API token, and nothing else."""
    from fluxledger_capture.operator import make_token
    from fluxledger_kit.settings import Settings

    expires_at = datetime.now(UTC) + timedelta(days=days) if days else None
    print(make_token(Settings(data_dir=data), role, project, name=name, expires_at=expires_at))
