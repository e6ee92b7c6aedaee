"""What each truck weighed when it was last on the scale empty."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any
from unicodedata import decimal, normalize

from fluxledger_schemas.field import StoredTare
from fluxledger_schemas.methodologies import Project

MOST_TRUCKS = 1_000


def _truck_of(plate: str) -> str:
    """`abc 123` and `ABC-123` are one truck, in any script's digits. The field app has the same rule."""
    return "".join(str(decimal(sign, sign)) for sign in normalize("NFKC", plate).upper() if sign.isalnum())


def stored_tares(project: Project, weighings: Iterable[dict[str, Any]]) -> list[StoredTare]:
    """Newest first. A tare that was itself taken from store is no weighing, and keeps none fresh."""
    weighed = [
        (project.local_time(datetime.fromisoformat(each["taken_at"])), each["plate"], each["tare_t"])
        for each in weighings
        if each.get("plate") and each.get("tare_t") and not each.get("tare_stored")
    ]
    tares: dict[str, StoredTare] = {}
    for time, plate, tare_t in sorted(weighed, key=lambda each: each[0], reverse=True):
        if len(tares) < MOST_TRUCKS and (truck := _truck_of(plate)) and truck not in tares:
            tares[truck] = StoredTare(plate=plate, tare_t=tare_t, day=time.date())
    return list(tares.values())
