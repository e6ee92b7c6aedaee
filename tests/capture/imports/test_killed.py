import signal
import sys

import pytest

from fluxledger_client.errors import UnavailableError
from tests.capture.imports.uploading import table, vent_rows
from tests.support.installation import Services
from tests.support.processes import CASES

#: The real command, which kills itself once two thousand readings are written and not yet committed.
_DIES_IN_MID_IMPORT = """
import os, signal
from fluxledger_capture.readings.bulk import Import
from fluxledger_cli.main import main

add = Import.add

def add_then_die(self, readings):
    outcomes = add(self, readings)
    if self.ledger.head.position > 2_000:
        os.kill(os.getpid(), signal.SIGKILL)
    return outcomes

Import.add = add_then_die
main()
"""


def test_kill_9_during_an_import_leaves_none_of_it_and_repeating_it_stores_all(tmp_path, each_database_url):
    files = {
        name: (CASES / "aeration-small" / name).read_bytes()
        for name in ("project.toml", "zones.csv", "wells.csv")
    }
    rows = vent_rows(2_500)
    running = Services(tmp_path, ["capture"], database_url=each_database_url)
    server = running.processes["capture"]
    usual = server.command
    server.command = [sys.executable, "-c", _DIES_IN_MID_IMPORT, *usual[1:]]
    with running:
        client = running.client("capture")
        before = client.imports.import_files(
            "aeration-small", files | {"vents.csv": table(rows[:10]).encode()}
        )
        files |= {"vents.csv": table(rows).encode(), "wells.csv": files["wells.csv"].replace(b"0.15", b"0.2")}

        with pytest.raises(UnavailableError, match="whole or not at all, and is safe to repeat"):
            client.imports.import_files("aeration-small", files)
        assert server.popen.wait() == -signal.SIGKILL
        server.command = usual
        server.start()

        assert client.capture.summary("aeration-small").ledger == before.ledger
        outcome = client.imports.import_files("aeration-small", files)
        assert (outcome.project, outcome.tables[0].new, outcome.tables[0].unchanged) == ("updated", 2_490, 10)
        assert client.capture.check_ledger("aeration-small").intact
