"""Slips of the kinds that tired people make, and the ordinary changes that look like them."""

from datetime import timedelta
from uuid import UUID, uuid5

from fluxledger_calculation import engine
from fluxledger_schemas.readings import READING
from fluxledger_schemas.settling import Mend


def doubts_of(result):
    return [finding for finding in result.findings if finding.code == "implausible_reading"]


def found(dossier, period):
    return doubts_of(engine.calculate(dossier, period, trace=False))


def chosen(dossier, kind, first=None, last=None, **values):
    """In order of time. Days are ISO text, and may be cut short: "2025-04" to "2025-06"."""
    project = dossier.project
    readings = [
        each
        for each in dossier.readings
        if each.kind == kind
        and (first or "") <= (day := str(each.day(project)))
        and day[: len(last or first or "")] <= (last or first or "")
        and all(getattr(each, name) == value for name, value in values.items())
    ]
    return sorted(readings, key=lambda each: (each.day(project), str(getattr(each, "taken_at", "")), each.id))


def edited(dossier, readings, change):
    """`change` gives a reading's new values. Raises `ValidationError` where the product would refuse one."""
    new = {each.id: READING.validate_python(dict(each) | change(each)) for each in readings}
    return dossier.model_copy(update={"readings": [new.get(each.id, each) for each in dossier.readings]})


def scaled(dossier, readings, field, factor):
    mend = Mend(readings=[], action="convert", field=field, factor=factor)
    return edited(dossier, readings, mend.changes_to)


def in_fahrenheit(dossier, readings):
    return edited(dossier, readings, lambda each: {"gas_temp_c": round(each.gas_temp_c * 1.8 + 32, 1)})


def zeroed(dossier, readings, *fields):
    return edited(dossier, readings, lambda _: dict.fromkeys(fields, 0.0))


def moved(dossier, readings, years):
    return edited(dossier, readings, Mend(readings=[], action="move", years=years).changes_to)


def repeated(dossier, readings, *, after=timedelta(0), rename=True):
    """Entered again, by default under other tickets, sample names or point names."""

    def again(reading):
        values = dict(reading) | {"id": uuid5(reading.id, "again")}
        values |= {name: values[name] + after for name in ("taken_at", "date") if name in values}
        names = [name for name in ("ticket", "sample", "point") if values.get(name) and rename]
        return READING.validate_python(values | {name: f"{values[name]}b" for name in names})

    return dossier.model_copy(update={"readings": [*dossier.readings, *map(again, readings)]})


def with_figure(dossier, table, field, factor, at=slice(None)):
    project = dossier.project
    rows = list(getattr(project, table))
    rows[at] = [
        type(row).model_validate(dict(row) | {field: getattr(row, field) * factor}) for row in rows[at]
    ]
    return dossier.model_copy(update={"project": project.model_copy(update={table: rows})})


def as_totals(dossier, readings, span_of, dated=-1):
    """Those with the same `span_of(day)` as one weighing, at the time of the first (0) or the last (-1)."""
    groups = {}
    for each in readings:
        groups.setdefault(span_of(each.day(dossier.project)), []).append(each)
    totals = [
        own[dated].model_copy(
            update={
                "id": uuid5(UUID(int=0), str(own[0].id)),
                "tonnes": round(sum(each.net_t for each in own), 2),
                **dict.fromkeys(("gross_t", "tare_t", "ticket")),
            }
        )
        for own in groups.values()
    ]
    gone = {each.id for each in readings}
    kept = [each for each in dossier.readings if each.id not in gone]
    return dossier.model_copy(update={"readings": kept + totals})
