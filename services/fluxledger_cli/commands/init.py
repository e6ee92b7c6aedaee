"""`fluxledger init`: a commented project folder to start from."""

import shlex
import subprocess
import sys
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from fluxledger_cli.starter import METHODOLOGIES, starter_files


def init(
    methodology: Annotated[
        str, typer.Argument(help=f"One of {', '.join(METHODOLOGIES)}.", show_default=False)
    ],
    folder: Annotated[Path, typer.Argument(help="Made if it is not there.", show_default=False)],
) -> None:
    """Write a commented project folder to start from. No file is ever overwritten."""
    from fluxledger_schemas.problems import BadInputError

    if methodology.upper() not in METHODOLOGIES:
        from fluxledger_schemas.methodologies import METHODOLOGY_NAMES

        raise BadInputError(
            f"'{methodology}' is not a methodology; choose from {', '.join(METHODOLOGY_NAMES)}"
        )
    if folder.exists() and not folder.is_dir():
        raise BadInputError(f"{folder} is a file; name a folder")
    texts = starter_files(methodology.upper(), folder.resolve().name, date.today().year)
    if taken := [name for name in texts if (folder / name).exists() or (folder / name).is_symlink()]:
        raise BadInputError(f"{folder} already holds {', '.join(taken)}; nothing was written")

    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        with (folder / name).open("x", encoding="utf-8") as file:
            file.write(text)

    path = subprocess.list2cmdline([folder]) if sys.platform == "win32" else shlex.quote(str(folder))
    print(f"Wrote {', '.join(texts)} in {folder}.")
    print("Replace the examples with your own values, then run:")
    if "waste.csv" in texts:
        print(f"  fluxledger estimate {path}")
    if texts.keys() - {"project.toml", "waste.csv"}:
        print(f"  fluxledger calculate {path} --from DATE --to DATE")
