"""An import is withdrawn whole, whatever has become of its rows, and leaves nothing in the next one's way."""

import pytest

from fluxledger_schemas.dossier import replay
from fluxledger_schemas.ledger import LedgerEntry
from tests.capture.imports.uploading import counted, imported, table, tally, upload, vent_rows
from tests.capture.making import correction, electricity, vent
from tests.capture.site import ok, refusal

ROWS = vent_rows(3)
RAISED = [row.replace(",0.3,2", ",0.3,5") for row in ROWS]
CORRECT = {"changed_rows": "correct", "reason": "Checked against the field book."}
POWER = {"name": "electricity.csv", "header": "from,to,kwh"}
WELLS = {"name": "wells.csv", "header": "well,zone,diameter_m,lat,lon"}


def withdrawal(site, outcome, by=None, reason="Another site's file."):
    return (by or site.manager).post(f"imports/{outcome['id']}/withdrawal", json={"reason": reason})


def withdraw(site, outcome):
    """Its preview has foretold it."""
    head = site.head()
    foretold = ok(site.manager.get(f"imports/{outcome['id']}/withdrawal-preview"))
    assert site.head() == head
    done = ok(withdrawal(site, outcome))
    for name in ("excluded", "restored", "project_changes", "notes"):
        assert done[name] == foretold[name]
    assert site.check() == {**site.check(), "intact": True, "head": done["ledger"]}
    return done


def imports(site, **page):
    return ok(site.verifier.get("imports", params=page))


def diameters(site):
    return {well["well"]: well["diameter_m"] for well in ok(site.manager.get(site.url))["wells"]}


def test_an_upload_is_listed_once_and_only_if_it_stored_something(site):
    both = {"vents.csv": table(ROWS), "electricity.csv": table(["2024-01-01,2024-01-31,90"], "from,to,kwh")}
    first = ok(upload(site, both))
    site.store(vent(taken_at="2024-03-01T08:00"))
    assert ok(upload(site, both))["id"] is None
    assert imported(site, ["2024-01-15,2024-02-15,70"], **POWER, skip_bad_rows=True)["id"] is None
    assert imported(site, vent_rows(5), dry_run=True)["id"] is None
    second = imported(site, vent_rows(5), "more.csv")
    ok(site.exclude(site.listed(kind="vent")[0]))

    newest = imports(site, limit=1)
    oldest = imports(site, limit=1, after=newest["next"])
    assert [
        (each["id"], [file["name"] for file in each["files"]], each["readings"], each["counting"])
        for each in newest["items"] + oldest["items"]
    ] == [
        (second["id"], ["more.csv"], {"vent": 2}, 2),
        (first["id"], list(both), {"electricity": 1, "vent": 3}, 3),
    ]
    assert oldest["next"] is None
    assert "Manager" in oldest["items"][0]["author"]


def test_each_row_is_followed_to_its_latest_version_and_a_verifier_sees_one_act(site):
    site.store(vent(taken_at="2024-03-01T08:00", ch4_pct=7))
    wrong = imported(site, vent_rows(4), "other site.csv")
    _, first, second, *_ = site.listed()
    site.store(correction(vent(id=first["id"], taken_at=first["taken_at"]), ch4_pct=9))
    ok(site.exclude(second))
    imported(site, RAISED[2:], "later.csv", **CORRECT)

    done = withdraw(site, wrong)

    assert (done["excluded"], done["restored"], counted(site)) == (3, 0, [7])
    assert "no longer count: 1 row" in done["notes"][0]
    assert "withdrawn with the rest: 2 rows" in done["notes"][1]
    assert "later.csv" in done["notes"][2]
    later, listed = imports(site)["items"]
    assert (later["counting"], later["withdrawal"]) == (0, None)
    assert (listed["counting"], listed["withdrawal"]["reason"]) == (0, "Another site's file.")
    entries = ok(site.verifier.get("ledger", params={"limit": 1_000}))["items"]
    last = replay(map(LedgerEntry.model_validate, entries)).amendments[-3:]
    assert {(each.action, each.at, each.reason) for each in last} == {
        ("excluded", last[0].at, "Import of other site.csv withdrawn: Another site's file.")
    }


