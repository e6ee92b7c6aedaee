"""Lists that come a page at a time."""

from collections.abc import Iterable
from typing import Generic, Literal, TypeVar

from pydantic import Field

from fluxledger_schemas.base import Input, Model

MAX_PAGE_ITEMS = 1_000

T = TypeVar("T")
M = TypeVar("M", bound=Model)


class Cursor(Input):
    """Which page of a ledger, or of its readings, is asked for."""

    after: str | None = Field(default=None, pattern=r"^[0-9]{0,9}$", description="The last page's `next`.")
    limit: int = Field(default=100, ge=1, le=MAX_PAGE_ITEMS)
    order: Literal["oldest", "newest"] = Field(default="oldest", description="By arrival in the ledger.")


class Page(Model, Generic[T]):
    items: list[T]
    next: str | None = Field(description="Send it as `after` for the next page. Null on the last one.")


def whole(model: type[M], rows: Iterable[object]) -> Page[M]:
    """A list that is short by its nature, as one page."""
    return Page(items=[model.model_validate(row, from_attributes=True) for row in rows], next=None)
