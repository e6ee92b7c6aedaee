"""What differs between two versions of a project, value by value."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import Field, JsonValue

from fluxledger_schemas.base import Model
from fluxledger_schemas.methodologies import PROJECT, Project

#: The lists whose items are told apart by name, and the key that names one.
_NAMED_BY = {"zones": "zone", "wells": "well", "instruments": "id", "waste": "year"}
#: The tables whose keys are the project's own names.
_NAMED = {*_NAMED_BY, "fuels", "vehicles"}


class Edit(Model):
    """Null stands for a value that is absent, or at its default."""

    path: list[str] = Field(min_length=1, max_length=8, examples=[["wells", "A001", "diameter_m"]])
    before: JsonValue = None
    after: JsonValue = None

    @property
    def item(self) -> str | None:
        """The well, zone or the like that it is about."""
        return self.path[1] if self.path[0] in _NAMED and len(self.path) > 1 else None

    @property
    def field(self) -> str:
        """Its path without the item, such as "wells.diameter_m"."""
        return ".".join([self.path[0], *self.path[1 if self.item is None else 2 :]])

    @property
    def is_text(self) -> bool:
        """Whether it is to words that a report prints, and that no equation reads."""
        return self.path[0] in ("name", "report")


def edits_between(before: Project, after: Project) -> list[Edit]:
    return list(_edits([], as_tree(before), as_tree(after)))


def as_tree(project: Project) -> dict[str, Any]:
    """Its values, but for defaults, with its wells and the like by name."""
    values = project.model_dump(mode="json", exclude_defaults=True)
    return values | {
        name: {str(row[key]): row for row in values.get(name, [])} for name, key in _NAMED_BY.items()
    }


def from_tree(tree: dict[str, Any]) -> Project:
    return PROJECT.validate_python(tree | {name: list(tree.get(name, {}).values()) for name in _NAMED_BY})


def has_parts(path: Sequence[str], *sides: Any) -> bool:
    """Whether they are compared key by key. A well or a zone that only one side has is taken whole."""
    is_whole_item = None in sides and bool(path) and path[0] in _NAMED_BY
    return not is_whole_item and all(side is None or isinstance(side, dict) for side in sides)


def _edits(path: list[str], before: Any, after: Any) -> Iterator[Edit]:
    if before == after:
        return
    if has_parts(path, before, after):
        before, after = before or {}, after or {}
        for name in before | after:
            yield from _edits([*path, name], before.get(name), after.get(name))
    else:
        yield Edit(path=path, before=before, after=after)


def with_values(project: Project, values: Sequence[tuple[Sequence[str], JsonValue]]) -> Project:
    """With each value at its path, in turn. Raises `ValueError` if that makes no valid project."""
    tree = as_tree(project)
    for path, value in values:
        # A well that has since been removed has no diameter to set.
        if path[0] not in _NAMED_BY or len(path) < 3 or path[1] in tree[path[0]]:
            tree = _with_value(tree, path, value)
    if not all(isinstance(tree.get(name, {}), dict) for name in _NAMED_BY):
        raise ValueError("a table was replaced by something else")
    return from_tree(tree)


def _with_value(table: Any, path: Sequence[str], value: JsonValue) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ValueError(f"{path[0]} is not in a table")
    own = _with_value(table.get(path[0], {}), path[1:], value) if len(path) > 1 else value
    return {name: each for name, each in (table | {path[0]: own}).items() if each is not None}
