"""`fluxledger restore`."""

from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.options import DEFAULT_DATA_DIR, DataDir


def restore(
    folder: Annotated[Path, typer.Argument(help="A folder that `backup` wrote.")],
    data: DataDir = DEFAULT_DATA_DIR,
) -> None:
    """Fill an empty installation from a backup."""
    from fluxledger_cli.transfer.backups import restore_backup
    from fluxledger_cli.transfer.summary import check_and_summarise
    from fluxledger_kit.settings import Settings

    target = Settings(data_dir=data)
    check_and_summarise(target, restore_backup(folder, target))
