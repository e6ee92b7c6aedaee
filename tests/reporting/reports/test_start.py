"""An issued report holds the project's start. No worker runs here, so each report is still being issued."""

from contextlib import closing
from datetime import date

import pytest

from fluxledger_capture.ledger.writing import appending
from fluxledger_capture.projects.changes import save_project
from fluxledger_files import folder_files
from fluxledger_kit.database import Database
from fluxledger_schemas.dossier import Dossier
from fluxledger_schemas.imports import ImportOptions
from tests.reporting.projects import FRACTION_YEAR, change_project, load, refusal

START, LATER, EARLIER = FRACTION_YEAR.first_day, date(2009, 9, 1), date(2009, 7, 1)


@pytest.fixture
def project(cluster):
    yield load(cluster.capture, "methane-fraction")
    cluster.drop_pending_reports()


def test_a_draft_leaves_the_start_free(cluster, project):
    cluster.reporting.draft(project, FRACTION_YEAR)

    change_project(cluster.capture, project, start=LATER)

    assert cluster.capture.project(project).start == LATER


@pytest.mark.parametrize("start", [LATER, EARLIER])
def test_the_start_cannot_move_by_put_or_by_import_once_a_report_is_issued(cluster, project, start):
    report = cluster.reporting.issue(project, FRACTION_YEAR)
    folder = folder_files(
        Dossier(project=cluster.capture.project(project).model_copy(update={"start": start}))
    )
    imports = cluster.client("capture").imports

    by_put = refusal(422, lambda: change_project(cluster.capture, project, start=start))
    by_import = refusal(422, imports.import_files, project, folder, ImportOptions(overwrite=True))

    for cause in (by_put, by_import):
        assert f"issued report 1 (version 1, id {report.id}) begins on {START}" in cause
    change_project(cluster.capture, project, name="Renamed")
    assert cluster.capture.project(project).start == START


def test_a_start_that_was_moved_already_can_be_moved_back_and_nowhere_else(cluster, project):
    cluster.reporting.issue(project, FRACTION_YEAR)
    moved = cluster.capture.project(project).model_copy(update={"start": LATER})
    with (
        closing(Database(cluster.data_settings, "capture")) as database,
        database.write() as session,
        appending(session, project, "An earlier release") as ledger,
    ):
        save_project(ledger, moved, if_match="*")

    change_project(cluster.capture, project, name="Renamed")
    assert "Move it back" in refusal(422, lambda: change_project(cluster.capture, project, start=EARLIER))
    change_project(cluster.capture, project, start=START)

    assert cluster.reporting.result(project, FRACTION_YEAR).years
