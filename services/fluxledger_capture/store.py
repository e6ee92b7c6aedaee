"""The service's settings, and where it keeps things."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Annotated

from fastapi import Depends, Request
from sqlalchemy import MetaData
from sqlmodel import SQLModel

from fluxledger_kit.blobs import Blobs, open_blobs
from fluxledger_kit.database import Database
from fluxledger_kit.settings import Settings


class CaptureSettings(Settings):
    #: Lets the demo's sign-in links work, with no password. Only `fluxledger demo` sets it.
    demo: bool = False


class Table(SQLModel):
    metadata = MetaData()


@dataclass(frozen=True)
class Store:
    settings: CaptureSettings
    database: Database
    blobs: Blobs


def open_store(settings: CaptureSettings) -> Store:
    database = Database(settings, "capture")
    database.migrate()
    return Store(settings, database, open_blobs(settings, "capture"))


@contextmanager
def opened_database(settings: Settings) -> Iterator[Database]:
    """For a command, which works whether or not a server is running on the same data."""
    database = Database(settings, "capture")
    try:
        database.migrate()
        yield database
    finally:
        database.close()


async def _store(request: Request) -> Store:
    store: Store = request.app.state.store
    return store


CurrentStore = Annotated[Store, Depends(_store)]


def now() -> datetime:
    return datetime.now(UTC)
