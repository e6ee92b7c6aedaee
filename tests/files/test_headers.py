"""The usual names, units, and columns mapped by hand."""

import pytest

from tests.files.reading import VENTS, Read, mapped, vents, vents_with

WELLFIELD = (
    "Well ID,Date/Time,CH4 %,CO2 %,O2 %,Balance %,Temp. (F),Velocity (ft/min),Baro (inHg),Well Pres.\n"
    "a001,2/13/2024 8:05 AM,52.1,38.2,0.4,9.3,104,100,29.92,-3.5\n"
)
SORTED = (
    "id,fruit_kg,bread_kg,leaves_kg,card_kg,cloth_kg,twigs_kg,glass_kg,total_kg\n7,4,2,1,0.5,0.25,0,2,9.75\n"
)
SORTING = mapped(
    fruit_kg="food_kg",
    bread_kg="food_kg",
    leaves_kg="garden_kg",
    card_kg="paper_textiles_kg",
    cloth_kg="paper_textiles_kg",
    twigs_kg="wood_straw_kg",
    glass_kg="inert_kg",
)


def test_a_wellfield_export_is_known_by_its_headers_and_converted():
    (vent,) = Read({"export.csv": WELLFIELD}).readings
    assert (vent.kind, vent.well, str(vent.taken_at)) == ("vent", "A001", "2024-02-13 08:05:00")
    assert (vent.ch4_pct, vent.gas_temp_c, vent.velocity_m_s) == (52.1, 40, 0.508)
    assert vent.pressure_hpa == pytest.approx(1013.21, abs=0.01)
    assert vent.entered["gas_temp_c"] == "104 °F"


def test_the_preview_says_how_each_column_was_read():
    (sheet,) = Read({"export.csv": WELLFIELD}).log.sheets
    shown = {column.header: (column.field, column.how, column.samples[0].read) for column in sheet.columns}
    assert (sheet.table, sheet.rows, sheet.format) == ("vents", 1, "text with commas, utf-8")
    assert shown["Date/Time"] == ("taken_at", "month-first", "2024-02-13T08:05:00")
    assert shown["Temp. (F)"] == ("gas_temp_c", "°F to °C", "40")
    assert shown["Well Pres."] == (None, "", None)


def test_a_flow_is_no_velocity_and_a_wells_suction_is_no_air_pressure():
    export = WELLFIELD.replace("Velocity (ft/min),Baro (inHg)", "Flow (scfm),Valve")
    assert "it has no column for velocity_m_s, pressure_hpa" in Read({"export.csv": export}).fault.cause


@pytest.mark.parametrize(
    ("field", "header", "cell", "value"),
    [
        ("gas_temp_c", "Gas temperature [K]", "313.15", 40),
        ("gas_temp_c", "temp_f", "-4", -20),
        ("gas_temp_c", "Temperature", "104 °F", 40),
        ("pressure_hpa", "Pressure (kPa)", "100.85", 1008.5),
        ("pressure_hpa", "Barometric pressure, mbar", "1008.5", 1008.5),
        ("velocity_m_s", "Velocity fpm", "250", 1.27),
        ("ch4_pct", "CH₄ (ppm)", "25000", 2.5),
        ("ch4_pct", "Methane % v/v", "2.5", 2.5),
        ("n2o_ppm", "N2O (ppb)", "330", 0.33),
        ("n2o_ppm", "%N2O", "0.01", 100),
    ],
)
def test_a_unit_comes_from_the_header_or_the_cell(field, header, cell, value):
    assert vents_with(field, cell, header=header).column(field) == [value]


@pytest.mark.parametrize(("unit", "cell"), [("g/m2/day", "43.2"), ("µg m-2 s-1", "500"), ("mg/m²/h", "1800")])
def test_a_mass_flux_is_converted(unit, cell):
    rows = f"zone,point,taken_at,CH4 flux ({unit})\nA,P1,2024-02-13 08:00,{cell}\n"
    assert Read({"surface.csv": rows}).column("ch4_flux_mg_m2_s") == [0.5]


