"""A backup is a data folder of the embedded kind, whatever it was made from, with a manifest."""

import os
import shutil
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from pydantic import ValidationError

from fluxledger_cli.transfer.copying import Copied, copy_installation
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings
from fluxledger_schemas.base import Model
from fluxledger_schemas.problems import BadInputError

_MANIFEST = "backup.json"


class Manifest(Model):
    format: Literal[1] = 1
    version: str
    made_at: datetime
    files: int


def embedded(data_dir: Path) -> Settings:
    return Settings(data_dir=data_dir, database_url=None, storage_url=None)


def make_backup(source: Settings, folder: Path) -> Copied:
    """The folder appears only once it is whole."""
    if folder.exists():
        raise BadInputError(f"{folder} is there already; name a new folder")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.parent, prefix=f".{folder.name}-") as scratch:
        draft = Path(scratch, "backup")
        copied = copy_installation(source, embedded(draft))
        manifest = Manifest(version=version("fluxledger"), made_at=datetime.now(UTC), files=copied.files)
        with (draft / _MANIFEST).open("w") as file:
            file.write(manifest.model_dump_json(indent=2))
            file.flush()
            os.fsync(file.fileno())
        draft.rename(folder)
    return copied


def restore_backup(folder: Path, target: Settings) -> Copied:
    try:
        manifest = Manifest.model_validate_json((folder / _MANIFEST).read_bytes())
    except (OSError, ValidationError) as error:
        raise BadInputError(
            f"{folder} is not a backup that this version reads: see its {_MANIFEST}"
        ) from error
    # An older backup's tables are migrated in a copy, so that the backup itself never changes.
    with TemporaryDirectory(dir=target.made_data_dir(), prefix=".restoring-") as scratch:
        source = embedded(Path(scratch))
        (source.data_dir / "files").symlink_to(folder.absolute() / "files")
        for service in ("capture", "reporting"):
            shutil.copyfile(folder / f"{service}.sqlite3", source.data_dir / f"{service}.sqlite3")
            database = Database(source, service)
            database.migrate()
            database.close()
        return copy_installation(source, target, expected_files=manifest.files)
