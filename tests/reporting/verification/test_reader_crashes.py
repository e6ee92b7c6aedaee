import subprocess

import pytest

from fluxledger_reporting.documents import untrusted_pdf
from fluxledger_schemas.problems import BadInputError


@pytest.mark.parametrize(
    "status", [-11, 0xC0000005, 3], ids=["SIGSEGV", "an access violation on Windows", "abort on Windows"]
)
def test_a_reader_that_crashes_means_a_damaged_file(monkeypatch, status):
    monkeypatch.setattr(
        subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, status, b"", b"")
    )
    with pytest.raises(BadInputError, match="the PDF is damaged"), untrusted_pdf.open_pdf(b"%PDF-1.7"):
        pass
