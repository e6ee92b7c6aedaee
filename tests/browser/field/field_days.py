"""Simulated field work, good and bad, on every kind of round. One seed gives the same days."""

from datetime import date, datetime, time, timedelta
from uuid import UUID

from tests.calculation.am0025 import plant
from tests.calculation.am0093 import site as landfill

_CAUSES = ("flooded", "damaged", "buried", "no_access", "unsafe")
_ONE_DAY = {"vent": "2025-02-10", "surface": "2025-02-11", "campaign": "2024-10-10"}


def project_for(kind, random):
    if kind in ("oxygen", "sorting"):
        return plant.PROJECT | {"parameters": {"windrows": ["W1", "W2"]}}
    if kind == "methane":
        shared = {key: plant.PROJECT[key] for key in ("name", "timezone", "start", "instruments")}
        own = [{"first_at": "2025-01-20T10:00:00", "step_hours": 50 * 24}] * random.randrange(2)
        # At 400 hours, one sample lies within the hours of two scheduled times.
        parameters = {"due_within_hours": random.choice((24, 400))}
        return shared | {"methodology": "EB48-13", "parameters": parameters, "schedules": own}
    wells = [well | {"phase": "both"} for well in landfill.grid(random.choice((4, 33, 36)), columns=6)]
    wells[0]["phase"], wells[1]["phase"], wells[2]["zone"] = "baseline", "project", "B"
    area_m2 = 5_100 if kind == "cores" else 50
    options = {"vent_option": random.choice((1, 2, 2)), "n2o_option": random.choice((1, 2, 3, 3))}
    return landfill.PROJECT | {
        "zones": [landfill.ZONE | {"area_m2": area_m2}, landfill.ZONE | {"zone": "B", "area_m2": 20}],
        "wells": wells,
        "parameters": landfill.PROJECT["parameters"] | options,
    }


def rounds_for(kind):
    """Each round's kind and days, the one of this kind first. A quarter has a vent and a surface round."""
    if kind in ("vent", "surface"):
        return [(one, _ONE_DAY[one], _ONE_DAY[one]) for one in sorted(("vent", "surface"), key=kind.__ne__)]
    days = {"cores": ("2024-11-01", "2024-11-30"), "oxygen": ("2025-01-25", "2025-02-07")}
    return [
        (kind, *((_ONE_DAY[kind],) * 2 if kind in _ONE_DAY else days.get(kind, ("2025-02-01", "2025-06-30"))))
    ]


def work_on(rounds, project, random):
    """In the order of sending: at stops and reserves, beside them, on other days, and corrections."""
    slackness = random.choice((0, 0.03, 0.3))
    readings = []
    for round_ in rounds:
        reserves = round_.plan.reserves or []
        for stop in (*round_.plan.stops, *reserves[:3]):
            if random.random() < 0.2:
                readings.append(_report(stop, _moment(round_, stop, random), random))
            if random.random() >= slackness:
                readings += _visit(round_, stop, project, random, slackness)
    random.shuffle(readings)
    readings = [one | {"id": _id(random)} for one in readings]
    return readings + [
        _moved(one, random) for one in random.sample(readings, int(len(readings) * slackness / 3))
    ]


def _id(random):
    return str(UUID(int=random.getrandbits(128), version=4))


def _moment(round_, stop, random):
    if stop.due_at:
        return stop.due_at + timedelta(seconds=int(random.uniform(-1.3, 1.3) * stop.due_within_hours * 3_600))
    day = round_.period.first_day + timedelta(days=random.randrange(round_.period.days))
    return datetime.combine(day, time(6)) + timedelta(seconds=random.randrange(12 * 3_600))


def _report(stop, moment, random):
    kind = stop.reading_kinds[0]
    place = (
        {"well": stop.name}
        if kind == "vent"
        else {"point": stop.name} | ({"zone": stop.zone} if stop.zone else {})
    )
    return {
        "kind": "unmeasured",
        "instead_of": kind,
        "cause": random.choice(_CAUSES),
        "taken_at": moment.isoformat(),
        **place,
    }


def _visit(round_, stop, project, random, slackness):
    kind, slips = stop.reading_kinds[0], lambda: random.random() < slackness
    count = {"vent": random.choice((1, 1, 1, 1, 1, 7)), "oxygen": random.randrange(1, 5)}.get(kind, 1)
    for _ in range(count):
        moment = _moment(round_, stop, random)
        if slips() or kind == "oxygen":
            moment += timedelta(days=random.choice((-45, -9, 3, 14, 25, 60)))
        day, when = moment.date(), {"taken_at": moment.isoformat()}
        n2o = stop.needs_n2o != slips()
        if kind == "vent":
            well = random.choice(project["wells"])["well"] if slips() else stop.name
            yield landfill.vent(well, **when, **{"n2o_ppm": 2} if n2o else {})
        elif kind == "surface":
            place = {"point": stop.name, "zone": random.choice("AB") if slips() else stop.zone} | when
            series = [1, None, None, None, None, None if slips() else 2]
            box = landfill.chamber(0, **{"n2o_ppm": series} if n2o else {})
            yield random.choice((box, landfill.flux(0, **{"n2o_flux_mg_m2_s": 0} if n2o else {}))) | place
        elif kind == "core":
            at_rig = {"kind": "core", "sample": stop.name, "zone": stop.zone, "date": str(day)}
            yield at_rig | (
                {"awaiting_laboratory": True} if slips() else {"l0_tch4_t": 0.04, "degradable_pct": 50}
            )
        elif kind == "composition":
            yield plant.sorting(str(day))
        else:
            yield plant.timed(
                kind,
                day,
                **when,
                **{"windrow": stop.name, "o2_pct": 15} if kind == "oxygen" else {"ch4_pct": 50},
            )


def _moved(reading, random):
    """A correction that puts it in another quarter."""
    name = "date" if "date" in reading else "taken_at"
    day = date.fromisoformat(reading[name][:10]) + timedelta(days=100)
    return reading | {
        "id": _id(random),
        "corrects": reading["id"],
        "reason": "Misdated.",
        name: f"{day}{reading[name][10:]}",
    }
