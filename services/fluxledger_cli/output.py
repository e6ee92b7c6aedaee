"""What commands print: tables for people, JSON for programs."""

import codecs
import sys
from collections.abc import Iterable, Sequence
from io import TextIOWrapper

from rich import box
from rich.console import Console
from rich.table import Table

# No markup, so that brackets in a user's text stay text.
console = Console(markup=False, emoji=False, highlight=False)

#: Read before `print_any_character` changes it.
_READER_EXPECTS_UTF8 = codecs.lookup(getattr(sys.stdout, "encoding", None) or "utf-8").name == "utf-8"


def print_any_character() -> None:
    """Files and pipes get UTF-8, not Windows's code page. A terminal gets an escape for what it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def print_json(value: object) -> None:
    """JSON's own escapes keep the values right for a program that reads its input in a code page."""
    from pydantic_core import to_json

    print(to_json(value, indent=2, ensure_ascii=not _READER_EXPECTS_UTF8).decode())


def print_table(
    title: str,
    heads: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    text_columns: int = 1,
    omit_empty: bool = False,
) -> None:
    """The first `text_columns` are set left, and the rest, being numbers, right."""
    table = Table(
        title=title, title_justify="left", title_style="bold", box=box.SIMPLE_HEAD, min_width=len(title)
    )
    rows = list(rows)
    shown = [column for column in range(len(heads)) if not omit_empty or any(row[column] for row in rows)]
    for column in shown:
        table.add_column(heads[column], justify="left" if column < text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*(row[column] for column in shown))
    console.print(table)
