"""What became of readings after they were stored. Each version is known by its ledger position."""


class Versions:
    def __init__(self) -> None:
        self.replaced_by: dict[int, int] = {}
        self.replaces: dict[int, int] = {}
        self.excluded: set[int] = set()
        #: The versions that a withdrawal excluded or replaced, and the position of the withdrawn import.
        self.undone: dict[int, int] = {}

    def add(self, position: int, entry_type: str, withdraws: int, *, undoing: int) -> None:
        """A correction or an exclusion. `undoing` is the import whose withdrawal made it, or 0."""
        if entry_type == "exclusion":
            self.excluded.add(withdraws)
        else:
            self.replaced_by[withdraws], self.replaces[position] = position, withdraws
        if undoing:
            self.undone[withdraws] = undoing

    def latest(self, position: int) -> int:
        """What a reading has become, through all its corrections."""
        while position in self.replaced_by:
            position = self.replaced_by[position]
        return position

    def counts(self, position: int) -> bool:
        return position not in self.replaced_by and position not in self.excluded

    def counting(self, position: int, import_position: int) -> int | None:
        """The version in which an import's row counts now, if it does."""
        while position in self.replaced_by:
            if position not in self.excluded and 0 < self.undone.get(position, 0) <= import_position:
                # The reading was put back as it was before this row.
                return None
            position = self.replaced_by[position]
        return None if position in self.excluded else position

    def back_from(self, position: int) -> list[int]:
        """This version, and all before it."""
        versions = [position]
        while versions[-1] in self.replaces:
            versions.append(self.replaces[versions[-1]])
        return versions
