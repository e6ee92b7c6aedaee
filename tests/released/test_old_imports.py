"""Release fefdd91 kept no list of imports, and could not withdraw one."""

import shutil
from pathlib import Path

import pytest

from fluxledger_schemas.imports import ImportOptions
from tests.operations.work import PROJECT_ID
from tests.reporting.projects import Q1
from tests.support.installation import SERVICES, Services

RELEASE = Path(__file__).with_name("fefdd91")


def test_its_import_is_listed_withdrawn_and_made_again_with_the_effect_on_its_report_foretold(tmp_path):
    shutil.copytree(RELEASE / "data", tmp_path / "data", ignore=shutil.ignore_patterns("backup.json"))
    with Services(tmp_path, SERVICES) as running:
        client, reporting = running.client("capture"), running.client("reporting").reporting
        (old,) = client.imports.imports(PROJECT_ID)
        assert (old.project, old.readings["vent"] > 0) == ("created", True)
        assert 0 < old.counting <= sum(old.readings.values())

        preview = client.imports.preview_withdrawal(PROJECT_ID, old.id)
        (report,) = (each for each in preview.effect.reports if each.period == Q1)
        assert report.issued["creditable_tco2e"] > 0 == report.after.get("creditable_tco2e", 0)
        assert client.imports.withdraw(PROJECT_ID, old.id, "By mistake.").excluded == old.counting

        files = {file.name: client.capture.file(PROJECT_ID, file.sha256) for file in old.files}
        preview = client.imports.import_files(PROJECT_ID, files, ImportOptions(dry_run=True))
        (report,) = (each for each in preview.effect.reports if each.period == Q1)
        assert client.imports.import_files(PROJECT_ID, files).changed_rows == []
        now = reporting.result(PROJECT_ID, Q1).reductions_tco2e
        assert now == pytest.approx(report.after["reductions_tco2e"])
        assert next(client.imports.imports(PROJECT_ID)).counting == old.counting
        assert client.capture.check_ledger(PROJECT_ID).intact
