"""What a renaming makes of a project, its readings, its plans and its edits."""

from typing import Any, TypeVar
from uuid import UUID, uuid5

from fluxledger_schemas.base import Model
from fluxledger_schemas.edits import Edit
from fluxledger_schemas.ledger import Renaming
from fluxledger_schemas.methodologies import Project
from fluxledger_schemas.readings import AnyReading
from fluxledger_schemas.rounds import Plan, Round, Stop

#: The fields of a reading that hold each kind of name.
NAME_FIELDS = {
    "well": ("well",),
    "zone": ("zone",),
    "instrument": ("instrument", "flow_instrument", "gas_instrument"),
}
#: The project's list of each, and the key that names an item of it.
NAME_LISTS = {"well": ("wells", "well"), "zone": ("zones", "zone"), "instrument": ("instruments", "id")}

_EARLIER = " (earlier)"
_LOWER_HALF = 2**64 - 1

_M = TypeVar("_M", bound=Model)


def listed_names(project: Project, what: str) -> set[str]:
    table, key = NAME_LISTS[what]
    return {getattr(item, key) for item in getattr(project, table)}


def name_after(renaming: Renaming, name: str) -> str:
    """What had the new name in the past, such as a well that was removed, is kept apart from its heir."""
    if name == renaming.old_name:
        return renaming.new_name
    if name == renaming.new_name:
        return name[: 64 - len(_EARLIER)] + _EARLIER
    return name


def renamed_project(project: Project, renaming: Renaming) -> Project:
    """Everything keeps its place in its list, by which plans are drawn."""
    table, key = NAME_LISTS[renaming.what]
    changes: dict[str, Any] = {table: [_with(item, renaming, key) for item in getattr(project, table)]}
    if renaming.what == "zone":
        changes["wells"] = [_with(well, renaming, "zone") for well in project.wells]
        if sampling := getattr(project, "sampling", None):
            sizes = {
                name: {name_after(renaming, zone): size for zone, size in by_zone.items()}
                for name, by_zone in sampling
                if isinstance(by_zone, dict)
            }
            changes["sampling"] = sampling.model_copy(update=sizes)
    return project.model_copy(update=changes)


def renamed_reading(reading: AnyReading, renaming: Renaming) -> AnyReading:
    """The very same object, if it does not bear the name."""
    return _with(reading, renaming, *NAME_FIELDS[renaming.what])


def carried_id(reading_id: UUID, entry_hash: str) -> UUID:
    """The id under which a renaming's entry carries a reading over.

    Nobody knows the hash beforehand, so nobody can have taken the id. Its first half stays, because the order
    of ids settles ties between readings.
    """
    return UUID(int=reading_id.int & ~_LOWER_HALF | uuid5(reading_id, entry_hash).int & _LOWER_HALF)


def carried(reading: AnyReading, renaming: Renaming, entry_hash: str, reason: str | None) -> AnyReading:
    """The correction that gives a reading the new name, and changes nothing else."""
    own = {"id": carried_id(reading.id, entry_hash), "corrects": reading.id, "reason": reason}
    return reading.model_copy(update=own | _changes(reading, renaming, *NAME_FIELDS[renaming.what]))


def renamed_round(round_: Round, renaming: Renaming) -> Round:
    return round_.model_copy(update={"plan": renamed_plan(round_.plan, renaming)})


def renamed_plan(plan: Plan, renaming: Renaming) -> Plan:
    """Points and cores keep their names, though those begin with their zone's: they are on pegs and bags."""
    what, old_name, new_name = renaming.what, renaming.old_name, renaming.new_name
    stops, explanation = _renamed_stops(plan.stops, renaming), plan.explanation
    reserves = plan.reserves and _renamed_stops(plan.reserves, renaming)
    if what == "well":
        explanation = explanation.replace(f" start at {old_name}.", f" start at {new_name}.")
    # A zone's name goes into the draw, so whoever draws the plan again needs the one that it had.
    elif what == "zone" and any(stop.zone == new_name and "vent" not in stop.reading_kinds for stop in stops):
        explanation += f" Zone {old_name} was later renamed {new_name}."
    return plan.model_copy(update={"stops": stops, "reserves": reserves, "explanation": explanation})


def _renamed_stops(stops: list[Stop], renaming: Renaming) -> list[Stop]:
    if renaming.what == "well":
        return [_with(stop, renaming, "name") if "vent" in stop.reading_kinds else stop for stop in stops]
    return [_with(stop, renaming, "zone") for stop in stops] if renaming.what == "zone" else stops


def renamed_edit(edit: Edit, renaming: Renaming) -> Edit:
    """So that it can still be undone, to work out its effect."""
    table, key = NAME_LISTS[renaming.what]
    path, is_zone = list(edit.path), renaming.what == "zone"
    if path[0] == table and len(path) > 1:
        path[1] = name_after(renaming, path[1])
    elif is_zone and path[0] == "sampling" and len(path) > 2:
        path[2] = name_after(renaming, path[2])
    elif not (is_zone and path[0] == "wells"):
        return edit

    def renamed(value: Any) -> Any:
        if isinstance(value, dict) and key in value:
            return value | {key: name_after(renaming, value[key])}
        return name_after(renaming, value) if path[2:] == [key] and isinstance(value, str) else value

    return Edit(path=path, before=renamed(edit.before), after=renamed(edit.after))


def _with(model: _M, renaming: Renaming, *fields: str) -> _M:
    changes = _changes(model, renaming, *fields)
    return model.model_copy(update=changes) if changes else model


def _changes(model: Model, renaming: Renaming, *fields: str) -> dict[str, Any]:
    values, names = model.__dict__, (renaming.old_name, renaming.new_name)
    return {field: name_after(renaming, values[field]) for field in fields if values.get(field) in names}
