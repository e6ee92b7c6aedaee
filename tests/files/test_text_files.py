"""CSV and TSV, however they were saved."""

import pytest

from tests.files.reading import VENT_HEADER, VENTS, Read, mapped, rows_of, vents, vents_with, xlsx

CLEAN = vents().values
HEADER, FIRST, SECOND = VENTS.splitlines()
EUROPEAN = VENTS.replace(",", ";").replace(".", ",")


def test_the_clean_file_gives_its_own_figures():
    assert [(v["well"], str(v["taken_at"]), v["velocity_m_s"], v["ch4_pct"]) for v in CLEAN] == [
        ("A001", "2024-02-10 08:00:00", 0.3, 2.5),
        ("A002", "2024-02-20 14:30:00", 1.25, 52),
    ]


SAVED = {
    "a byte-order mark": VENTS.encode("utf-8-sig"),
    "UTF-16": VENTS.replace(",", "\t").encode("utf-16"),
    "UTF-16 with no mark": VENTS.encode("utf-16-be"),
    "UTF-32": VENTS.encode("utf-32"),
    "a Windows code page": VENTS.replace("gas_temp_c", "Temp (°C)").encode("cp1252"),
    "CRLF": VENTS.replace("\n", "\r\n"),
    "CR": VENTS.replace("\n", "\r"),
    "mixed line ends": f"{HEADER}\r\n{FIRST}\r{SECOND}\n\x1a",
    "tabs": VENTS.replace(",", "\t"),
    "bars": VENTS.replace(",", "|"),
    "lined up with spaces": VENTS.replace(",", "    "),
    "semicolons and decimal commas": EUROPEAN,
    "semicolons, and commas in the titles": f"Site 1, north\nMonday, week 6\nPage 1, of 1\n{EUROPEAN}",
    "a sep= line": f"sep=;\n{EUROPEAN}",
    "quoted decimal commas": "\n".join(f'"{line}"'.replace(";", '","') for line in EUROPEAN.splitlines()),
    "spaces round quoted cells": "\n".join(
        f' "{line}" '.replace(",", '" , "') for line in VENTS.splitlines()
    ),
    "stray spaces": VENTS.replace(",", " \xa0, "),
    "a thousands separator": VENTS.replace("1008.5", '"1,008.5"').replace("1011", '"1,011"'),
    "thousands points": EUROPEAN.replace("1008", "1.008").replace("1011", "1.011"),
    "thousands spaces": EUROPEAN.replace("1008", "1\u202f008"),
    "percent signs": VENTS.replace("2.5", "2.5%").replace(",52,", ",52 %,"),
    "exponents": VENTS.replace("0.3", "3.0E-001"),
    "title rows": f"Vent readings\nSite:,North\nPrinted 2024-03-01,,,,,\n\n{VENTS}",
    "a summary above the header": f"From,2024-02-01,To,2024-02-29\nMean,,0.775,27.25,37.75,1009.75\n{VENTS}",
    "empty rows": f"{HEADER}\n\n{FIRST}\n,,,,,\n  \n{SECOND}\n\n",
    "a total row": f"{VENTS}Total,,1.55,54.5,,\nAverage:,,0.775,27.25,,\n",
    "a remark under the table": f"{VENTS}Checked by the site manager\n",
    "the header again": f"{HEADER}\n{FIRST}\n{HEADER}\n{SECOND}\n",
    "a row of units": f"Well,Time,Velocity,CH4,Temp,Pressure\n,,m/s,%,°C,mbar\n{FIRST}\n{SECOND}",
    "a row of units under our own names": f"{HEADER}\n,,m/s,%,°C,mbar\n{FIRST}\n{SECOND}",
    "extra columns": f"No.,{HEADER},CO2 %,\n1,{FIRST},30;31,\n2,{SECOND},about 20;21,\n",
    "upper case": VENTS.upper(),
    "lower case": VENTS.lower(),
    "NA and -": f"{HEADER},n2o_ppm,rh_pct\n{FIRST},NA,-\n{SECOND},n/a,\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_an_ordinary_file_reads_as_the_clean_one_does_down_to_its_ids(way):
    assert vents(SAVED[way]).values == CLEAN


def test_a_narrow_table_with_decimal_commas_is_not_cut_at_them():
    read = Read({"waste.csv": "Landfill, north\nTipped, by year\nyear;tonnes\n2020;1234,5\n2021;2345,5\n"})
    assert [(row.year, row.tonnes) for row in read.project.waste] == [(2020, 1234.5), (2021, 2345.5)]


def test_a_row_that_is_left_out_is_named():
    assert "vents.csv, row 4: left out, as 'Total' marks a total" in vents(SAVED["a total row"]).warnings


def test_a_supplier_called_total_is_asked_about_and_never_dropped():
    files = {"fuel.csv": "Supplier,date,fuel,litres\nTotal,2024-02-10,Diesel,40\n"}
    assert (Read(files).fault.column, Read(files).fault.remedy) == ("Supplier", "columns")
    assert Read(files, columns=mapped(Supplier="")).column("litres") == [40]


@pytest.mark.parametrize("marked", ["TOTAL,11,", "X,11,Daily total", "X,11,VOID"])
def test_a_dated_total_or_a_void_ticket_is_not_one_more_load(marked):
    read = Read({"deliveries.csv": f"Date,Customer,Net (t),Comment\n13/02/2024,X,11,\n13/02/2024,{marked}\n"})
    assert (read.fault.row, "so it may be no reading" in read.fault.cause, len(read.found)) == (3, True, 1)


@pytest.mark.parametrize(
    "rows",
    [
        "2024-02-12,diesel,4\n2024-02-13,diesel,5\ndate,fuel,litres",
        "litres,fuel,date\n4,diesel,2024-02-12\n\ndate,fuel,litres,note\n2024-02-13,diesel,5,x",
    ],
    ids=["sorted to the end", "two tables"],
)
@pytest.mark.parametrize("save", [str, lambda text: xlsx({"Sheet1": rows_of(text)})], ids=["csv", "xlsx"])
def test_rows_above_the_header_are_not_taken_for_titles(rows, save):
    assert "row 1: this looks like part of a table" in str(Read({"fuel.csv": save(rows)}).fault)


def test_a_ditto_mark_is_not_another_windrow():
    rows = "windrow,taken_at,o2_pct\nW1,2024-02-13 08:00,12\nDitto,2024-02-13 08:10,12\n"
    assert "write the name out" in Read({"oxygen.csv": rows}).fault.cause


def test_a_guessed_code_page_is_named_and_can_be_overruled():
    content = f"{HEADER},note\n{FIRST},Скважина\n".encode("cp1251")
    assert "it is not UTF-8, and was read as" in vents(content).warnings
    assert vents(content, encoding="cp1251").column("note") == ["Скважина"]


@pytest.mark.parametrize(("cell", "decimal", "kwh"), [("8,663", "point", 8663), ("8.663", "comma", 8663)])
def test_a_mark_that_may_be_either_is_asked_about(cell, decimal, kwh):
    files = {"electricity.csv": f"from;to;kwh\n2024-01-01;2024-01-31;{cell}\n2024-02-01;2024-02-29;950\n"}
    fault = Read(files).fault
    assert (fault.row, fault.column, fault.remedy) == (2, "kwh", "decimal")
    assert "--decimal" in str(fault)
    assert Read(files, decimal=decimal).column("kwh") == [kwh, 950]


def test_the_rest_of_a_column_settles_its_decimal_mark():
    assert vents_with("velocity_m_s", "1,250", "0,5").column("velocity_m_s") == [1.25, 0.5]
    assert vents_with("n2o_ppm", "1,250", "2,000.5").column("n2o_ppm") == [1250, 2000.5]
    assert vents_with("n2o_ppm", "1,250", "0.5").fault.remedy == "decimal"


@pytest.mark.parametrize(
    "cell", ["about 3", "1.2.3", "3-4", "inf", "#DIV/0!", "1,23,4", "5 ppm", "2.5¹", "2024-02-10"]
)
def test_what_is_no_number_is_a_bad_row_with_its_place(cell):
    read = vents_with("ch4_pct", "2", cell)
    assert (read.fault.file, read.fault.row, read.fault.column) == ("vents.csv", 3, "ch4_pct")
    assert cell in read.fault.cause
    assert len(read.found) == 1


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (VENTS.replace("0.3", "0,3"), "row 2: it has 7 cells, and the header has 6"),
        (VENTS.replace("A001", '"A001'), "row 2: a quotation mark is not closed"),
        (VENTS.replace("A001", '"A001').replace("1011", '1011"'), "takes in the rows below"),
        (VENTS.replace(",40,", ",,"), "row 2, column gas_temp_c: it has no value"),
        (VENTS.replace("52", "152"), "row 3, column ch4_pct: it should be less than or equal to 100"),
        (VENTS.replace("A002", "A02"), "the project has no well 'A02'; the nearest is 'A002'"),
        (f"{VENTS}Well,Date,CH4 ppm,Temp (F)\n", "row 4: a second, different header"),
        (f"{VENT_HEADER},note\n{FIRST},éèêë\n{SECOND},".encode() + b"\xe9", "row 3: the file is UTF-8, but"),
        ("", "it is empty"),
        ("<html><table><tr><td>A001", "it is HTML, XML or PDF"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(content, cause):
    assert cause in str(vents(content).fault)


def test_a_limit_takes_the_side_that_earns_less_and_is_kept_as_entered():
    emitted = vents(VENTS.replace("2.5", "<0.1")).readings[0]
    assert (emitted.ch4_pct, emitted.entered) == (0.1, {"ch4_pct": "<0.1"})
    before_the_start = vents(VENTS.replace("2.5", "<0.1").replace("2024-02-10", "2023-10-10"))
    assert before_the_start.column("ch4_pct") == [0, 52]
    oxygen = "windrow,taken_at,o2_pct\nW1,2024-02-10T08:00,< 0.5\nW1,2024-02-10T09:00,>20\n"
    assert Read({"oxygen.csv": oxygen}).column("o2_pct") == [0, 20]


@pytest.mark.parametrize(("field", "cell"), [("ch4_pct", ">60"), ("gas_temp_c", "<5")])
def test_a_limit_with_no_safe_side_is_refused(field, cell):
    assert "give a figure" in vents_with(field, cell).fault.cause


def test_a_point_is_one_point_in_any_letter_case():
    rows = "zone,point,taken_at,ch4_flux_mg_m2_s\na,P1,2024-02-10T08:00,0.1\nA,p1,2024-02-11T08:00,0.2\n"
    read = Read({"surface.csv": rows})
    assert (read.column("zone"), read.column("point")) == (["A", "A"], ["P1", "P1"])


def test_two_equal_rows_are_two_readings_but_a_row_in_two_files_is_one():
    twice = f"{VENTS}{SECOND}\n"
    assert len({reading.id for reading in vents(twice).readings}) == 3
    overlapping = Read({"january.csv": VENTS, "february.csv": twice})
    assert overlapping.values == vents(twice).values
    assert "2 rows also in another file or sheet, counted once" in overlapping.warnings
    assert "other values" in Read({"a.csv": VENTS, "b.csv": VENTS.replace("52", "53")}).fault.cause
