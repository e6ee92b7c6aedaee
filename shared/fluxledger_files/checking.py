"""Checks a record against its model, and puts each fault at its row and column."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from fluxledger_files.bounds import settle_bounds
from fluxledger_files.faults import Log, UnreadableError
from fluxledger_files.rows import Record
from fluxledger_files.tables import Table
from fluxledger_schemas.imports import Fault
from fluxledger_schemas.problems import field_errors
from fluxledger_schemas.project import ProjectBase


def checked(record: Record, table: Table, log: Log, project: ProjectBase | None = None) -> BaseModel | None:
    """None for a bad record, whose faults are then in the log."""
    if record.is_bad:
        return None
    try:
        if record.entered:
            settle_bounds(record.values, table, project)
        if record.entered and table.kind:
            record.values.setdefault("entered", record.entered)
        return table.model.model_validate(record.values)
    except UnreadableError as error:
        log.bad_row(record.place.fault(str(error), record.row, record.headers.get(error.column or "")))
    except ValidationError as error:
        if _left_out_details(record, table, error, log):
            return checked(record, table, log, project)
        if absent := [str(e["loc"][0]) for e in error.errors() if _has_no_column(record, e)]:
            # Neither an analyser's log nor its closures give these, so it is no fault of one row.
            problem = record.place.fault(f"nothing gives {', '.join(absent)}", remedy="values")
            log.problems += [problem] if problem not in log.problems else []
            return None
        # A value that may be a number or a list fails as both; the first error is for the shape it has.
        telling = [
            e for e in error.errors() if not (e["type"] in ("wrong_type", "list_type") and len(e["loc"]) == 2)
        ]
        log.bad_row(*(_fault(record, each) for each in (telling or error.errors())[:10]))
    return None


def _left_out_details(record: Record, table: Table, error: ValidationError, log: Log) -> bool:
    wrong = {str(each["loc"][0]): each for each in error.errors() if each["loc"]}
    details = [name for name in wrong if name in table.fields and table.fields[name].is_detail]
    for name in details:
        log.leave_out(_fault(record, wrong[name]))
        del record.values[name]
        record.entered.pop(name, None)
    if not record.values.get("entered"):
        record.values.pop("entered", None)
    return bool(details)


def _has_no_column(record: Record, error: Mapping[str, Any]) -> bool:
    return error["type"] == "missing" and len(error["loc"]) == 1 and error["loc"][0] not in record.headers


def _fault(record: Record, error: Mapping[str, Any]) -> Fault:
    name = str(error["loc"][0]) if error["loc"] else ""
    column = record.headers.get(name, name) or None
    point = next((step for step in error["loc"] if isinstance(step, int)), None)
    row = record.point_rows[point] if record.point_rows and point is not None else record.row
    if error["type"] == "missing" or error["input"] is None:
        return record.place.fault("it has no value", row, column)
    if error["type"] == "too_short" and name == "elapsed_s":
        return record.place.fault("a series needs two rows or more with the same point and taken_at", row)
    if error["type"] == "too_short" and record.point_rows:
        return record.place.fault("it has too few values to give a slope", row, column)
    cause = field_errors([error])[0].message.replace("Input should", "it should")
    entered = f", entered as {record.entered[name]}" if name in record.entered else ""
    return record.place.fault(cause + entered, row, column)
