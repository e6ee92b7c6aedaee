"""Field checks, stops not measured, and the details of a vent or a truck."""

from uuid import UUID

import pytest

from fluxledger_files import read_folder, write_folder
from fluxledger_files.tables import TABLES
from fluxledger_schemas.dossier import Dossier
from tests.files.reading import PROJECT_AS_USUAL, VENT_HEADER, Read, rows_of, vents, xlsx

VENT = "A001,2024-02-10T08:00,0.3,2.5,40,1008.5"
#: As release fefdd91 gave them, with any further column or none.
VENT_ID, LOAD_ID = UUID("8ab9787a-62a8-8d3c-b9a0-90f662f2c2d2"), UUID("423b41ec-7807-819d-bbd4-5e72ead931cf")
FILES = {
    "analyser.csv": f"{VENT_HEADER},O2 (%),Carbon dioxide (ppm),CO ppm,H₂S (ppm)\n{VENT},0.4,310000,<1,>500",
    "deliveries.csv": "Date,Net (kg),Reg. No,tare stored\n2024-02-10 08:00,12500,SUM 123,yes",
    "span.csv": "Instrument,Date,Units,Span gas,Reading,Zero\ngas-1,2024-02-10 07:00,%,2.5,2.45,-0.01",
    "skipped.csv": "instead of,well,time,reason\nVent,A002,2024-02-10 09:00,No access",
    "unmapped wells.csv": "time,label,diameter (mm)\n2024-02-10 10:00,W 17,150",
}


def test_they_are_read_under_their_usual_headers_and_come_back_from_an_export(tmp_path):
    read = Read(FILES)
    stop, vent, load, check, well = read.readings
    assert read.warnings == ""
    assert (vent.id, vent.o2_pct, vent.co2_pct, vent.co_ppm, vent.h2s_ppm) == (VENT_ID, 0.4, 31, 0, 500)
    assert (load.id, load.plate, load.tare_stored) == (LOAD_ID, "SUM 123", True)
    assert (check.unit, check.true_value, check.shown, check.shown_at_zero) == ("%", 2.5, 2.45, -0.01)
    assert (stop.instead_of, stop.cause, well.diameter_m) == ("vent", "no_access", 0.15)

    write_folder(Dossier(project=PROJECT_AS_USUAL, readings=read.readings), tmp_path)
    assert read_folder(tmp_path).readings == read.readings
    assert list(TABLES["deliveries"].fields)[-3:] == ["entered", "plate", "tare_stored"]


@pytest.mark.parametrize(
    ("heads", "cells", "warning"),
    [
        ("O2", "5", "the header gives none of its units"),
        ("O2 %", "30", "(got 30.0); the value is left out"),
        ("O2 (fraction)", "5", "entered as 5 fraction; the value is left out"),
        ("O2 %", ">>>", "the value is left out"),
        ("O2 (%vol),Oxygen (%)", "5,6", "could each be o2_pct"),
    ],
)
def test_a_detail_that_cannot_be_read_spoils_no_row(heads, cells, warning):
    read = vents(f"{VENT_HEADER},{heads}\n{VENT},{cells}")
    assert read.readings == vents(f"{VENT_HEADER}\n{VENT}").readings
    assert warning in read.warnings


def test_neither_details_nor_the_new_tables_take_over_a_sheet():
    windrows = "windrow,time,O2 %,CO2 %,CO ppm,H2S ppm,temp (C)\nW1,2024-02-10 08:00,12,8,5,0,55"
    assert Read({"probe.csv": windrows}).column("kind") == ["oxygen"]
    book = {"vents": rows_of(f"{VENT_HEADER}\n{VENT}"), "Checks": rows_of("what,who\nSums,Technician 1")}
    assert Read({"site.xlsx": xlsx(book)}).column("id") == [VENT_ID]


def test_two_wells_not_measured_in_one_minute_are_two_stops():
    head = "instead_of,well,taken_at,cause"
    files = {f"{well}.csv": f"{head}\nvent,{well},2024-02-10,flooded" for well in ("A001", "A002")}
    assert Read(files).column("well") == ["A001", "A002"]