def test_weights_and_lengths_are_converted():
    weighed = "Date,Time,Gross (kg),Tare (kg),Net (kg)\n2024-02-13,08:00,18500,6200,12300\n"
    assert Read({"deliveries.csv": weighed}).column("net_t") == [12.3]
    for header, cell in (("Diameter (mm)", "152.4"), ("Diameter (inches)", "6"), ("dia_in", "6")):
        wells = f"Well ID,Zone,{header},Latitude,Longitude,Phase\nN1,a,{cell},4.6,-74,BOTH\n"
        well = Read({"wells.csv": wells}).project.wells[-1]
        assert (well.well, well.zone, well.diameter_m, well.phase) == ("N1", "A", 0.1524, "both")


@pytest.mark.parametrize(("lat", "lon"), [("4.51 S", "74.25°W"), ("4°30'36\"S", "W 74° 15'")])
def test_a_position_may_name_its_hemisphere(lat, lon):
    well = Read({"wells.csv": f"well,zone,diameter_m,lat,lon\nN1,A,0.15,{lat},{lon}\n"}).project.wells[-1]
    assert (well.lat, well.lon) == (-4.51, -74.25)
    assert (
        Read({"wells.csv": f"well,zone,diameter_m,lat,lon\nN1,A,0.15,{lon},{lat}\n"}).log.bad_row_count == 1
    )


@pytest.mark.parametrize(
    ("field", "header"),
    [
        ("gas_temp_c", "Temperature"),
        ("ch4_pct", "CH4"),
        ("ch4_pct", "CH4 (%LEL)"),
        ("gas_temp_c", "gas_temp_c (°F)"),
    ],
)
def test_a_unit_is_never_guessed(field, header):
    fault = vents_with(field, "40", header=header).fault
    assert (fault.column, fault.remedy) == (header, "unit")


def test_tons_are_asked_about():
    files = {"deliveries.csv": "taken_at,Net (tons)\n2024-02-13T08:00,10\n"}
    assert Read(files).fault.remedy == "unit"
    short = Read(files, columns=mapped(**{"Net (tons)": "tonnes:short tons"}))
    assert short.column("tonnes") == [9.0718474]


@pytest.mark.parametrize(
    ("field", "header"), [("velocity_m_s", "Flow scfm"), ("ch4_pct", "LEL %"), ("velocity_m_s", "Pitot Pa")]
)
def test_mapping_by_hand_does_not_turn_another_unit_into_ours(field, header):
    assert vents_with(field, "4", header=header, columns=mapped(**{header: field})).fault.remedy == "unit"


@pytest.mark.parametrize("header", ["n20_ppm", "Laboratory N2O result"])
def test_an_optional_column_is_not_lost_without_a_word(header):
    assert f"column {header}: not read; is it n2o_ppm?" in vents_with("n2o_ppm", "9", header=header).warnings


def test_two_columns_for_one_field_are_asked_about_and_may_be_averaged():
    header, first, _ = VENTS.replace("ch4_pct", "CH4 %").splitlines()
    content = f"{header},CH4 %\n{first},3.5\n"
    assert "'CH4 %' and 'CH4 % #2' could each be ch4_pct" in vents(content).fault.cause
    both = mapped(**{"CH4 %": "ch4_pct", "CH4 % #2": "ch4_pct"})
    assert vents(content, columns=both).column("ch4_pct") == [3]


def test_several_columns_add_up_to_one_and_a_value_stands_for_a_missing_column():
    read = Read({"sorted.csv": SORTED}, table="composition", columns=SORTING, values={"date": "2024-02-13"})
    (sample,) = read.readings
    assert (sample.sample, str(sample.date)) == ("7", "2024-02-13")
    assert (sample.food_kg, sample.paper_textiles_kg, sample.total_kg) == (6, 0.75, 9.75)
    assert read.warnings == ""


def test_a_fraction_that_is_left_unmapped_is_pointed_out():
    columns = {header: rule for header, rule in SORTING.items() if header != "cloth_kg"}
    read = Read({"sorted.csv": SORTED}, table="composition", columns=columns, values={"date": "2024-02-13"})
    assert "column cloth_kg: not read; if it is a fraction" in read.warnings


