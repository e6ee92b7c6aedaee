from fluxledger_schemas.dossier import replay
from fluxledger_schemas.ledger import check_chain, entry_hash, genesis_hash
from tests.capture.making import core, correction, electricity, vent
from tests.capture.site import ok, refusal


def test_the_dossier_at_every_position_is_what_replaying_the_ledger_gives(site):
    first, second = vent(), vent(taken_at="2024-02-10T08:00:00-05:00", note='"Quoted" ñ')
    fixed = correction(first, ch4_pct=3)
    site.store(first, second, electricity("2024-01-01", "2024-01-31"), fixed)
    ok(site.exclude(second))
    ok(site.put(name="Renamed"))
    site.store(correction(second), correction(fixed), core(), by=site.manager)
    capture = site.server.client().capture
    entries = list(capture.ledger(site.id))
    assert len(entries) == 10
    for position in range(1, 11):
        assert capture.dossier(site.id, position).model_dump() == replay(entries[:position]).model_dump()
    last = capture.dossier(site.id)
    assert last.ledger == check_chain(site.id, entries)
    assert [each.action for each in last.amendments] == ["corrected", "excluded", "corrected", "corrected"]
    assert sum(each.was_excluded for each in last.amendments) == 1
    assert len(last.readings) == 4
    assert (capture.ledger_hash(site.id, 4), capture.ledger_hash(site.id, 11)) == (entries[3].hash, None)
    assert "ends at position 10" in refusal(site.verifier.get("dossier", params={"position": 11}), 404)


def test_entries_are_listed_by_type_and_newest_first(site):
    site.store(vent())
    ok(site.put(name="Renamed"))
    page = ok(site.verifier.get("ledger", params={"type": "project", "order": "newest"}))
    assert [entry["position"] for entry in page["items"]] == [3, 1]


def test_the_hash_of_an_entry_never_changes():
    start = genesis_hash("site")
    assert start == "8c05da8b694f05393d760a38c22fb3592f69fde161f2b2a89b235ee61c09a7b3"
    assert entry_hash(start, 1, "reading", "A", "2025-01-01T00:00:00.000+00:00", None, "{}") == (
        "db1239c77b750373ed2b297d1a29c604f22ed910b92805268e9e3f265fda331a"
    )