def test_the_right_file_then_imports_whole_though_it_shares_tickets_samples_and_days(site):
    def files(value):
        return {
            "deliveries.csv": table(
                [f"2024-02-13T08:00,{value},T1", "2024-02-13T09:00,9,T2"], "taken_at,tonnes,ticket"
            ),
            "cores.csv": table(
                [f"C1,A,2023-08-01,0.03,{value}"], "sample,zone,date,l0_tch4_t,degradable_pct"
            ),
            "electricity.csv": table([f"2024-01-01,2024-01-{value},90"], "from,to,kwh"),
        }

    wrong = ok(upload(site, files(20)))
    ok(site.exclude(site.listed(kind="delivery")[0]))
    withdraw(site, wrong)

    right = ok(upload(site, files(30)))
    assert (right["changed_rows"], right["bad_rows"], len(site.listed())) == ([], [], 4)
    assert {each["table"]: (each["new"], each["missing"]) for each in right["tables"]} == {
        "cores": (1, 0),
        "electricity": (1, 0),
        "deliveries": (2, 0),
    }
    assert ok(upload(site, files(30)))["id"] is None


def test_the_same_file_comes_back_but_for_a_row_that_was_excluded_singly(site):
    rows = [*ROWS, ROWS[0]]
    outcome = imported(site, rows)
    ok(site.exclude(site.listed()[1]))

    for _ in range(2):
        withdraw(site, outcome)
        assert counted(site) == []
        outcome = imported(site, rows)
        assert (tally(outcome), counted(site)) == ({"new": 3, "withdrawn": 1}, [2, 2, 2.002])
        assert tally(imported(site, rows)) == {"unchanged": 3, "withdrawn": 1}


def test_a_later_file_that_repeated_its_rows_brings_them_back_when_it_comes_again(site):
    january = imported(site, ROWS, "january.csv")
    imported(site, vent_rows(5), "so far.csv")

    assert "so far.csv" in withdraw(site, january)["notes"][0]
    assert tally(imported(site, vent_rows(5), "so far.csv")) == {"new": 3, "unchanged": 2}


def test_what_it_had_corrected_is_put_back_as_if_the_file_had_never_come(site):
    imported(site, ROWS)
    first = site.listed()[0]
    site.store(correction(vent(id=first["id"], taken_at=first["taken_at"]), ch4_pct=9, note="By hand."))
    wrong = imported(site, RAISED, **CORRECT)

    assert withdraw(site, wrong)["restored"] == 3
    assert (counted(site), site.listed()[-1]["note"]) == ([2.001, 2.002, 9], "By hand.")
    assert [each["counting"] for each in imports(site)["items"]] == [0, 3]
    assert tally(imported(site, ROWS, **CORRECT)) == {"unchanged": 2, "withdrawn": 1}
    assert tally(imported(site, RAISED, **CORRECT)) == {"corrected": 3}


@pytest.mark.parametrize("order", [(1, 2), (2, 1)])
def test_two_correcting_files_can_be_withdrawn_in_either_order(site, order):
    versions = [imported(site, [ROWS[0].replace(",0.3,2", f",0.3,{pct}")], **CORRECT) for pct in (2, 3, 4)]

    for index in order:
        withdraw(site, versions[index])
    assert counted(site) == [2]
    withdraw(site, versions[0])
    assert counted(site) == []


def test_a_reading_that_it_had_brought_back_is_out_again(site):
    imported(site, ROWS[:1])
    ok(site.exclude(site.listed()[0]))
    (row,) = imported(site, RAISED[:1], dry_run=True)["changed_rows"]
    back = imported(site, RAISED[:1], decisions={row["id"]: "correct"}, reason="Measured well after all.")

    assert (withdraw(site, back)["excluded"], counted(site)) == (1, [])
    assert tally(imported(site, ROWS[:1])) == {"withdrawn": 1}


