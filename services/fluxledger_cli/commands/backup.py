"""`fluxledger backup`."""

from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.options import DEFAULT_DATA_DIR, DataDir


def backup(
    folder: Annotated[Path, typer.Argument(help="A new folder to write.")], data: DataDir = DEFAULT_DATA_DIR
) -> None:
    """Copy all data into a new folder. The server may keep running.

    If a file is missing or damaged, it copies all else, names the file and exits 1.
    """
    from fluxledger_cli.transfer.backups import make_backup
    from fluxledger_cli.transfer.copying import embedded
    from fluxledger_cli.transfer.summary import check_and_summarise
    from fluxledger_kit.settings import Settings

    copied = make_backup(Settings(data_dir=data), folder)
    check_and_summarise(embedded(folder), copied)
