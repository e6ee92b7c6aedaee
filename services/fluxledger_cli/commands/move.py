"""`fluxledger move`."""

from typing import Annotated

import typer

from fluxledger_cli.options import DEFAULT_DATA_DIR, DataDir


def move(
    database_url: Annotated[
        str,
        typer.Option(envvar="FLUXLEDGER_DATABASE_URL", help="An empty database: postgresql://user@host/name"),
    ],
    data: DataDir = DEFAULT_DATA_DIR,
    storage_url: Annotated[
        str | None,
        typer.Option(envvar="FLUXLEDGER_STORAGE_URL", help="Move the files too: s3://bucket/prefix"),
    ] = None,
) -> None:
    """Copy a stopped installation from SQLite to PostgreSQL. The SQLite files stay as they are."""
    from fluxledger_cli.transfer.copying import copy_installation, embedded
    from fluxledger_cli.transfer.summary import check_and_summarise
    from fluxledger_kit.settings import Settings

    target = Settings(data_dir=data, database_url=database_url, storage_url=storage_url)
    settings = "FLUXLEDGER_DATABASE_URL" + (" and FLUXLEDGER_STORAGE_URL" if storage_url else "")
    check_and_summarise(
        target, copy_installation(embedded(data), target), f"From now on, serve with {settings}."
    )