def test_nothing_is_withdrawn_while_a_reading_cannot_have_its_days_back(site):
    def bills(*spans):
        return [f"2024-{first},2024-{last},{kwh}" for kwh, (first, last) in enumerate(spans, 70)]

    imported(
        site, bills(("01-01", "01-31"), ("02-01", "02-29"), ("03-01", "03-31"), ("04-01", "04-30")), **POWER
    )
    shifted = bills(("01-01", "01-20"), ("01-21", "02-29"), ("03-01", "03-20"), ("04-01", "04-30"))
    wrong = imported(site, shifted, **POWER, **CORRECT)
    site.store(in_the_way := electricity("2024-03-21", "2024-03-31"))
    head = site.head()

    assert f"reading {in_the_way['id']} already records" in refusal(withdrawal(site, wrong), 409)
    assert site.head() == head
    ok(site.exclude(in_the_way))
    assert withdraw(site, wrong)["restored"] == 3
    assert counted(site, "to") == ["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"]


def test_the_set_up_is_put_back_but_for_what_was_changed_again(site):
    wells = ["A001,A,15,4.6,-74", "A002,A,15,4.6,-73.99975", "X9,A,15,4.6,-73.9999"]
    vents = table([ROWS[0].replace("A001", "X9")])
    before = diameters(site)
    wrong = ok(
        upload(
            site,
            {
                "wells.csv": table([each.replace(",15,", ",0.3,") for each in wells], WELLS["header"]),
                "vents.csv": vents,
            },
        )
    )
    imported(site, ["A002,A,0.2,4.6,-73.99975"], **WELLS)

    done = withdraw(site, wrong)

    assert diameters(site) == before | {"A002": 0.2}
    assert [each["field"] for each in done["project_changes"]] == ["wells.A001.diameter_m", "wells.X9"]
    assert "left as it is: wells.A002.diameter_m" in done["notes"][0]


def test_rows_and_set_up_are_followed_through_a_renaming(site):
    imported(site, ROWS[:1])
    files = {
        "wells.csv": table(["A001,A,0.3,4.6,-74"], WELLS["header"]),
        "vents.csv": table([RAISED[0], ROWS[1]]),
    }
    wrong = ok(upload(site, files, **CORRECT))
    renaming = {"what": "well", "old_name": "A001", "new_name": "North 1", "reason": "As on its label."}
    ok(site.manager.post("renamings", json=renaming))

    done = withdraw(site, wrong)

    assert (done["excluded"], done["restored"], diameters(site)["North 1"]) == (1, 1, 0.15)
    assert [(each["well"], each["ch4_pct"]) for each in site.listed()] == [("North 1", 2)]
    right = [row.replace("A001", "North 1") for row in ROWS]
    assert tally(imported(site, right)) == {"new": 2, "unchanged": 1}


def test_a_well_that_it_added_stays_while_other_readings_need_it(site):
    added = imported(site, ["X9,A,0.2,4.6,-73.9999"], **WELLS)
    site.store(vent(well="X9"))

    (note,) = withdraw(site, added)["notes"]

    assert "'X9' can't be removed while its readings count" in note
    assert "X9" in diameters(site)


def test_it_takes_a_manager_a_reason_and_the_right_project_and_happens_once(site, other_site):
    ours, _ = (imported(each, ROWS) for each in (site, other_site))

    assert "has no import" in refusal(withdrawal(other_site, ours), 404)
    for other in (site.technician, site.verifier):
        refusal(withdrawal(site, ours, by=other), 403)
    assert "reason" in refusal(withdrawal(site, ours, reason=" "), 422)
    assert (len(counted(site)), len(counted(other_site))) == (3, 3)

    head = ok(withdrawal(site, ours, reason="Long. " * 333))["ledger"]
    assert "withdrawn already" in refusal(withdrawal(site, ours), 409)
    assert site.head() == head


def test_without_the_reporting_service_the_effect_is_not_known_and_all_else_works(lone_site):
    preview = imported(lone_site, ROWS, dry_run=True)
    assert (preview["effect"], "reporting service" in preview["effect_unknown"]) == (None, True)

    assert withdraw(lone_site, imported(lone_site, ROWS))["excluded"] == 3


def test_rows_of_a_file_that_is_read_in_another_unit_are_marked(site):
    imported(site, ROWS)
    in_feet = {"velocity_m_s": {"field": "velocity_m_s", "unit": "ft/s"}}

    assert {row["same_file"] for row in imported(site, ROWS, columns=in_feet)["changed_rows"]} == {True}
    assert {row["same_file"] for row in imported(site, RAISED)["changed_rows"]} == {False}
