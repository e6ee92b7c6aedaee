"""Numbers with either decimal mark, thousands separators, bounds like <0.1, and a unit beside them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from fluxledger_files.faults import UnreadableError, quoted
from fluxledger_files.sheets.sheet import Typed

_NUMBER = re.compile(
    r"(?P<bound>[<>≤≥]?)=? ?(?P<sign>[-+]?)(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9.])?)"
    r"(?P<exponent>[eE][-+]?[0-9]{1,3})?(?P<minus>-?) ?(?P<unit>(?:[^\W\d_]|[%°]).*)?"
)
#: Read as it stands wherever the point is the decimal mark.
PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[0-9]{1,3}([.,' ])(?:[0-9]{2,3}\1)*[0-9]{3}")
_RAISED_DIGIT = re.compile(r"[0-9] ?[⁻⁰¹²³⁴-⁹]")
_OTHER = {".": ",", ",": "."}
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "º": "°"})
#: By field, the letters of the positive and of the negative half of the globe.
HEMISPHERES = {"lat": "NS", "lon": "EW"}
_DEGREES = re.compile(
    r"(?P<before>[NSEW]?) ?(?P<degrees>[\d.]+) ?(?:[°º] ?(?:(?P<minutes>[\d.]+) ?['′’] ?"
    r"(?:(?P<seconds>[\d.]+) ?(?:[\"″”]|'') ?)?)?)?(?P<after>[NSEW]?)"
)


class Written(NamedTuple):
    """A number taken apart. Its digits still hold their marks."""

    bound: str
    negative: bool
    digits: str
    exponent: str
    unit: str

    @property
    def could_be_thousands(self) -> bool:
        """1,234 and 1.234 are a little over one, or over a thousand."""
        return not self.exponent and _EITHER_WAY.fullmatch(self.digits) is not None


def take_apart(cell: str) -> Written:
    if _RAISED_DIGIT.search(cell):
        raise UnreadableError(f"{quoted(cell)} has a power or a footnote; write a plain number")
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell.translate(_LOOKALIKES))
    in_brackets = text.startswith("(") and text.endswith(")")
    found = _NUMBER.fullmatch(text[1:-1] if in_brackets else text.removeprefix("'"))
    signs = found and [bool(found["sign"]), bool(found["minus"]), in_brackets]
    if not found or not signs or sum(signs) > 1:
        raise UnreadableError(f"{quoted(cell)} is not a number")
    return Written(
        bound=found["bound"].replace("≤", "<").replace("≥", ">"),
        negative=any(signs) and found["sign"] != "+",
        digits=found["digits"],
        exponent=found["exponent"] or "",
        unit=found["unit"] or "",
    )


def value_of(cell: str, written: Written, decimal_marks: str) -> float:
    """`decimal_marks` are what the column is known to use, which settles 1,234."""
    if isinstance(cell, Typed):
        mark: str | None = "."
    elif written.could_be_thousands:
        if not decimal_marks:
            raise UnreadableError(
                f"{quoted(cell)} may have a decimal mark or a thousands separator", "decimal"
            )
        mark = decimal_marks
    else:
        mark = _decimal_mark(written.digits)
    whole, _, fraction = written.digits.partition(mark or "#")
    if (whole and not whole.isdecimal() and not _GROUPED.fullmatch(whole)) or fraction.strip("0123456789"):
        raise UnreadableError(f"{quoted(cell)} is not a number")
    value = float(f"{re.sub('[^0-9]', '', whole)}.{fraction}0{written.exponent}")
    return -value if written.negative else value


def degrees_of(cell: str, field_name: str) -> float | None:
    """3°12'30" S and 101.6 W. None unless the cell names one of the field's hemispheres."""
    found = _DEGREES.fullmatch(cell.upper().replace(",", "."))
    letter = found["before"] + found["after"] if found else ""
    if not found or len(letter) != 1 or letter not in HEMISPHERES[field_name]:
        return None
    try:
        degrees, minutes, seconds = (float(found[part] or 0) for part in ("degrees", "minutes", "seconds"))
    except ValueError:
        return None
    sign = 1 if letter == HEMISPHERES[field_name][0] else -1
    return round(sign * (degrees + minutes / 60 + seconds / 3_600), 9) if max(minutes, seconds) < 60 else None


def _decimal_mark(digits: str) -> str | None:
    """The last mark, unless it is there twice."""
    last = max(".", ",", key=digits.rfind)
    return last if digits.count(last) == 1 else None


@dataclass
class Marks:
    """What the cells of one column show of its decimal mark."""

    decimal: set[str] = field(default_factory=set)
    thousands: set[str] = field(default_factory=set)
    #: By mark, the first cell that can be read either way, and its row.
    doubtful: dict[str, tuple[int, str]] = field(default_factory=dict)

    def see(self, row: int, cell: str, written: Written) -> None:
        if isinstance(cell, Typed):
            return
        if written.could_be_thousands:
            self.doubtful.setdefault(written.digits[-4], (row, cell))
            return
        mark = _decimal_mark(written.digits)
        self.decimal.update(mark or "")
        self.thousands.update(other for other in ".," if other != mark and other in written.digits)

    @property
    def shown(self) -> set[str]:
        return self.decimal | {_OTHER[mark] for mark in self.thousands}

    def settle(self, neighbours: Iterable["Marks"], *, point_is_usual: bool) -> str:
        """The column's decimal mark, or "" if nothing hangs on it. Raises where it can't be known.

        To take a mark for thousands multiplies by a thousand, so one stray cell is never enough for that.
        """
        if not self.doubtful:
            return next(iter(self.shown)) if len(self.shown) == 1 else ""
        in_sheet = set().union(*(marks.shown for marks in neighbours))
        mark, (row, cell) = next(iter(self.doubtful.items()))
        if len(self.shown) == 1 and self.thousands:
            return next(iter(self.shown))
        if len(self.doubtful) == 1:
            if self.shown == {mark} or in_sheet == {mark}:
                return mark
            if not self.shown and in_sheet == {_OTHER[mark]} and not (point_is_usual and mark == "."):
                return _OTHER[mark]
            if not in_sheet and point_is_usual and mark == ".":
                return mark
        raise UnreadableError(
            f"{quoted(cell)} may have a decimal mark or a thousands separator; nothing shows which",
            "decimal",
            row=row,
        )
