"""Updates a project from its folder without undoing what was changed in the office."""

import json
from typing import Any

from pydantic import ValidationError

from fluxledger_files.faults import Log, Place
from fluxledger_files.project_file import PROJECT_FILE
from fluxledger_schemas.edits import as_tree, edits_between, from_tree, has_parts
from fluxledger_schemas.imports import Difference
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import field_errors

_FOLDER = Place(PROJECT_FILE)
_WAY_OUT = "make the folder agree, or let it replace the server's set-up with --overwrite"


def merged_project(
    last_imported: Project | None, stored: Project, folder: Project, log: Log
) -> Project | None:
    """Each value comes from the side that changed it. Where both did, the log gets a problem."""
    before = len(log.problems)
    tree = _merge([], last_imported and as_tree(last_imported), as_tree(stored), as_tree(folder), log)
    if len(log.problems) > before:
        return None
    try:
        project = from_tree(tree)
    except ValidationError as error:
        cause = field_errors(error.errors(), skip=1)[0]
        log.problems.append(_FOLDER.fault(f"together with the office's changes, {cause}; {_WAY_OUT}"))
        return None
    if kept := [difference.field for difference in differences(folder, project)]:
        listed = ", ".join(kept[:5]) + (f" and {len(kept) - 5} more" if len(kept) > 5 else "")
        log.warn(_FOLDER.fault(f"the server keeps what was changed there, and the folder lacks: {listed}"))
    return project


def differences(before: Project, after: Project) -> list[Difference]:
    return [
        Difference(field=".".join(edit.path), before=_shown(edit.before), after=_shown(edit.after))
        for edit in edits_between(before, after)
    ]


def _merge(path: list[str], base: Any, stored: Any, folder: Any, log: Log) -> Any:
    """None stands for a value that is absent, or at its default."""
    if folder in (stored, base):
        return stored
    if stored == base:
        return folder
    if has_parts(path, stored, folder):
        base, stored, folder = base or {}, stored or {}, folder or {}
        merged = {
            name: _merge([*path, name], base.get(name), stored.get(name), folder.get(name), log)
            for name in stored | folder
        }
        return {name: value for name, value in merged.items() if value is not None}
    here, there = (_shown(side) or "not set" for side in (folder, stored))
    log.problems.append(
        _FOLDER.fault(f"{'.'.join(path)} is {here} here, but {there} on the server; {_WAY_OUT}")
    )
    return stored


def _shown(value: Any) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False)[:200]
