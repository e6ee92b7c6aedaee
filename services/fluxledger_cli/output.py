"""What commands print: tables for people, JSON for programs."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.table import Table

if TYPE_CHECKING:
    from pydantic import BaseModel

# No markup, so that brackets in a user's text stay text.
console = Console(markup=False, emoji=False, highlight=False)


def print_json(model: "BaseModel") -> None:
    print(model.model_dump_json(indent=2))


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
