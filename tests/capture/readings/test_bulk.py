import pytest

from fluxledger_capture.ledger.check import check_ledger
from fluxledger_capture.ledger.tables import Head
from fluxledger_capture.readings.bulk import importing
from fluxledger_capture.readings.intake import with_hints
from fluxledger_capture.store import CaptureSettings, open_store
from fluxledger_schemas import references
from fluxledger_schemas.access import Caller
from fluxledger_schemas.methodologies import PROJECT
from fluxledger_schemas.readings import READING
from tests.capture.making import core, correction, landfill, vent
from tests.capture.site import statuses

MANAGER = Caller(id="1", kind="token", name="Manager", roles={"site": "manager"})


@pytest.fixture
def store(tmp_path, each_database_url):
    opened = open_store(CaptureSettings(data_dir=tmp_path, database_url=each_database_url))
    yield opened
    opened.database.close()


def fill(importer):
    importer.save_project(PROJECT.validate_python(landfill("site")))
    first = vent()
    chunks = [[first, core()], [first, correction(first), core()]]
    outcomes = [statuses(importer.add([READING.validate_python(each) for each in chunk])) for chunk in chunks]
    assert outcomes == [["stored", "stored"], ["duplicate", "stored", "rejected"]]
    assert importer.keep_file("vents.csv", b"well\n") == importer.keep_file("again.csv", b"well\n")


def test_the_nearest_name_is_not_looked_for_while_the_ledger_is_held(store, monkeypatch):
    looked_for = []
    monkeypatch.setattr(
        references, "get_close_matches", lambda name, *_, **__: looked_for.append(name) or ["A001"]
    )

    with importing(store, "site", MANAGER) as importer:
        importer.save_project(PROJECT.validate_python(landfill("site")))
        (outcome,) = importer.add([READING.validate_python(vent(well="A01"))])
    assert (outcome["status"], looked_for) == ("rejected", [])

    assert with_hints(outcome)["errors"][0].message.endswith("the nearest is 'A001'")


def test_an_import_is_stored_whole_or_not_at_all(store):
    def fail_at_the_end():
        with importing(store, "site", MANAGER) as importer:
            fill(importer)
            raise KeyError

    with pytest.raises(KeyError):
        fail_at_the_end()
    with importing(store, "site", MANAGER, dry_run=True) as importer:
        fill(importer)
    with importing(store, "site", MANAGER) as importer:
        assert importer.project is None
    with store.database.read() as session:
        assert session.get(Head, "site") is None

    with importing(store, "site", MANAGER) as importer:
        fill(importer)
    with store.database.snapshot() as session:
        check = check_ledger(session, "site")
    assert (check.intact, check.head.position) == (True, 5)
