"""A backup is a data folder of the embedded kind, whatever it was made from, with a manifest."""

import os
import shutil
from contextlib import closing
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from pydantic import ValidationError
from sqlalchemy.exc import DatabaseError

from fluxledger_capture.operator import distrust_restored_access
from fluxledger_cli.failures import CommandError
from fluxledger_cli.transfer.copying import Copied, copy_installation, embedded
from fluxledger_cli.transfer.files import DAMAGED
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings
from fluxledger_reporting.reports.waiting import hold_issuing
from fluxledger_schemas.base import Model
from fluxledger_schemas.problems import BadInputError

_MANIFEST = "backup.json"


class Manifest(Model):
    format: Literal[1] = 1
    version: str
    made_at: datetime
    files: int


def make_backup(source: Settings, folder: Path) -> Copied:
    """The folder appears only once all that can be copied is in it."""
    if folder.exists():
        raise BadInputError(f"{folder} is there already; name a new folder")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.parent, prefix=f".{folder.name}-") as scratch:
        draft = Path(scratch, "backup")
        began_at = datetime.now(UTC)
        copied = copy_installation(source, embedded(draft))
        manifest = Manifest(version=version("fluxledger"), made_at=began_at, files=copied.files)
        with (draft / _MANIFEST).open("w") as file:
            file.write(manifest.model_dump_json(indent=2))
            file.flush()
            os.fsync(file.fileno())
        draft.rename(folder)
    return copied


def read_manifest(folder: Path) -> Manifest:
    try:
        return Manifest.model_validate_json((folder / _MANIFEST).read_bytes())
    except (OSError, ValidationError) as error:
        raise BadInputError(
            f"{folder} is not a backup that this version reads: see its {_MANIFEST}"
        ) from error


def restore_backup(folder: Path, manifest: Manifest, target: Settings, *, allow_damaged: bool) -> Copied:
    def check(copied: Copied) -> None:
        if copied.files < manifest.files and not allow_damaged:
            cause = f"{folder} should hold {manifest.files:,} files, but has {copied.files:,} that are whole"
            advice = "Nothing was restored. Copy the backup again, or add --allow-damaged to do without them."
            error = CommandError if any(line.endswith(DAMAGED) for line in copied.lacking) else BadInputError
            raise error("\n".join([cause, *copied.lacking, advice]))

    # It is upgraded and marked in a copy, so the backup never changes, and the target never runs unmarked.
    with TemporaryDirectory(dir=target.made_data_dir(), prefix=".restoring-") as scratch:
        source = embedded(Path(scratch))
        (source.data_dir / "files").symlink_to(folder.absolute() / "files")
        for service in ("capture", "reporting"):
            shutil.copyfile(folder / f"{service}.sqlite3", source.data_dir / f"{service}.sqlite3")
        try:
            distrust_restored_access(source, manifest.made_at)
            with closing(Database(source, "reporting")) as database:
                database.migrate()
                with database.write() as session:
                    hold_issuing(session, manifest.made_at)
        except DatabaseError as error:
            raise CommandError(f"a database in {folder} can't be opened: {error.orig}") from error
        return copy_installation(source, target, check)
