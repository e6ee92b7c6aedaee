"""Which encoding a text file is in."""

import codecs
import re
from typing import NamedTuple

from charset_normalizer import from_bytes

from fluxledger_files.faults import UnreadableError

_MARKS = {
    # UTF-32's mark begins with UTF-16's, so it is tried first.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"]
_CODE_PAGES += ["cp874", "cp932", "gb18030", "cp949", "cp950"]
_CHUNK_BYTES = 1 << 20
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]+")


class Encoding(NamedTuple):
    name: str
    guessed: bool = False


def encoding_of(content: bytes, chosen: str | None = None) -> Encoding:
    """What the file marks comes first, then UTF-8 if it all is, then the user's choice, then a guess."""
    certain = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    certain = certain or _unmarked_utf16(content[:200])
    if not certain and _first_bad_line(content, "utf-8") is None:
        return Encoding("utf-8")
    if name := certain or chosen:
        if line := _first_bad_line(content, name):
            raise UnreadableError(f"this line is not {name} text", "encoding", row=line)
        return Encoding(name)
    sample = content[max(0, _first_beyond_ascii(content) - 100) :][:_CHUNK_BYTES]
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if sum(not character.isascii() for character in as_utf8) - broken > 3 * broken:
        raise UnreadableError(
            "the file is UTF-8, but this line is in another encoding; type its accented letters again",
            row=_first_bad_line(content, "utf-8"),
        )
    for name in _likely_code_pages(sample):
        if _first_bad_line(content, name) is None:
            return Encoding(name, guessed=True)
    raise UnreadableError("this is not text in a known encoding, nor a workbook", "encoding")


def guess_warning(encoding: str) -> str:
    return f"it is not UTF-8, and was read as {encoding}; check its accented letters"


def _unmarked_utf16(start: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) * 0.4:
            return name
    return None


def _first_beyond_ascii(content: bytes) -> int:
    found = _BEYOND_ASCII.search(content)
    return found.start() if found else 0


def _likely_code_pages(sample: bytes) -> list[str]:
    runs = _BEYOND_ASCII.findall(sample)
    # Western text has its accents and signs in ones and twos, which is too little for statistics.
    if sum(map(len, runs)) < 1.5 * len(runs):
        return _CODE_PAGES
    lines = dict.fromkeys(line for line in sample.splitlines() if not line.isascii())
    words = (word for line in lines for word in re.split(rb"[,;\t]", line) if not word.isascii())
    matches = from_bytes(b" ".join(words)[:20_000], cp_isolation=_CODE_PAGES)
    return [match.encoding for match in matches] + _CODE_PAGES


def _first_bad_line(content: bytes, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(content), _CHUNK_BYTES):
        end = start + _CHUNK_BYTES
        try:
            decoder.decode(content[start:end], final=end >= len(content))
        except UnicodeError as error:
            return content.count(b"\n", 0, start + getattr(error, "start", 0)) + 1
    return None
