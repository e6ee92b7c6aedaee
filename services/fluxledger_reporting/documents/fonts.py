"""The fonts that a report may use. None is the machine's own, so a page looks the same anywhere."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from fontTools.ttLib import TTFont, TTLibError

from fluxledger_reporting.documents.settings import DocumentSettings
from fluxledger_schemas.problems import BadInputError

UNPRINTABLE = "\N{REPLACEMENT CHARACTER}"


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


def printable(text: str) -> str:
    """Marks each character that no font has: PDF/A forbids the empty box that would stand for it."""
    text = unicodedata.normalize("NFC", text)
    lacking = set(text) - characters_of(*all_faces())
    # An override of direction would let a name turn the figures after it back to front.
    hidden = {ord(c): "" for c in set(text) if unicodedata.category(c) == "Cf" and c not in "\u200c\u200d"}
    return text.translate({ord(character): UNPRINTABLE for character in lacking} | hidden)
