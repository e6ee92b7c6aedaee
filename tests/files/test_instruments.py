import pytest

from tests.files.logs import CHAMBER, CLOSURES, LICOR, LOS_GATOS, PICARRO, SECONDS, ch4_ppm, smart_chamber
from tests.files.reading import Read


@pytest.mark.parametrize("log", [LICOR, LOS_GATOS, PICARRO], ids=["LI-COR", "Los Gatos", "Picarro"])
def test_a_long_log_is_cut_by_its_closures(log):
    first, second = Read(
        {"log.txt": log, "closures.csv": CLOSURES}, values=CHAMBER, date_order="month-first"
    ).readings

    assert (first.point, f"{first.taken_at:%F %T}", first.elapsed_s) == (
        "P1",
        "2024-02-03 10:00:00",
        [*range(2, 10)],
    )
    assert (second.point, second.ch4_ppm) == ("P2", [ch4_ppm(s) for s in range(20, 30)])
    # The chamber's own, not the analyser's; and less 2% of water, as the methane is a share of dry air.
    assert (second.gas_temp_c, second.pressure_hpa) == (20, 980)


def test_a_log_does_not_say_the_order_of_its_dates():
    assert Read({"log.txt": LOS_GATOS, "closures.csv": CLOSURES}, values=CHAMBER).fault.remedy == "date_order"


def test_a_log_needs_closures_or_the_name_of_its_one_point():
    assert Read({"log.dat": PICARRO}, values=CHAMBER).fault.remedy == "closures"
    assert Read({"log.dat": PICARRO}, values=CHAMBER | {"point": "P1"}).column("elapsed_s") == [list(SECONDS)]


def test_what_neither_file_gives_is_asked_for():
    fault = Read({"log.dat": PICARRO, "closures.csv": CLOSURES}, values={"zone": "A"}).fault
    assert (fault.cause, fault.remedy) == (
        "nothing gives volume_m3, area_m2, gas_temp_c, pressure_hpa",
        "values",
    )


def test_closures_that_overlap_or_miss_the_log_are_named():
    def read(closures):
        return Read({"log.dat": PICARRO, "closures.csv": closures}, values=CHAMBER)

    assert "before the closure in row 2 has ended" in read(CLOSURES.replace(":20", ":05")).fault.cause
    assert "row 3: no log has a point within" in read(CLOSURES.replace("10:00:20", "11:00:20")).warnings


def test_a_smart_chambers_series_are_converted_and_begin_after_the_dead_band():
    read = Read({"survey.json": smart_chamber()}, values={"zone": "a"})
    first, second = read.readings

    assert (first.zone, first.point, first.gas_instrument) == ("A", "7", "GAS-1")
    assert (first.elapsed_s[0], first.ch4_ppm[0], first.pressure_hpa[0]) == (6, 2.06, 980)
    assert (first.volume_m3, first.area_m2, first.taken_at.isoformat()) == (
        0.05,
        0.25,
        "2024-02-03T10:01:00-05:00",
    )
    assert second.ch4_ppm == first.ch4_ppm
    assert "the instrument gave no flux for 7-2" in read.warnings
    assert Read({"survey.json": smart_chamber()}).fault.remedy == "values"


def test_one_bad_row_takes_its_whole_series_with_it():
    header = "zone,point,taken_at,elapsed_s,ch4_ppm,volume_m3,area_m2,gas_temp_c,pressure_hpa\n"
    rows = "".join(f"A,{p},2024-02-03T10:00,{s},{s + 2},0.05,0.25,20,1000\n" for s in (0, 5, 9) for p in "PQ")
    read = Read({"chambers.csv": header + rows.replace(",7,", ",?,", 1)})
    assert (read.fault.row, [series.point for series in read.found]) == (4, ["Q"])


def test_a_temperature_and_pressure_logger_is_read_on_its_own_clock():
    log = (
        '"Plot Title: A001"\n"#","Date Time, GMT-05:00","Abs Pres, kPa (LGR S/N: 1, SEN S/N: 1)",'
        '"Temp, °F (LGR S/N: 1, SEN S/N: 1)","Stopped (LGR S/N: 1)"\n'
        "1,02/13/24 01:00:00 PM,100.812,104.000,\n2,02/13/24 01:05:00 PM,,,Logged\n"
    )
    (reading,) = Read({"20001234.csv": log}, values={"well": "A001"}).readings
    assert (reading.kind, reading.well, reading.taken_at.isoformat()) == (
        "logger",
        "A001",
        "2024-02-13T13:00:00-05:00",
    )
    assert (reading.gas_temp_c, reading.pressure_hpa) == (40, 1008.12)
