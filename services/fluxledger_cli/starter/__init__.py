"""The files of a new project folder.

`methodologies/NAME.txt` holds them all, each after a line `-- its name --`. A line `<part>` stands for
`parts/part.txt`, and `$year` and the like for what `starter_files` fills in.
"""

import json
import re
import unicodedata
from pathlib import Path
from string import Template

_HERE = Path(__file__).parent
_PART = re.compile(r"^<(\w+)>\n", re.MULTILINE)
_FILE = re.compile(r"^-- (\S+) --\n", re.MULTILINE)
_EXAMPLE_TONNES = 50_000
_EXAMPLE_YEARS = 7

#: Read off the files' names, because the command's help needs them and the models are slow to import.
METHODOLOGIES = tuple(sorted(each.stem for each in (_HERE / "methodologies").glob("*.txt")))


def starter_files(methodology: str, name: str, year: int) -> dict[str, str]:
    """Each file's text by its name, for a project that starts with `year`."""
    text = _PART.sub(lambda line: _read("parts", line[1]), _read("methodologies", methodology))
    title = "".join(filter(str.isprintable, name)).strip()[:200] or "New project"
    text = Template(text).substitute(
        id=_slug(name),
        name=json.dumps(title, ensure_ascii=False),  # A JSON string is a TOML string too.
        methodology=methodology,
        year=year,
        year_before=year - 1,
        last_year=year + _EXAMPLE_YEARS - 1,
        tipped_waste=_waste_rows(year - _EXAMPLE_YEARS),
        planned_waste=_waste_rows(year),
    )
    _, *pieces = _FILE.split(text)
    return dict(zip(pieces[::2], pieces[1::2], strict=True))


def _read(folder: str, name: str) -> str:
    return (_HERE / folder / f"{name}.txt").read_text("utf-8")


def _waste_rows(first_year: int) -> str:
    return "\n".join(f"{first_year + offset},{_EXAMPLE_TONNES}" for offset in range(_EXAMPLE_YEARS))


def _slug(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join(re.findall("[a-z0-9]+", plain))[:64] or "project"
