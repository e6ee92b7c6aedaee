"""The fonts that a report may use. None is the machine's own, so a page looks the same anywhere."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from fontTools.ttLib import TTFont, TTLibError

from fluxledger_reporting.documents.pdf.settings import DocumentSettings
from fluxledger_schemas.problems import BadInputError

UNPRINTABLE = "\N{REPLACEMENT CHARACTER}"
#: More than any script puts on one letter. A taller pile would reach into the figures of the lines above.
_MOST_STACKED_MARKS = 4


class Face(NamedTuple):
    family: str
    path: Path
    weight: int = 400
    style: str = "normal"


def _shipped_with(package: str, folder: str) -> Path:
    # Found without importing it: matplotlib takes most of a second to load.
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{package}, which holds the report's fonts, is not installed")
    return Path(spec.origin).parent / folder


@cache
def bundled_faces() -> tuple[Face, ...]:
    source = _shipped_with("font_source_sans_pro", "files")
    matplotlib = _shipped_with("matplotlib", "mpl-data/fonts/ttf")
    return (
        Face("ReportText", source / "SourceSansPro-Regular.ttf"),
        Face("ReportText", source / "SourceSansPro-Semibold.ttf", weight=600),
        Face("ReportText", source / "SourceSansPro-It.ttf", style="italic"),
        Face("ReportMaths", matplotlib / "STIXGeneral.ttf"),
        Face("ReportMaths", matplotlib / "STIXGeneralBol.ttf", weight=600),
        Face("ReportMaths", matplotlib / "STIXGeneralItalic.ttf", style="italic"),
        Face("ReportFallback", matplotlib / "DejaVuSans.ttf"),
    )


def added_faces() -> list[Face]:
    """The operator's fonts, each a family of its own, tried in the order of their names."""
    folder = DocumentSettings().report_fonts_dir
    paths = sorted(p for p in folder.iterdir() if p.suffix.lower() in (".ttf", ".otf")) if folder else []
    return [Face(f"ReportAdded{number}", path.resolve()) for number, path in enumerate(paths)]


def all_faces() -> list[Face]:
    return [*bundled_faces(), *added_faces()]


@cache
def characters_of(*faces: Face) -> frozenset[str]:
    """Those that any text can be set in, since every family falls back on the others' regular faces."""
    characters = set("\n\t")
    for face in faces:
        if (face.weight, face.style) == (400, "normal"):
            try:
                with TTFont(face.path, lazy=True) as font:
                    characters.update(map(chr, font.getBestCmap() or ()))
            except TTLibError as error:
                raise BadInputError(f"{face.path}: not a TrueType or OpenType font ({error})") from error
    return frozenset(characters)


def printable_characters() -> frozenset[str]:
    return characters_of(*all_faces())


def printable(text: str, characters: frozenset[str] | None = None) -> str:
    """Plain text, never markup. Marks each character that no font has: PDF/A forbids an empty box for it."""
    if text.isascii() and text.isprintable():
        return text
    characters = characters or printable_characters()
    kept, stacked = [], 0
    # WeasyPrint fails on a paragraph separator at the end of a line.
    for character in unicodedata.normalize("NFC", text).replace("\u2029", "\u2028"):
        category = unicodedata.category(character)
        # An override of direction would let a name turn the figures after it back to front.
        if category == "Cf" and character not in "\u200c\u200d":
            continue
        stacked = stacked + 1 if category in ("Mn", "Me", "Cf") else 0
        if stacked <= _MOST_STACKED_MARKS:
            kept.append(character if character in characters else UNPRINTABLE)
    return "".join(kept)
