from datetime import date, datetime, time
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from fluxledger_files.template import template_workbook
from tests.files.reading import PROJECT_AS_USUAL, VENT_HEADER, VENTS, Read, rows_of, vents, xlsx

SAMPLES = Path(__file__).with_name("samples")
CLEAN = vents().values
TYPED = [
    ["Simulated vent readings"],
    [],
    [None, "Well ID", "Date", "Time", "Velocity (m/s)", "CH4 %", "Temp (°C)", "Pressure (hPa)"],
    [
        None,
        "A001",
        (date(2024, 2, 10), "dd/mm/yy"),
        (time(8), "hh:mm"),
        0.3,
        (0.025, "0.0%"),
        40,
        (1008.5, "#,##0"),
    ],
    [
        None,
        "A002",
        (date(2024, 2, 20), "dd/mm/yy"),
        (time(14, 30), "hh:mm"),
        1.25,
        (52, '0"%"'),
        "35.5",
        1011,
    ],
    [None, "Average", None, None, 0.775],
]
WEIGHED = [["taken_at", "tonnes"], [datetime(2024, 2, 13, 8), 12]]


@pytest.mark.parametrize("date_1904", [False, True])
def test_typed_cells_are_read_as_they_are_shown(date_1904):
    assert Read({"vents.xlsx": xlsx({"Sheet1": TYPED}, date_1904=date_1904)}).values == CLEAN


@pytest.mark.parametrize("name", ["vents.xls", "vents.ods"])
def test_the_same_sheet_saved_by_libreoffice_reads_the_same(name):
    assert Read({name: (SAMPLES / name).read_bytes()}).values == CLEAN


def test_the_content_tells_the_format():
    assert Read({"vents.csv": xlsx({"Sheet1": TYPED})}).values == CLEAN
    assert Read({"vents.xls": VENTS.replace(",", "\t")}).values == CLEAN


def test_a_typed_number_is_never_in_doubt():
    rows = [VENT_HEADER.split(","), ["A001", "2024-02-10T08:00", 1.234, "2,5", "40,5", 1008]]
    assert Read({"vents.xlsx": xlsx({"Sheet1": rows})}).column("velocity_m_s") == [1.234]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=D2*2"])
def test_an_error_or_a_formula_with_no_result_is_not_taken_for_an_empty_cell(cell):
    book, content = openpyxl.Workbook(), BytesIO()
    header, first, _ = rows_of(VENTS)
    book.active.append([*header, "n2o_ppm"])
    book.active.append([*first, cell])
    book.save(content)
    fault = Read({"vents.xlsx": content.getvalue()}).fault
    assert (fault.sheet, fault.row, fault.column) == ("Sheet", 2, "n2o_ppm")


def test_dates_that_a_spreadsheet_has_half_swapped_are_noticed():
    rows = [["date", "fuel", "litres"], [date(2024, 1, 2), "diesel", 5], ["13/02/2024", "diesel", 6]]
    assert "may have swapped their day and month" in Read({"fuel.xlsx": xlsx({"Sheet1": rows})}).fault.cause


def test_one_workbook_holds_a_sheet_for_each_table():
    read = Read({"site.xlsx": xlsx({"Cover": [["Our site"]], "Vents": TYPED, "Compost": WEIGHED})})
    assert read.column("kind") == ["vent", "vent", "compost"]
    assert "sheet Cover: not read" in read.warnings


def test_sheets_with_the_same_headers_are_parts_of_one_table():
    later = [WEIGHED[0], [datetime(2025, 2, 13, 8), 14]]
    read = Read({"deliveries.xlsx": xlsx({"2024": WEIGHED, "2025": later})})
    assert read.column("tonnes") == [12, 14]
    assert "both were read" in read.warnings


def test_a_summary_sheet_is_not_counted_on_top_of_its_rows():
    files = {
        "deliveries.xlsx": xlsx(
            {"Loads": WEIGHED, "By month": [["Date", "Weight (t)"], [date(2024, 2, 1), 12]]}
        )
    }
    assert [(fault.sheet, fault.remedy) for fault in Read(files).faults] == [
        ("Loads", "sheet"),
        ("By month", "sheet"),
    ]
    assert Read(files, sheet="loads").column("tonnes") == [12]
    skip = {"file": "deliveries.xlsx", "sheet": "By month", "skip": True}
    assert Read(files, mappings=[skip]).column("tonnes") == [12]


@pytest.mark.parametrize(
    "content",
    [xlsx({"Sheet1": TYPED})[:-200], (SAMPLES / "vents.xls").read_bytes()[:900]],
    ids=["xlsx", "xls"],
)
def test_a_damaged_workbook_is_refused(content):
    assert "it is damaged" in Read({"vents.xlsx": content}).fault.cause


def test_the_template_has_units_and_lists_and_reads_back_once_filled_in():
    book = openpyxl.load_workbook(BytesIO(template_workbook(PROJECT_AS_USUAL)))
    sheet, content = book["vents"], BytesIO()
    heads = [cell.value for cell in sheet[1]]
    assert heads[:4] == ["well", "taken at", "velocity (m/s)", "ch4 (%)"]
    wells = next(rule for rule in sheet.data_validations.dataValidation if "A2" in rule).formula1
    listed = book["lists"][wells.partition("!")[2].replace("$", "")]
    assert [cell.value for (cell,) in listed] == [well.well for well in PROJECT_AS_USUAL.wells]

    for v in CLEAN:
        sheet.append(
            [
                v["well"],
                v["taken_at"],
                v["velocity_m_s"],
                v["ch4_pct"],
                None,
                v["gas_temp_c"],
                v["pressure_hpa"],
            ]
        )
    book.save(content)
    read = Read({"tables.xlsx": content.getvalue()})
    assert (read.values, read.warnings) == (CLEAN, "")
