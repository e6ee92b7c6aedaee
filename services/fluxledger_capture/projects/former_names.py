"""What the names in older entries, phones and files stand for today."""

from collections.abc import Iterator

from fluxledger_capture.ledger.decisions import Renamed
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.renamings import NAME_FIELDS, listed_names, name_after


class FormerNames:
    def __init__(self, project: Project, renamings: list[Renamed]) -> None:
        self.renamings = renamings
        self.listed = {what: listed_names(project, what) for what in NAME_FIELDS}
        #: Each name that was given up, and that nothing has taken since, with the name that replaced it.
        self.heirs: dict[str, dict[str, str]] = {what: {} for what in NAME_FIELDS}
        for position, _, renaming in renamings:
            what, old_name = renaming.what, renaming.old_name
            heir = self.today(what, renaming.new_name, position)
            if old_name not in self.listed[what] and heir in self.listed[what]:
                self.heirs[what][old_name] = heir

    def today(self, what: str, name: str, position: int) -> str:
        """The name of what the entry at this position calls so."""
        for at, _, renaming in self.renamings:
            if at > position and renaming.what == what:
                name = name_after(renaming, name)
        return name

    def ever(self, what: str, name: str, position: int) -> set[str]:
        """Every name that it has had."""
        names, earlier = {name}, name
        for at, _, renaming in reversed(self.renamings):
            if at < position and (renaming.what, renaming.new_name) == (what, earlier):
                names.add(earlier := renaming.old_name)
        for at, _, renaming in self.renamings:
            if at > position and (renaming.what, renaming.old_name) == (what, name):
                names.add(name := renaming.new_name)
        return names

    def for_new(self, reading: AnyReading) -> dict[str, str]:
        """By field, the names to put right in a reading that arrives now."""
        return {
            field: heir for what, field, name in names_in(reading) if (heir := self.heirs[what].get(name))
        }

    def for_stored(self, reading: AnyReading, position: int) -> dict[str, str]:
        """By field, the names that have changed since it was stored."""
        return {
            field: today
            for what, field, name in names_in(reading)
            if (today := self.today(what, name, position)) != name
        }


def names_in(reading: AnyReading) -> Iterator[tuple[str, str, str]]:
    """Each well, zone and instrument that it names: which of these it is, the field, and the name."""
    values = reading.__dict__
    for what, fields in NAME_FIELDS.items():
        for field in fields:
            if name := values.get(field):
                yield what, field, name
