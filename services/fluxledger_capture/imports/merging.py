"""Updates a project from its folder, or takes that back, without undoing what was changed in the office."""

import json
from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from fluxledger_files.faults import Log, Place
from fluxledger_files.project_file import PROJECT_FILE
from fluxledger_schemas.edits import as_tree, edits_between, from_tree, has_parts
from fluxledger_schemas.imports import Difference
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.problems import field_errors

CHANGES_LISTED = 1_000

_FOLDER = Place(PROJECT_FILE)
_WAY_OUT = "make the folder agree, or let it replace the server's set-up with --overwrite"


def merged_project(
    last_imported: Project | None, stored: Project, folder: Project, log: Log
) -> Project | None:
    """Each value comes from the side that changed it. Where both did, the log gets a problem."""
    clashes: list[Difference] = []
    tree = _merge([], last_imported and as_tree(last_imported), as_tree(stored), as_tree(folder), clashes)
    for clash in clashes:
        here, there = clash.after or "not set", clash.before or "not set"
        log.problems.append(
            _FOLDER.fault(f"{clash.field} is {here} here, but {there} on the server; {_WAY_OUT}")
        )
    if clashes:
        return None
    try:
        project = from_tree(tree)
    except ValidationError as error:
        cause = field_errors(error.errors(), skip=1)[0]
        log.problems.append(_FOLDER.fault(f"together with the office's changes, {cause}; {_WAY_OUT}"))
        return None
    if kept := [difference.field for difference in differences(folder, project)]:
        log.warn(
            _FOLDER.fault(f"the server keeps what was changed there, and the folder lacks: {listed(kept)}")
        )
    return project


def put_back(before: Project, after: Project, now: Project) -> tuple[Project, list[str]]:
    """`now` without the change from `before` to `after`, and the fields that stay as they were changed again.

    Raises `ValidationError` where that is no project.
    """
    clashes: list[Difference] = []
    tree = _merge([], as_tree(after), as_tree(now), as_tree(before), clashes)
    return from_tree(tree), [clash.field for clash in clashes]


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def differences(before: Project, after: Project) -> list[Difference]:
    return [
        Difference(field=".".join(edit.path), before=_shown(edit.before), after=_shown(edit.after))
        for edit in edits_between(before, after)
    ]


def _merge(path: list[str], base: Any, stored: Any, folder: Any, clashes: list[Difference]) -> Any:
    """None stands for a value that is absent, or at its default."""
    if folder in (stored, base):
        return stored
    if stored == base:
        return folder
    if has_parts(path, stored, folder):
        base, stored, folder = base or {}, stored or {}, folder or {}
        merged = {
            name: _merge([*path, name], base.get(name), stored.get(name), folder.get(name), clashes)
            for name in stored | folder
        }
        return {name: value for name, value in merged.items() if value is not None}
    clashes.append(Difference(field=".".join(path), before=_shown(stored), after=_shown(folder)))
    return stored


def _shown(value: Any) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False)[:200]
