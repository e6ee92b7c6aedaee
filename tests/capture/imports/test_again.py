"""A file that comes again adds only what is new, and a changed row never counts twice."""

import pytest

from tests.capture.imports.uploading import counted, imported, table, tally, upload, vent_rows
from tests.capture.making import correction, vent
from tests.capture.site import ok, refusal
from tests.files.reading import rows_of, xlsx

ROWS = vent_rows(3)
CORRECT = {"changed_rows": "correct", "reason": "Checked against the field book."}


def edited(old, new):
    return [ROWS[0], ROWS[1].replace(old, new), ROWS[2]]


def test_a_file_saved_in_another_way_adds_nothing_not_even_itself(site):
    head = imported(site, ROWS)["ledger"]
    european = table(ROWS[::-1]).replace(",", ";").replace(".", ",").replace("2024-02-13T", "13/02/2024 ")
    fahrenheit = table(ROWS).replace("gas_temp_c", "Temp (°F)").replace(",40,", ",104,").lower()

    for files in (
        {"vents.csv": table(ROWS)},
        {"copy.csv": european.encode("utf-16")},
        {"vents.xlsx": xlsx({"Sheet1": rows_of(fahrenheit)})},
    ):
        outcome = ok(upload(site, files))
        assert (tally(outcome), outcome["ledger"]) == ({"unchanged": 3}, head)


def test_rows_that_were_added_are_new_also_where_they_equal_an_old_one(site):
    load, header = "2024-02-13T08:00,12.5", "taken_at,tonnes"
    assert tally(imported(site, [load, load], "deliveries.csv", header)) == {"new": 2}
    again = imported(site, [load, "2024-02-13T09:00,7", load, load], "deliveries.csv", header)
    assert tally(again) == {"new": 2, "unchanged": 2}


def test_an_export_of_the_last_days_drops_old_rows_and_gains_new_ones_like_them(site):
    days = [f"2024-02-{day},diesel,40" for day in range(13, 19)]
    imported(site, days[:4], "fuel.csv", "date,fuel,litres")
    outcome = imported(site, days[2:], "fuel.csv", "date,fuel,litres")
    assert tally(outcome) == {"new": 2, "unchanged": 2, "missing": 2}


@pytest.mark.parametrize(
    ("old", "new", "field"),
    [("2.001", "7", "ch4_pct"), ("A001", "A002", "well"), ("02-13", "03-13", "taken_at")],
)
def test_a_changed_row_is_held_until_it_is_taken_as_a_correction(site, old, new, field):
    imported(site, ROWS)
    stored = site.listed()

    held = imported(site, edited(old, new))
    (change,) = held["changed_rows"]
    assert (tally(held), site.listed()) == ({"unchanged": 2, "held": 1}, stored)
    assert (change["row"], change["reading_id"]) == (3, stored[1]["id"])
    assert [difference["field"] for difference in change["differences"]] == [field]

    assert tally(imported(site, edited(old, new), **CORRECT)) == {"unchanged": 2, "corrected": 1}
    *others, corrected = site.listed()
    assert (len(others), corrected["corrects"], corrected["reason"]) == (
        2,
        stored[1]["id"],
        CORRECT["reason"],
    )
    assert tally(imported(site, edited(old, new), **CORRECT)) == {"unchanged": 3}


def test_a_correction_needs_a_reason_and_can_be_undone_by_the_first_file(site):
    imported(site, ROWS)
    changed = {"vents.csv": table(edited("2.001", "7"))}
    assert "a correction needs one" in refusal(upload(site, changed, changed_rows="correct"), 422)
    ok(upload(site, changed, **CORRECT))

    assert tally(imported(site, ROWS, **CORRECT)) == {"unchanged": 2, "corrected": 1}
    assert counted(site) == [2, 2.001, 2.002]
    assert tally(imported(site, ROWS, **CORRECT)) == {"unchanged": 3}


def test_each_changed_row_may_have_a_decision_of_its_own(site):
    imported(site, ROWS)
    rows = [row.replace(",2", ",5").replace(",5024", ",2024") for row in ROWS]
    first, second, _ = (change["id"] for change in imported(site, rows, dry_run=True)["changed_rows"])

    outcome = imported(site, rows, decisions={first: "correct", second: "add"}, reason="Measured again.")
    assert tally(outcome) == {"corrected": 1, "new": 1, "held": 1}
    assert counted(site) == [2.001, 2.002, 5, 5.001]


def test_seconds_that_a_spreadsheet_has_cut_off_do_not_make_new_readings(site):
    imported(site, [row.replace(":00:00", ":00:45") for row in ROWS])
    assert tally(imported(site, ROWS, "saved again.csv")) == {"held": 3}


def test_a_reading_from_a_phone_is_not_added_again_by_a_spreadsheet(site):
    site.store(vent(taken_at="2024-02-13T05:00:00Z", ch4_pct=2))
    assert tally(imported(site, ROWS)) == {"new": 2, "unchanged": 1}


def test_a_file_does_not_bring_back_what_the_office_has_withdrawn(site):
    imported(site, ROWS)
    first, second, _ = site.listed()
    ok(site.exclude(second))
    site.store(correction(vent(id=first["id"], taken_at=first["taken_at"]), ch4_pct=9))

    assert tally(imported(site, ROWS, **CORRECT)) == {"unchanged": 1, "withdrawn": 2}
    outcome = imported(site, edited("2.001", "7"), **CORRECT)
    assert (tally(outcome)["held"], outcome["changed_rows"][0]["was_excluded"]) == (1, True)
    assert counted(site) == [2.002, 9]


def test_a_row_that_was_deleted_still_counts_and_is_reported(site):
    imported(site, ROWS)
    assert tally(imported(site, ROWS[::2])) == {"unchanged": 2, "missing": 1}
    assert len(site.listed()) == 3


def test_a_column_that_an_earlier_release_passed_over_changes_nothing_but_a_mended_one_does(site):
    header = "taken_at,tonnes,plate"
    imported(site, ["2024-02-13T08:00,12.5"], "deliveries.csv", "taken_at,tonnes")
    loads = ["2024-02-13T08:00,12.5,AB 1", "2024-02-13T09:00,7,AB 2"]
    assert tally(imported(site, loads, "deliveries.csv", header)) == {"unchanged": 1, "new": 1}

    mended = [loads[0], loads[1].replace("AB 2", "AB 3")]
    outcome = imported(site, mended, "deliveries.csv", header, **CORRECT)
    assert outcome["changed_rows"][0]["differences"] == [
        {"field": "plate", "before": "AB 2", "after": "AB 3"}
    ]
    assert tally(imported(site, mended, "deliveries.csv", header)) == {"unchanged": 2}
    assert tally(imported(site, loads, "deliveries.csv", header)) == {"unchanged": 1, "held": 1}
    assert [each.get("plate") for each in site.listed()] == [None, "AB 3"]
