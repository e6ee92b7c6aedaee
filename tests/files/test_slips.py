"""Values and dates that look like slips are warned of, once for each column, and are read as written."""

import shutil
from datetime import date, timedelta

import pytest

from fluxledger_files import ReadOptions, read_chamber_series, read_folder
from fluxledger_files.batch import Batch
from fluxledger_files.folder import folder_paths, load_files
from fluxledger_files.slips import watching
from fluxledger_files.tables import PROJECT_TABLES
from fluxledger_files.values.units import converted, find_unit
from fluxledger_schemas.plausible import other_units
from tests.files.reading import VENT_HEADER, Read, mapped, vents, vents_with
from tests.support.processes import CASES

BOX = "zone,point,taken_at,elapsed_s,ch4_ppm,volume_m3,area_m2,gas_temp_c,pressure_hpa\n" + "".join(
    f"A,P{point},2024-02-10T08:00,{elapsed_s},{2 + elapsed_s / 10},{volume},0.2,30,1008\n"
    for point, volume in enumerate((0.04, 40, 0.04))
    for elapsed_s in (0, 150, 300)
)


def weighings(*cells, header="tonnes", every_days=1, **options):
    days = (date(2024, 1, 1) + timedelta(days=every_days * n) for n in range(len(cells)))
    rows = "".join(f"{day}T08:00,{cell}\n" for day, cell in zip(days, cells, strict=True))
    return Read({"deliveries.csv": f"taken_at,{header}\n{rows}"}, **options)


def only_warning(read):
    (warning,) = read.log.warnings
    return warning


def test_the_forms_convert_as_the_reader_does():
    fields = {field for table in PROJECT_TABLES for field in table.fields.values() if field.unit}
    pairs = [(field.unit, unit) for field in fields for unit in other_units(field.name)]
    assert pairs
    for own, unit in pairs:
        by_pint = find_unit(unit.symbol, own.quantity)
        assert unit.converted(98.6) == pytest.approx(converted(98.6, by_pint, own), rel=1e-9), unit


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_no_clean_case_gets_a_warning(case):
    batch = Batch(load_files(folder_paths(CASES / case)), ReadOptions())
    list(batch.readings(batch.project()))
    assert batch.log.warnings == []


@pytest.mark.parametrize(
    ("field", "cells", "cause"),
    [
        ("ch4_pct", ["0.52"], "a fraction"),
        ("gas_temp_c", ["80", "104", "110"], "Fahrenheit?"),
        ("velocity_m_s", ["5", "15", "20"], "centimetres a second?"),
    ],
)
def test_a_column_in_another_unit_is_read_as_written_and_leads_to_choosing_its_unit(field, cells, cause):
    read = vents_with(field, *cells)
    assert read.column(field) == list(map(float, cells))
    warning = only_warning(read)
    assert (cause in warning.cause, warning.column, warning.remedy) == (True, field, "unit")


@pytest.mark.parametrize(
    ("field", "cell", "cause"),
    [
        ("gas_temp_c", "313", "K?"),
        ("pressure_hpa", "100.8", "kilopascals?"),
        ("pressure_hpa", "100800", "Pa?"),
        ("pressure_hpa", "10080", "a decimal point"),
        ("ch4_pct", "95000", "parts per million?"),
    ],
)
def test_an_impossible_value_is_a_bad_row_and_its_unit_is_guessed(field, cell, cause):
    read = vents_with(field, cell)
    assert read.fault.row == 2
    assert cause in only_warning(read).cause


def test_a_few_odd_cells_are_gathered_and_the_columns_unit_is_left_alone():
    read = weighings(20, 21_000, 22_000, 19, 21, 20_500, 22, 18)
    assert read.warnings == (
        "deliveries.csv, row 3, column tonnes: 21,000 t is about 1,000 times the usual 20 t "
        "(3 rows: 3-4, 7): kilograms? It is read as written; if that is wrong, correct the cells"
    )
    assert sum(read.column("tonnes")) == 63_600


def test_a_column_with_no_range_is_held_against_itself():
    rows = [f"2024-02-{10 + n},diesel,{litres}" for n, litres in enumerate((40, 45, 42_000, 38))]
    warning = only_warning(Read({"fuel.csv": "\n".join(["date,fuel,litres", *rows])}))
    assert (warning.row, warning.remedy) == (4, None)


