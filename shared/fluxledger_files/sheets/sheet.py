"""What every format is brought to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import PurePath

from fluxledger_files.faults import Place

#: A row's number as its user sees it, and its cells without the spaces round them.
Row = tuple[int, list[str]]

ZIP_SIGNATURE = b"PK\x03\x04"
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Source:
    """A file, as it was handed over."""

    name: str
    content: bytes

    @property
    def stem(self) -> str:
        return PurePath(self.name).stem

    @property
    def suffix(self) -> str:
        return PurePath(self.name).suffix.lower()

    @property
    def is_workbook(self) -> bool:
        return self.content.startswith((ZIP_SIGNATURE, OLE_SIGNATURE))


class Typed(str):
    """A cell that its workbook holds as a number or a date, so its spelling is ours and needs no guess."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    place: Place
    format: str
    #: Gives the rows that are not empty, from the top, each time it is called.
    rows: Callable[[], Iterator[Row]]
    #: Of delimited text; a space stands for any run of blanks.
    separator: str | None = None
    guessed_encoding: str | None = None
