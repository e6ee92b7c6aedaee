"""`fluxledger restore`."""

from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.options import DEFAULT_DATA_DIR, DataDir

_NEXT_STEPS = """
The backup was made on {made_at:%Y-%m-%d at %H:%M %Z}. Whatever was done after that is not in it:
  - readings, photos, imports, corrections, exclusions, rounds and changes to projects;
  - reports, though those that were issued still stand with whoever holds them;
  - changes to access: people who were removed or disabled are back, as are old passwords and webhooks.

Everyone is signed out, and every link has ended. Start the server and, as an admin, open Administration:
  1. Remove and disable again whoever had been. Reset any password that had been changed.
  2. Confirm the tokens and phones that are still good. Until then they are refused, and phones keep their
     queues. Each phone then sends again the readings and photos that it holds and the server lacks.
  3. Say which reports were issued after the backup. Until then, none can be issued.
  4. Import the later files again, and redo the office's later corrections, exclusions and changes.
A script can do the same with a new token from `fluxledger token --role admin`."""


def restore(
    folder: Annotated[Path, typer.Argument(help="A folder that `backup` wrote.")],
    data: DataDir = DEFAULT_DATA_DIR,
    allow_damaged: Annotated[
        bool, typer.Option("--allow-damaged", help="Restore it even if it has lost files since it was made.")
    ] = False,
) -> None:
    """Fill an empty installation from a backup. Tokens, phones and issuing then wait for an admin."""
    from fluxledger_cli.transfer.backups import read_manifest, restore_backup
    from fluxledger_cli.transfer.summary import check_and_summarise
    from fluxledger_kit.settings import Settings

    target = Settings(data_dir=data)
    manifest = read_manifest(folder)
    copied = restore_backup(folder, manifest, target, allow_damaged=allow_damaged)
    check_and_summarise(target, copied, _NEXT_STEPS.format(made_at=manifest.made_at))