def test_choosing_the_unit_ends_the_warning_and_a_wrong_choice_gets_one():
    assert only_warning(weighings(21_000, 19_000)).remedy == "unit"
    assert "kilograms" in only_warning(weighings(170_000, 160_000)).cause
    assert weighings(21_000, 19_000, columns=mapped(tonnes="tonnes:kg")).warnings == ""
    assert "t, and not kg?" in only_warning(weighings(21, 19, header="Net (kg)")).cause


def test_a_days_or_a_months_totals_are_ordinary():
    assert weighings(400, 450, 20, 380).warnings == ""
    assert weighings(12_000, 13_000, 11_500, every_days=30).warnings == ""


def test_a_flux_boxs_volume_in_litres_is_named_also_outside_a_project(tmp_path):
    warning = only_warning(Read({"chambers.csv": BOX}))
    assert (warning.row, warning.column) == (5, "volume_m3")
    assert "the box's height, 200 m, is about 1,000 times the usual 0.2 m: litres?" in warning.cause

    said = []
    (tmp_path / "chambers.csv").write_text(BOX)
    assert len(read_chamber_series(tmp_path / "chambers.csv", warn=said.append)) == 3
    assert said == [warning]


def test_the_sites_tables_are_looked_at_too():
    wells = "well,zone,diameter_m,lat,lon\nA001,A,15,4.6,-74\nA002,A,15,4.6,-74.1\n"
    warning = only_warning(Read({"wells.csv": wells}))
    assert ("centimetres?" in warning.cause, warning.remedy) == (True, "unit")

    rows = [f"{zone},2500,{waste_t},25000,4" for zone, waste_t in zip("ABC", (24e3, 25e6, 26e3), strict=True)]
    read = Read({"zones.csv": "\n".join(["zone,area_m2,waste_t,volume_m3,waste_age_years", *rows])})
    assert (only_warning(read).row, "kilograms?" in read.warnings) == (3, True)


def test_fractions_and_zeros_are_judged_by_their_own_well_since_the_start():
    def rows(well, day, *shares):
        return [f"{well},{day}T08:0{n},0.3,{share},40,1008" for n, share in enumerate(shares)]

    lines = rows("A001", "2023-09-01", *[45] * 9) + rows("A001", "2024-02-10", 0.9, 1.2)
    lines += rows("A002", "2024-02-10", 3, 3.2, 0.031, 0, 2.9) + rows("A003", "2024-02-10", 0.1, 0, 0.2)
    fraction, zero = vents("\n".join([VENT_HEADER, *lines])).log.warnings
    assert (fraction.row, zero.row) == (15, 16)
    assert "a fraction" in fraction.cause
    assert "was nothing measured?" in zero.cause


@pytest.mark.parametrize(
    ("day", "cause"),
    [("2142-02-10", "in the future"), ("2014-02-10", "long before the project"), ("2023-08-25", None)],
)
def test_a_wrong_year_is_warned_of(day, cause):
    read = vents_with("taken_at", "2024-02-10T08:00", f"{day}T08:00", f"{day}T09:00")
    assert len(read.readings) == 3
    assert f"{day} is {cause} (2 rows: 3-4): a wrong year?" in read.warnings if cause else not read.warnings


def test_a_long_file_gets_one_warning_for_all_its_runs_of_rows(monkeypatch):
    monkeypatch.setattr(watching, "_RUN_ROWS", 10)
    warning = only_warning(weighings(*[20, 21, 19, 20_000] * 12))
    assert "(12 rows: 5, 9, 13, 17, 21, 25 and more)" in warning.cause


def test_a_folder_that_is_calculated_is_warned_only_of_what_the_calculation_cannot_see(tmp_path):
    folder = shutil.copytree(CASES / "aeration-small", tmp_path / "site")
    rows = ["A001,2025-02-10T08:00,0.3,0.03,104,1008", "A001,2025-02-10T09:00,0.3,0.04,40,100.8"]
    (folder / "vents.csv").write_text("\n".join([VENT_HEADER, *rows]))
    said = []
    read_folder(folder, ReadOptions(skip_bad_rows=True), warn=said.append)
    assert [each.column for each in said if "as written" in each.cause] == ["ch4_pct", "pressure_hpa"]
