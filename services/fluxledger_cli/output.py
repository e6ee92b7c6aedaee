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
    title: str, heads: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: int = 1
) -> None:
    """The first `text_columns` are set left, and the rest, being numbers, right."""
    table = Table(
        title=title, title_justify="left", title_style="bold", box=box.SIMPLE_HEAD, min_width=len(title)
    )
    for number, head in enumerate(heads):
        table.add_column(head, justify="left" if number < text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console.print(table)
