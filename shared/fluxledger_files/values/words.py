"""Words with a meaning of their own in a cell, and the apostrophe that takes it away."""

import re
import unicodedata
from functools import lru_cache

_MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "-nan", "null", "none"}
)
_TOTAL = re.compile(
    r"((grand|sub|daily|weekly|monthly|quarterly|yearly|annual|site)[ -]?)?"
    r"(totals?|sum|average|avg|mean|summe|gesamt|totaal|totale|somme|suma|jumlah|итого|всего|合计|合計|합계)"
    r"(\s.{0,30}|[:.])?|.{1,30}\stotals?:?|all (zones|wells|years)|whole site|overall",
    re.IGNORECASE,
)


def _in_any_case(*words: str) -> frozenset[str]:
    return frozenset(case(word) for word in words for case in (str, str.upper, str.title, str.capitalize))


#: Alone in any cell, these say that its row is a sum of others, or is not to be counted.
TOTAL_MARKS = _in_any_case(
    *(
        f"{span}total{end}"
        for span in ("", "sub", "sub-", "grand ", "day ", "daily ", "weekly ", "monthly ")
        for end in ("", "s", ":")
    )
)
VOID_MARKS = _in_any_case("void", "voided", "cancelled", "canceled", "deleted", "rejected", "reversed")
DITTO_MARKS = _in_any_case('"', "''", "〃", "”", "″", "ditto", "idem", "same", "as above")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")
_NOT_A_WORD = re.compile(r"[\W_]+")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-zD])")


def is_missing(cell: str) -> bool:
    return len(cell) < 5 and cell.lower() in _MISSING


def is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(cell) is not None


def guarded(text: str) -> str:
    """Text that a spreadsheet would run, or that we would take for no value, goes behind an apostrophe."""
    return f"'{text}" if _needs_guard(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return bare != "" and (bare.startswith(_FORMULA_STARTS) or is_missing(bare))


def words_of(label: str) -> list[str]:
    """`Temp. (°F)` gives temp and f; `CH₄ %` gives ch4 and pct."""
    plain = unicodedata.normalize("NFKC", label.replace("º", "°")).replace("%", " pct ")
    return _NOT_A_WORD.sub(" ", _CAMEL_CASE.sub(" ", plain)).casefold().split()


def squashed(label: str) -> str:
    """A header, unit or file name with all that varies in its spelling taken out."""
    return "".join(words_of(label))


@lru_cache(maxsize=20_000)
def folded(name: str) -> str:
    """An id, whatever its case and spacing. A spreadsheet drops the zeros before a number, so we do too."""
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())
    return plain.lstrip("0") or "0" if plain.isdecimal() else plain
