from hashlib import sha256

from tests.capture.making import photo, vent
from tests.capture.site import ids, ok


def test_a_phone_is_told_what_is_not_here_and_whether_the_ledger_went_back(lone_site):
    phone, _ = lone_site.phone()
    sent, unsent = vent(), vent()
    content = photo(colour="teal")
    kept, unkept = sha256(content).hexdigest(), "0" * 64
    lone_site.store(sent, by=phone)
    ok(phone.put(f"photos/{kept}", content=content))

    def losses(**held):
        return ok(phone.post("losses", json=held))

    head = lone_site.head()
    found = losses(readings=ids([sent, unsent]), photos=[kept, unkept])
    assert found == {"ledger": head, "went_back": False, "readings": [unsent["id"]], "photos": [unkept]}

    lone_site.store(vent())
    assert not losses(ledger=head)["went_back"]
    for gone in ({"position": 10**20}, {"position": -1}, {"hash": "0" * 64}):
        assert losses(ledger=head | gone)["went_back"]

    next(lone_site.server.data_dir.rglob(kept)).write_bytes(b"rot")
    assert losses(photos=[kept])["photos"] == [kept]
