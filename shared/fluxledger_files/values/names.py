"""Ids in any letter case, brought to one spelling."""

import unicodedata
from collections.abc import Iterable
from typing import Self

from fluxledger_files.values.words import folded, is_missing, unguarded
from fluxledger_schemas.project import ProjectBase

#: A project doesn't list these, so the first spelling stands: P1 and p1 must not count as two points.
UNLISTED_FIELDS = ("point", "windrow", "sample", "meter")


class Names:
    def __init__(self) -> None:
        self._listed: dict[str, set[str]] = {}
        self._spellings: dict[str, dict[str, str]] = {field: {} for field in UNLISTED_FIELDS}

    @classmethod
    def of(cls, project: ProjectBase, used: Iterable[tuple[str, str]] = ()) -> Self:
        """`used` are the fields and names of readings that are stored already."""
        names = cls()
        for field, name in used:
            names.read(field, name)
        names.list("well", (well.well for well in project.wells))
        names.list("zone", (zone.zone for zone in project.zones))
        names.list("fuel", sorted(project.fuel_names))
        names.list("vehicle", project.vehicles)
        for field in ("instrument", "flow_instrument", "gas_instrument"):
            names.list(field, (instrument.id for instrument in project.instruments))
        return names

    def list(self, field: str, names: Iterable[str]) -> None:
        self._listed[field] = set(names)
        alike: dict[str, set[str]] = {}
        for name in self._listed[field]:
            alike.setdefault(folded(name), set()).add(name)
        # Where two listed names differ only in case, nothing but the exact spelling will do.
        self._spellings[field] = {key: group.pop() for key, group in alike.items() if len(group) == 1}

    def is_listed(self, field: str, cell: str) -> bool:
        return cell in self._listed.get(field, ())

    def read(self, field: str, cell: str) -> str | None:
        if self.is_listed(field, cell):
            return cell
        if is_missing(cell):
            return None
        name = unicodedata.normalize("NFC", " ".join(unguarded(cell).split()))
        spellings = self._spellings.get(field)
        if spellings is None or self.is_listed(field, name):
            return name
        if field in UNLISTED_FIELDS:
            return spellings.setdefault(folded(name), name)
        return spellings.get(folded(name), name)
