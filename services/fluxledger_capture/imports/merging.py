"""Updates a project from its folder without undoing what was changed in the office."""

import json
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from fluxledger_files.faults import Log, Place
from fluxledger_files.project_file import PROJECT_FILE
from fluxledger_schemas.imports import Difference
from fluxledger_schemas.methodologies import PROJECT, Project
from fluxledger_schemas.problems import field_errors

#: The lists whose items are merged one by one, and what names an item.
_KEYS = {"zones": "zone", "wells": "well", "instruments": "id", "waste": "year"}
_FOLDER = Place(PROJECT_FILE)
_WAY_OUT = "make the folder agree, or let it replace the server's set-up with --overwrite"


def merged_project(
    last_imported: Project | None, stored: Project, folder: Project, log: Log
) -> Project | None:
    """Each value comes from the side that changed it. Where both did, the log gets a problem."""
    before = len(log.problems)
    tree = _merge("", last_imported and _tree(last_imported), _tree(stored), _tree(folder), log)
    if len(log.problems) > before:
        return None
    try:
        project = PROJECT.validate_python(tree | {name: list(tree.get(name, {}).values()) for name in _KEYS})
    except ValidationError as error:
        cause = field_errors(error.errors(), skip=1)[0]
        log.problems.append(_FOLDER.fault(f"together with the office's changes, {cause}; {_WAY_OUT}"))
        return None
    if kept := [difference.field for difference in differences(folder, project)]:
        listed = ", ".join(kept[:5]) + (f" and {len(kept) - 5} more" if len(kept) > 5 else "")
        log.warn(_FOLDER.fault(f"the server keeps what was changed there, and the folder lacks: {listed}"))
    return project


def differences(before: Project, after: Project) -> list[Difference]:
    return list(_differences("", _tree(before), _tree(after)))


def _tree(project: Project) -> dict[str, Any]:
    values = project.model_dump(mode="json", exclude_defaults=True)
    return values | {
        name: {str(row[key]): row for row in values.get(name, [])} for name, key in _KEYS.items()
    }


def _merge(path: str, base: Any, stored: Any, folder: Any, log: Log) -> Any:
    """None stands for a value that is absent, or at its default."""
    if folder in (stored, base):
        return stored
    if stored == base:
        return folder
    if _are_tables(stored, folder) and not _is_whole_item(path, stored, folder):
        base, stored, folder = base or {}, stored or {}, folder or {}
        merged = {
            name: _merge(_within(path, name), base.get(name), stored.get(name), folder.get(name), log)
            for name in stored | folder
        }
        return {name: value for name, value in merged.items() if value is not None}
    here, there = (_shown(side) or "not set" for side in (folder, stored))
    log.problems.append(_FOLDER.fault(f"{path} is {here} here, but {there} on the server; {_WAY_OUT}"))
    return stored


def _differences(path: str, before: Any, after: Any) -> Iterator[Difference]:
    if _are_tables(before, after) and not _is_whole_item(path, before, after):
        before, after = before or {}, after or {}
        for name in before | after:
            yield from _differences(_within(path, name), before.get(name), after.get(name))
    elif before != after:
        yield Difference(field=path, before=_shown(before), after=_shown(after))


def _are_tables(*sides: Any) -> bool:
    return all(side is None or isinstance(side, dict) for side in sides)


def _is_whole_item(path: str, *sides: Any) -> bool:
    """A well or a zone that only one side has."""
    return None in sides and path.partition(".")[0] in _KEYS


def _within(path: str, name: str) -> str:
    return f"{path}.{name}" if path else name


def _shown(value: Any) -> str | None:
    return None if value is None else json.dumps(value, ensure_ascii=False)[:200]