def test_a_second_fuel_in_a_column_of_its_own_is_pointed_out():
    read = Read({"fuel.csv": "date,fuel,litres,Gasoline (L)\n2024-02-13,diesel,5,6\n"})
    assert "column Gasoline (L): not read; if it is more fuel" in read.warnings


def saved(files, **options):
    return Read(files, **options).log.sheets[0].mapping.model_copy(update={"name": "Saved"})


def test_a_previews_mapping_reads_the_next_file_with_those_headers():
    mapping = saved(
        {"sorted.csv": SORTED}, table="composition", columns=SORTING, values={"date": "2024-02-13"}
    )
    files = {"next.csv": SORTED.replace("7,4,", "8,5,"), "other.csv": VENTS}
    assert "it has no column for date" in Read(files, mappings=[mapping]).fault.cause
    read = Read(files, mappings=[mapping], values={"date": "2024-03-13"})
    assert [reading.kind for reading in read.readings] == ["vent", "vent", "composition"]
    assert (read.readings[-1].food_kg, read.log.sheets[-1].used_mapping) == (7, "Saved")


def test_a_saved_mapping_does_not_claim_another_tables_file():
    weighed = "Date,Net (t)\n2024-02-13 08:00,12\n"
    deliveries = saved({"a.csv": weighed}, table="deliveries")
    assert Read({"b.csv": weighed}, mappings=[deliveries]).column("kind") == ["delivery"]
    assert Read({"compost.csv": weighed}, mappings=[deliveries]).column("kind") == ["compost"]
    assert (
        Read({"compost 2024.csv": weighed}, mappings=[deliveries]).fault.cause
        == "it could be compost or deliveries"
    )
    methane = saved({"a.csv": "taken_at,ch4_pct\n2024-02-13 08:00,52\n"}, table="methane")
    assert Read({"b.csv": VENTS}, mappings=[methane]).fault.cause == "it could be methane or vents"


def test_headers_that_fit_two_tables_are_asked_about():
    assert Read({"export.csv": "taken_at,tonnes\n2024-02-13T08:00,12\n"}).fault.remedy == "table"


def test_a_mapping_for_a_header_that_is_not_there_is_refused():
    assert "no column is headed 'Methane'" in vents(columns=mapped(Methane="ch4_pct")).fault.cause


KOBO = (
    '"start";"end";"site/well";"site/taken_at";"gas/velocity_m_s";"gas/ch4_pct";"gas/gas_temp_c";'
    '"gas/pressure_hpa";"_id";"_uuid";"_submission_time";"_validation_status"\n'
    '"2024-02-13T07:58:01.120-05:00";"2024-02-13T08:01:00.000-05:00";"a001";"2024-02-13T08:00:00.000-05:00";'
    '"0.3";"2.5";"40";"1008";"17";"ab12";"2024-02-14T01:00:00";"{}"\n'
)
ODK = (
    "SubmissionDate,well,taken_at,gas-velocity_m_s,gas-ch4_pct,gas-gas_temp_c,gas-pressure_hpa,"
    "meta-instanceID,KEY,DeviceID,ReviewState\n"
    "2024-02-14T01:00:00.000Z,a001,2024-02-13T08:00:00.000-05:00,0.3,2.5,40,1008,uuid:ab12,uuid:ab12,c:1,{}\n"
)


@pytest.mark.parametrize(
    ("export", "rejected"), [(KOBO, "Not Approved"), (ODK, "rejected")], ids=["Kobo", "ODK"]
)
def test_a_forms_export_is_read_but_not_a_rejected_submission(export, rejected):
    (vent,) = Read({"submissions.csv": export.format("")}).readings
    assert (vent.well, vent.taken_at.isoformat(), vent.ch4_pct) == ("A001", "2024-02-13T08:00:00-05:00", 2.5)
    assert "rejected on the form's server" in Read({"submissions.csv": export.format(rejected)}).fault.cause
