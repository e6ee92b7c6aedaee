"""Where a sheet's table begins, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from fluxledger_files.columns.headers import Meaning, Rank, meaning_of, unit_in
from fluxledger_files.faults import UnreadableError, printable
from fluxledger_files.sheets.sheet import Row
from fluxledger_files.tables import ID_HEADER, Table
from fluxledger_files.values.units import UNIT_SPELLINGS
from fluxledger_files.values.words import is_missing, squashed
from fluxledger_schemas.imports import ColumnRule

#: Headers that mark an export of KoboToolbox or ODK Central, and what those add to a form's own fields.
_FORM_MARKS = {"_uuid", "_submission_time", "meta-instanceID", "SubmissionDate"}
_FORM_METADATA = re.compile(r"_.*|meta[-/:].*|start|end|today|deviceid|DeviceID|KEY")


@dataclass(frozen=True)
class Layout:
    header_row: int
    #: The last row before the data: the header, or a row of units under it.
    last_row: int
    cells: list[str]
    #: Unique, so that a mapping can name each: a repeat is `CH4 #2`, and a blank one `#7`.
    headers: list[str]
    units: list[str]

    @property
    def is_form_export(self) -> bool:
        return not _FORM_MARKS.isdisjoint(self.cells)

    def meanings(self, table: Table, rules: dict[str, ColumnRule]) -> dict[int, Meaning]:
        """By column. Several may name one field."""
        found = {}
        for index, header in enumerate(self.headers):
            rule = rule_for(header, rules)
            if rule is None or (rule.field and rule.field not in table.fields):
                meaning = self._by_name(index, table)
            elif rule.field:
                field = table.fields[rule.field]
                meaning = Meaning(field, Rank.BY_HAND, rule.unit or unit_in(self._label(index), field))
            else:
                meaning = None
            if meaning:
                found[index] = meaning
        return found

    def _label(self, index: int, header: str | None = None) -> str:
        header, unit = header or self.cells[index], self.units[index]
        repeats_itself = squashed(header).endswith(squashed(unit)) and header.endswith((")", "]", "%"))
        return f"{header} ({unit})" if unit and not repeats_itself else header

    def _by_name(self, index: int, table: Table) -> Meaning | None:
        header = self.cells[index]
        if ID_HEADER in self.cells and header in table.fields:
            field = table.fields[header]
            return Meaning(field, Rank.OWN_NAME, field.symbol)
        names = [header]
        if self.is_form_export:
            if _FORM_METADATA.fullmatch(header):
                return None
            # A form's groups come before the name: `gas/ch4_pct`, `gas-ch4_pct`.
            names += [header[cut.end() :] for cut in re.finditer("[-/]", header)]
        for name in names:
            if meaning := meaning_of(self._label(index, name), table):
                return meaning
            if (plain := meaning_of(name, table)) and not (plain.field.unit and self.units[index]):
                return plain
            if plain:
                return plain._replace(unit=None)
        return None


def rule_for(header: str, rules: dict[str, ColumnRule]) -> ColumnRule | None:
    if not rules or header in rules:
        return rules.get(header)
    return next((rule for name, rule in rules.items() if same_header(name, header)), None)


def same_header(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()


def recognised(cells: Sequence[str], table: Table, rules: dict[str, ColumnRule]) -> set[str]:
    """The fields that this row would give if it were the header, but for details."""
    meanings = _layout((0, list(cells)), None).meanings(table, rules).values()
    return {meaning.field.name for meaning in meanings if not meaning.field.is_detail}


def find_layout(top: list[Row], table: Table | None, rules: dict[str, ColumnRule]) -> Layout:
    """The header is the first row that names the most fields; failing that, the first of the fullest rows."""
    if not top:
        raise UnreadableError("it is empty; even a table with no rows has a header")

    def merit(index: int) -> tuple[int, int]:
        cells = top[index][1]
        named = len(recognised(cells, table, rules)) if table and could_be_header(cells) else 0
        return (named, 0) if named > 1 else (0, sum(map(bool, cells)) if could_be_header(cells) else 0)

    best = max(range(len(top)), key=merit)
    below = top[best + 1] if best + 1 < len(top) else None
    return _layout(top[best], below if below and _is_units(below[1]) else None)


def could_be_header(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(cell[0].isdigit() for cell in filled) < len(filled)


def _is_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    has_unit = any(squashed(cell) in UNIT_SPELLINGS for cell in filled)
    return has_unit and not any(re.match(r"[-+<>(]?[.,]?\d", cell) for cell in filled)


def _layout(header: Row, units: Row | None) -> Layout:
    cells = header[1]
    seen: Counter[str] = Counter()
    headers = []
    for number, cell in enumerate(cells, start=1):
        name = " ".join(printable(cell).split())[:190]
        seen[name.casefold()] += 1
        count = seen[name.casefold()]
        headers.append(f"#{number}" if not name else name if count == 1 else f"{name} #{count}")
    below = (units[1] if units else [])[: len(cells)]
    return Layout(
        header_row=header[0],
        last_row=(units or header)[0],
        cells=cells,
        headers=headers,
        units=[
            "" if is_missing(unit) else unit.strip("()[]")
            for _, unit in zip_longest(cells, below, fillvalue="")
        ],
    )
