"""An import is previewed, and then stored whole or not at all."""

import json
from concurrent.futures import ThreadPoolExecutor

from tests.capture.imports.uploading import counted, imported, table, tally, upload, vent_rows
from tests.capture.making import electricity
from tests.capture.site import ok, refusal

ROWS = vent_rows(3)
BAD = [ROWS[0], ROWS[1].replace("A001", "Z9"), ROWS[2].replace("0.3", "fast")]
NEW_WELL = "well,zone,diameter_m,lat,lon\nN1,A,0.15,4.6,-74\n"


def test_a_dry_run_lists_every_bad_row_and_stores_nothing(site):
    before = site.head()
    outcome = ok(upload(site, {"vents.csv": table(BAD), "wells.csv": NEW_WELL}, dry_run=True))

    assert [(f["file"], f["row"], f["column"]) for f in outcome["bad_rows"]] == [
        ("vents.csv", 3, "well"),
        ("vents.csv", 4, "velocity_m_s"),
    ]
    assert (outcome["stored"], outcome["project"], tally(outcome)) == (False, "updated", {"new": 1})
    assert site.head() == before


def test_a_bad_row_stops_all_files_unless_it_is_skipped_and_mending_it_adds_only_that_row(site):
    before = site.head()
    files = {"wells.csv": NEW_WELL, "vents.csv": table(BAD)}
    assert "vents.csv, row 3, column well: the project has no well 'Z9'" in refusal(upload(site, files), 422)
    assert site.head() == before

    assert tally(ok(upload(site, files, skip_bad_rows=True))) == {"new": 1}
    assert tally(imported(site, ROWS)) == {"new": 2, "unchanged": 1}
    assert counted(site) == [2, 2.001, 2.002]


def test_a_row_that_only_the_ledger_can_refuse_undoes_all_that_was_written_before_it(site):
    site.store(electricity("2024-01-01", "2024-01-31"))
    before = site.head()
    overlapping = "from,to,kwh\n2024-01-20,2024-02-19,5\n"
    files = {"wells.csv": NEW_WELL, "vents.csv": table(vent_rows(1_200)), "electricity.csv": overlapping}

    assert "already records electricity" in ok(upload(site, files, dry_run=True))["bad_rows"][0]["cause"]
    assert "electricity.csv, row 2, column from" in refusal(upload(site, files), 422)
    assert (site.head(), site.check()["intact"]) == (before, True)


def test_an_open_question_is_not_a_row_to_skip(site):
    ambiguous = table([ROWS[0].replace("2024-02-13T", "01/02/2024 ")])
    assert "--date-order" in refusal(upload(site, {"vents.csv": ambiguous}, skip_bad_rows=True), 422)


def test_the_original_is_kept_byte_for_byte_and_entered_before_its_readings(site):
    original = table(ROWS).replace(",", "\t").encode("utf-16")
    ok(upload(site, {"C:\\Exports\\März.txt": original}))

    entries = ok(site.verifier.get("ledger"))["items"]
    assert [entry["type"] for entry in entries] == ["project", "file", "reading", "reading", "reading"]
    kept = json.loads(entries[1]["body"])
    assert kept["name"] == "März.txt"
    assert site.verifier.get(f"files/{kept['sha256']}").content == original


def test_the_same_file_sent_twice_at_once_is_stored_once(site):
    rows = vent_rows(300)
    assert site.manager
    with ThreadPoolExecutor() as pool:
        tallies = [tally(outcome) for outcome in pool.map(imported, [site] * 2, [rows] * 2)]
    assert sorted(tallies, key=str) == [{"new": 300}, {"unchanged": 300}]
    assert len(site.listed()) == 300


def test_progress_comes_before_the_outcome_or_the_problem(site):
    def events(rows):
        response = upload(site, {"vents.csv": table(rows)}, headers={"accept": "application/x-ndjson"})
        return [json.loads(line) for line in response.text.splitlines()]

    *progress, last = events(vent_rows(600))
    assert {"stage": "reading", "done": 500} in [event.get("progress") for event in progress]
    assert tally(last["outcome"]) == {"new": 600}
    assert events(BAD)[-1]["problem"]["status"] == 422


def test_a_saved_mapping_reads_later_files_until_it_is_deleted(site):
    header = "Pozo,Fecha,velocity_m_s,ch4_pct,Calor,pressure_hpa"
    columns = {"Pozo": {"field": "well"}, "Fecha": {"field": "taken_at"}}
    columns["Calor"] = {"field": "gas_temp_c", "unit": "°F"}
    preview = imported(site, ROWS[:1], "enero.csv", header, table="vents", columns=columns, dry_run=True)
    ok(site.manager.post("import-mappings", json=preview["sheets"][0]["mapping"] | {"name": "Pozos"}))

    outcome = imported(site, [ROWS[1].replace(",40,", ",104,")], "febrero.csv", header)
    assert (outcome["sheets"][0]["used_mapping"], counted(site, "gas_temp_c")) == ("Pozos", [40])

    ok(site.manager.delete("import-mappings", params={"name": "Pozos"}))
    assert imported(site, ROWS, "marzo.csv", header, dry_run=True)["problems"]


def test_options_that_name_nothing_are_refused(site):
    files = {"vents.csv": table(ROWS)}
    assert "the nearest is 'ch4_pct'" in refusal(upload(site, files, values={"ch4_pc": "1"}), 422)
    assert "there is no table 'vent'" in refusal(upload(site, files, table="vent"), 422)
    assert "is not an encoding" in refusal(upload(site, files, encoding="zip"), 422)
    assert "send one file or more" in refusal(upload(site, {}), 422)
