"""The workbook to fill in: a sheet per table, with units in the headers and drop-down lists."""

from io import BytesIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs

from fluxledger_files.selection import TEMPLATE_SHEETS
from fluxledger_files.tables import PROJECT_TABLES, Field, Table
from fluxledger_schemas.project import DEFAULT_FUELS, ProjectBase

_LAST_ROW = 1_048_575
_LISTED_ROWS = 10_000
_NUMBER_FORMATS = {"day": "yyyy-mm-dd", "moment": "yyyy-mm-dd hh:mm:ss", "number": "General"}
_ADVICE = [
    "Fill in the sheets that your project has, a row for each reading, and leave the others empty.",
    "Dark headers need a value in every row. Light ones may stay empty.",
    "To use another unit, change it in the header: gas temp (°F), pressure (kPa), velocity (ft/min).",
    "Times are the site's own, unless they carry an offset.",
    "In chambers, the rows with the same zone, point and time are one closure.",
    "Upload the workbook in the office, or put it in the project folder in place of the CSV files.",
]


def template_workbook(project: ProjectBase | None = None) -> bytes:
    """With a project, the lists hold its names. Without, they follow the zones and wells sheets."""
    content = BytesIO()
    with Workbook(
        content, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        advice = book.add_worksheet(TEMPLATE_SHEETS[0])
        advice.set_column(0, 0, 110)
        advice.write_string(
            0, 0, project.name if project else "Fluxledger", book.add_format({"bold": True, "font_size": 14})
        )
        advice.write_column(2, 0, _ADVICE)
        sheets = {table: book.add_worksheet(table.name) for table in PROJECT_TABLES}
        sources = _write_lists(book.add_worksheet(TEMPLATE_SHEETS[1]), project)
        for table, sheet in sheets.items():
            _write_table(book, sheet, table, sources)
    return content.getvalue()


def _header(field: Field) -> str:
    if field.unit and field.stem:
        return f"{field.stem.replace('_', ' ')} ({field.unit.symbol})"
    return field.name.replace("_", " ")


def _write_lists(sheet: Any, project: ProjectBase | None) -> dict[str, str]:
    """By field, the range that its drop-down list shows."""
    lists = {"fuel": sorted(project.fuel_names if project else DEFAULT_FUELS)}
    if project:
        lists |= {
            "zone": [zone.zone for zone in project.zones],
            "well": [well.well for well in project.wells],
            "vehicle": list(project.vehicles),
            "instrument": [instrument.id for instrument in project.instruments],
        }
    sources = {name: f"={name}s!$A$2:$A${_LISTED_ROWS}" for name in ("zone", "well")}
    for column, (field, names) in enumerate(lists.items()):
        sheet.write_column(0, column, [field, *names])
        if names:
            sources[field] = f"={sheet.name}!{xl_range_abs(1, column, len(names), column)}"
    sheet.hide()
    return sources


def _write_table(book: Any, sheet: Any, table: Table, sources: dict[str, str]) -> None:
    sheet.freeze_panes(1, 0)
    for column, field in enumerate(table.open_fields):
        ink, paper = ("#ffffff", "#14532d") if field.required else ("#14532d", "#dcfce7")
        sheet.write_string(
            0, column, _header(field), book.add_format({"bold": True, "color": ink, "bg_color": paper})
        )
        # As text, an id like 007 or 1-2 stays what it is.
        cells = book.add_format({"num_format": _NUMBER_FORMATS.get(field.type, "@")})
        sheet.set_column(column, column, max(len(_header(field)) + 3, 20 if field.is_time else 12), cells)
        source: Any = list(field.choices) or sources.get(field.name.rpartition("_")[2])
        if field.type == "flag":
            source = ["yes", "no"]
        if source and table.name != f"{field.name}s":
            # A warning, since the list may be older than the project.
            rule = {"validate": "list", "source": source, "error_type": "warning"}
            sheet.data_validation(1, column, _LAST_ROW, column, rule)
