"""Files on disk, read whole."""

import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from fluxledger_files.batch import Batch
from fluxledger_files.faults import Log, printable, refuse_faults
from fluxledger_files.limits import MAX_FILE_BYTES, MAX_FILES
from fluxledger_files.planning import table_hinted
from fluxledger_files.project_file import MAPPINGS_FILE, PROJECT_FILE, read_model
from fluxledger_files.selection import MAYBE_TABLE_SUFFIXES, TABLE_SUFFIXES
from fluxledger_files.sheets.sheet import Source
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.imports import ColumnMapping, Fault, MappingList, Preview, ReadOptions
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import ChamberSeries

Options = TypeVar("Options", bound=ReadOptions)
Warn = Callable[[Fault], None]

_NO_OPTIONS = ReadOptions()
#: Tables in forms that we can't read. One named like a table of ours is an error, not clutter.
_UNREAD_SUFFIXES = ("", ".xlsb", ".numbers", ".fods", ".cvs", ".xml", ".zip", ".gz", ".parquet", ".gsheet")


def _warn(fault: Fault) -> None:
    warnings.warn(str(fault), stacklevel=4)


def read_folder(path: Path, options: ReadOptions = _NO_OPTIONS, *, warn: Warn = _warn) -> Dossier:
    """Raises `BadInputError`, with the file, row, column and cause of each fault."""
    batch = Batch(load_files(folder_paths(path)), options, is_calculated=True)
    project = batch.project()
    readings = [found.reading for found in batch.readings(project)] if project else []
    history = batch.history()
    judge(batch.log.preview(), options, warn)
    assert project, "a folder with no project has a problem in its log"
    return Dossier.model_construct(project=project, readings=readings, **dict(history))


def read_chamber_series(
    path: Path, options: ReadOptions = _NO_OPTIONS, *, closures: Path | None = None, warn: Warn = _warn
) -> list[ChamberSeries]:
    """From a table like chambers.csv, a Smart Chamber's JSON, or an analyser's log and its `closures`."""
    sources = load_files([path, closures] if closures else [path])
    if closures:
        options = with_closures(options, sources[1].name, log=sources[0].name)
    else:
        options = options.model_copy(update={"table": options.table or "chambers"})
    batch = Batch(sources, options)
    series = list(batch.chamber_series())
    judge(batch.log.preview(), options, warn)
    if not series:
        raise BadInputError(f"{sources[0].name}: it holds no chamber series")
    return series


def read_mappings(path: Path) -> list[ColumnMapping]:
    log = Log()
    saved = read_model(load_files([path])[0], MappingList, log)
    refuse_faults(log.preview(), skip_bad_rows=False)
    return saved.mappings if saved else []


def with_closures(options: Options, closures: str, *, log: str = "*") -> Options:
    """Options under which one file is a table of closures, and another is a log."""
    tables = [ColumnMapping(file=closures, table="closures"), ColumnMapping(file=log, table="gas_log")]
    return options.model_copy(update={"table": None, "mappings": [*options.mappings, *tables]})


def judge(preview: Preview, options: ReadOptions, warn: Warn) -> None:
    for fault in preview.warnings:
        warn(fault)
    refuse_faults(preview, skip_bad_rows=options.skip_bad_rows)
    for fault in preview.bad_rows:
        warn(fault.model_copy(update={"cause": f"skipped: {fault.cause}"}))


def folder_paths(folder: Path) -> list[Path]:
    """The files of a project folder that may be its own. Subfolders are not looked into."""
    if not folder.is_dir():
        raise BadInputError(
            f"{folder}: {'it is not a folder' if folder.exists() else 'there is no such folder'}"
        )
    paths = sorted(path for path in folder.iterdir() if not path.is_dir() and _may_be_ours(path))
    if not any(path.name.lower() == PROJECT_FILE for path in paths):
        raise BadInputError(f"{folder}: it has no {PROJECT_FILE}; `fluxledger init` writes one to start from")
    return paths


def _may_be_ours(path: Path) -> bool:
    suffix = path.suffix.lower()
    if path.name.startswith((".", "~$")):
        return False
    if suffix in _UNREAD_SUFFIXES:
        return table_hinted(path.stem) is not None
    return suffix in (*TABLE_SUFFIXES, *MAYBE_TABLE_SUFFIXES, ".geojson") or path.name.lower() in (
        PROJECT_FILE,
        MAPPINGS_FILE,
    )


def load_files(paths: Sequence[Path]) -> list[Source]:
    try:
        check_files([(path.name, path.stat().st_size) for path in paths])
        return [Source(printable(path.name)[-200:], path.read_bytes()) for path in paths]
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise BadInputError(f"{error.filename}: {error.strerror}") from error


def check_files(sizes: Sequence[tuple[str, int]]) -> None:
    """Refuses, by their names and sizes, files that are too many or too large together."""
    if len(sizes) > MAX_FILES:
        raise BadInputError(f"there are {len(sizes):,} files, and the limit is {MAX_FILES}")
    if sum(size for _, size in sizes) > MAX_FILE_BYTES:
        name, size = max(sizes, key=lambda pair: pair[1])
        raise BadInputError(
            f"{name}: it has {size / 1e6:,.0f} MB, and the limit is {MAX_FILE_BYTES // 10**6} MB "
            "for all files together"
        )
    names = [name.lower() for name, _ in sizes]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise BadInputError(f"{twice}: two files have this name")
