from datetime import date, datetime

import pytest

from tests.files.reading import Read, project, vents, vents_with

BERLIN = project(timezone="Europe/Berlin")


def times(*cells, **options):
    return [moment.isoformat() for moment in vents_with("taken_at", *cells, **options).column("taken_at")]


@pytest.mark.parametrize(
    "cell",
    [
        "2024-02-13T14:30:00",
        "2024-02-13 14:30",
        "20240213T143000",
        "2024/2/13 14:30",
        "13/02/2024 14:30",
        "13/02/2024 14.30.00",
        "13.02.24 14:30",
        "13-2-2024 14h30",
        "2/13/2024 2:30 PM",
        "2/13/24, 2:30:00 p.m.",
        "13-Feb-24 14:30",
        "Tuesday, February 13th, 2024 at 2:30pm",
        "13 février 2024 14:30",
        "2024年2月13日 14:30",
        "45335.6041666667",
        "45335,6041666667",
    ],
)
def test_each_spelling_gives_the_same_time(cell):
    assert times(cell) == ["2024-02-13T14:30:00"]


@pytest.mark.parametrize(
    ("written", "read"),
    [("14:30+02", "+02:00"), ("14:30:00-0530", "-05:30"), ("14:30Z", "+00:00"), ("14:30 UTC+8", "+08:00")],
)
def test_an_offset_is_kept(written, read):
    assert times(f"2024-02-13 {written}") == [f"2024-02-13T14:30:00{read}"]


def test_twelve_am_is_midnight_and_twenty_four_ends_its_day():
    assert times("2/13/2024 12:05 AM", "2/13/2024 12:05 PM", "2/13/2024 24:00") == [
        "2024-02-13T00:05:00",
        "2024-02-13T12:05:00",
        "2024-02-14T00:00:00",
    ]


@pytest.mark.parametrize("clock", ["14:30", "2:30 PM", "14.30", "1899-12-30 14:30:00", "0.604166667"])
def test_a_date_and_a_time_may_have_a_column_each(clock):
    read = vents(
        f"well,Time,Date,velocity_m_s,ch4_pct,gas_temp_c,pressure_hpa\nA001,{clock},13/2/2024,1,2,40,999"
    )
    assert read.column("taken_at") == [datetime(2024, 2, 13, 14, 30)]


def test_the_last_row_may_settle_the_order_for_the_first():
    early = ["01/02/2024 08:00"] * 300
    assert times(*early, "13/02/2024 08:00")[0] == "2024-02-01T08:00:00"
    assert times(*early, "02/13/2024 08:00")[0] == "2024-01-02T08:00:00"


def test_an_order_that_stays_open_is_asked_about():
    fault = vents_with("taken_at", "01/01/2024 08:00", "01/02/2024 08:00").fault
    assert (fault.row, fault.column, fault.remedy) == (3, "taken_at", "date_order")
    assert "'01/02/2024 08:00' may be day-first or month-first" in str(fault)
    assert times("01/02/2024 08:00", date_order="month-first") == ["2024-01-02T08:00:00"]
    assert times("01/02/2024 08:00", header="Date (dd/mm/yyyy)") == ["2024-02-01T08:00:00"]


def test_dates_in_both_orders_are_refused():
    assert "put day and month differently" in vents_with("taken_at", "13/02/2024", "02/14/2024").fault.cause
    assert (
        "is not a day-first date" in vents_with("taken_at", "02/14/2024", date_order="day-first").fault.cause
    )


def test_the_end_of_a_month_settles_the_order_for_its_beginning():
    read = Read({"electricity.csv": "From,To,kWh\n01/02/2024,29/02/2024,100\n"})
    assert read.column("first_day") == [date(2024, 2, 1)]


def test_short_years_that_come_first_are_not_taken_for_days():
    months = [f"{year}/{month:02}/01" for year in (24, 25, 26) for month in (1, 6, 12)]
    assert vents_with("taken_at", *months).fault.remedy == "date_order"
    assert times(*months, date_order="year-first")[-1] == "2026-12-01T00:00:00"


@pytest.mark.parametrize(
    "cell", ["2024-02-30", "2024-02-13T25:00", "Feb 2024", "13/02", "14:30", "2024", "soon"]
)
def test_what_is_no_date_is_a_bad_row(cell):
    fault = vents_with("taken_at", "2024-02-13T08:00", cell).fault
    assert (fault.row, fault.column, cell in fault.cause) == (3, "taken_at", True)


def test_a_date_with_no_time_is_midnight_and_says_so():
    assert "was read as midnight" in vents_with("taken_at", "2024-02-13").warnings


def test_another_clock_is_named_by_the_header_or_by_an_option():
    assert times("2024-02-13 02:00", header="Date Time, GMT+08:00") == ["2024-02-13T02:00:00+08:00"]
    assert times("2024-02-13 02:00", timezone="UTC") == ["2024-02-13T02:00:00+00:00"]


def test_the_repeated_hour_keeps_both_its_readings():
    log = [f"2024-10-27 {clock}" for clock in ("01:50", "02:10", "02:50", "02:10", "02:50", "03:10")]
    on_site = vents_with("taken_at", *log, project=BERLIN)
    assert len({reading.id for reading in on_site.readings}) == 6
    assert "comes twice in Europe/Berlin" in on_site.warnings
    assert [time[-5:] for time in times(*log, timezone="Europe/Berlin")] == ["02:00"] * 3 + ["01:00"] * 3


def test_a_time_in_the_missing_hour_is_kept_on_its_day_with_a_warning():
    read = vents_with("taken_at", "2024-03-31 02:30", project=BERLIN)
    assert read.readings[0].day(BERLIN) == date(2024, 3, 31)
    assert "the hour that Europe/Berlin skips" in read.warnings
