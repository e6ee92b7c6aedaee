"""A priced slip, as a finding."""

from fluxledger_calculation.accounting.findings import MAX_READINGS_NAMED, counted, some_of
from fluxledger_calculation.tools.plausibility.pricing import Priced
from fluxledger_calculation.tools.plausibility.slips import ReadingSlip
from fluxledger_schemas.readings import KINDS, PLACE_NAMES
from fluxledger_schemas.results import Finding
from fluxledger_schemas.settling import Doubt
from fluxledger_schemas.trace import Place

_MOST_NAMES = 4


def finding_of(priced: Priced, *, in_tonnes: bool) -> Finding:
    slip, gain, together, blocks = priced
    if isinstance(slip, ReadingSlip):
        subject, place = _subject(slip)
        sign, ways = f"{subject}: {slip.sign}", "correct, exclude or confirm"
        doubt = Doubt(key=slip.key, kind=slip.kind, field=slip.field, readings=slip.ids, mend=slip.mend)
    else:
        table, item, *_ = slip.values[0][0]
        sign, ways = slip.sign, "correct or confirm"
        place = Place(**{table[:-1]: item}) if table in ("zones", "wells", "instruments") else Place()
        doubt = Doubt(key=slip.key, kind=None, field=slip.field)
    remedy = "The project has confirmed it." if slip.confirmed else f"Check the original, then {ways}."
    return Finding(
        code="implausible_reading",
        severity="info" if slip.confirmed else "blocking" if blocks else "warning",
        message=" ".join(filter(None, (sign, _effect(gain, together, in_tonnes=in_tonnes), remedy))),
        place=place,
        readings=doubt.readings[:MAX_READINGS_NAMED],
        reason=slip.confirmed,
        effect_tco2e=0 - gain if gain is not None and in_tonnes and together == 1 else None,
        doubt=doubt,
    )


def _effect(gain: float | None, together: int, *, in_tonnes: bool) -> str:
    if gain is None:
        return "Its effect could not be worked out." if together else ""
    size = round(abs(gain) * (1 if in_tonnes else 100), 1)
    if not size:
        return "This period's result would hardly change."
    if in_tonnes:
        what = f"this period earns {size:,} tCO₂e too {'much' if gain > 0 else 'little'}"
    else:
        what = f"the lower bound is {size} percentage points too {'high' if gain > 0 else 'low'}"
    others = f", with {counted(together - 1, 'other')}" if together > 1 else ""
    return f"If so{others}, {what}."


def _subject(slip: ReadingSlip) -> tuple[str, Place]:
    readings, days = [each.reading for each in slip.taken], slip.spans[0]
    named = {
        field: list(dict.fromkeys(names))
        for field in (*PLACE_NAMES, "ticket", "zone")
        if (names := [name for each in readings if (name := getattr(each, field, None))])
    }
    # Of a whole round, its zones say more than its first few points.
    which = next(
        (field for field, names in named.items() if len(names) <= _MOST_NAMES or field == "well"), ""
    )
    listed = some_of(named.get(which, ()), _MOST_NAMES)
    if which == "zone":
        listed = f"zone{'s' * (len(named[which]) > 1)} {listed}"
    place = {field: named[field][0] for field in ("zone", "well", "point") if len(named.get(field, ())) == 1}
    subject = f"{counted(len(readings), KINDS[slip.kind].noun or f'{slip.kind} reading')} of {days}"
    return subject + f" ({listed})" * bool(listed), Place(
        **place, first_day=days.first_day, last_day=days.last_day
    )
