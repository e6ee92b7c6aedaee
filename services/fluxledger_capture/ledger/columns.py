"""The columns that repeat what an entry's body says, so that queries need not parse it."""

from datetime import date, datetime
from typing import NamedTuple

from fluxledger_schemas.readings import PLACE_NAMES, READING_MODELS, AnyReading
from fluxledger_schemas.rounds import Round

_TIMES = ("taken_at", "date", "first_day")
_EPOCH = datetime(1970, 1, 1)

DAY_S = 86_400

#: For each kind of reading, the field that names where or of what it was taken.
PLACE_FIELDS = {
    kind: next((name for name in PLACE_NAMES if name in model.model_fields), "")
    for kind, model in READING_MODELS.items()
}
_TIME_FIELDS = {
    kind: next(name for name in _TIMES if name in model.model_fields)
    for kind, model in READING_MODELS.items()
}


class Columns(NamedTuple):
    """What doesn't apply is 0 or empty, and the id a bytearray: `sqlite3` is slow to bind None and bytes."""

    #: A reading's kind, or else the entry's type.
    kind: str
    reading_id: bytearray | None = None
    #: Seconds since 1970: in UTC if the time came with an offset, else on the site's clocks. Neither depends
    #: on the project's time zone, which may yet be corrected.
    time_s: int = 0
    in_utc: int = 0
    place: str = ""
    zone: str = ""
    round_id: str = ""
    #: The position of the reading that this entry corrects or excludes.
    withdraws: int = 0


def reading_columns(reading: AnyReading, withdraws: int = 0) -> Columns:
    values = reading.__dict__
    kind, round_id = values["kind"], values["round_id"]
    when = values[_TIME_FIELDS[kind]]
    if not isinstance(when, datetime):
        time_s, in_utc = midnight_s(when), 0
    elif when.tzinfo is None:
        since = when - _EPOCH
        time_s, in_utc = since.days * DAY_S + since.seconds, 0
    else:
        time_s, in_utc = int(when.timestamp() // 1), 1
    key = bytearray(values["id"].int.to_bytes(16))
    # A stop that was not measured is a well or a point.
    place, zone = values.get(PLACE_FIELDS[kind]) or values.get("point") or "", values.get("zone") or ""
    return Columns(kind, key, time_s, in_utc, place, zone, round_id.hex if round_id else "", withdraws)


def round_columns(round_: Round) -> Columns:
    return Columns("round", time_s=midnight_s(round_.period.last_day), round_id=round_.id.hex)


def midnight_s(day: date) -> int:
    return (day - _EPOCH.date()).days * DAY_S
