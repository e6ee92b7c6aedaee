"""The first corrected rule, met by what release fefdd91 issued: AM0093's estimate was a fifth too high."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from fluxledger_calculation.accounting import revisions
from tests.operations.work import PROJECT_ID
from tests.reporting.pdfs import text_of
from tests.reporting.projects import once_life_is, ready
from tests.support.installation import Installation
from tests.support.laptops import WINDOWS, without_pango
from tests.support.processes import FLUXLEDGER, environment, fluxledger

RELEASE = Path(__file__).with_name("fefdd91")
TOKEN = json.loads((RELEASE / "facts.json").read_text())["token"]
RULE = revisions.DISPOSAL_SITE_TOOL.text


def test_an_upgrade_names_the_rule_that_moved_a_report_to_its_manager_and_its_verifier(tmp_path):
    shutil.copytree(RELEASE / "data", tmp_path / "data", ignore=shutil.ignore_patterns("backup.json"))
    with Installation(tmp_path, watch_interval_s=0.2) as running:
        reporting = running.client(TOKEN).reporting
        estimate, monitoring = reporting.reports(PROJECT_ID)

        moved = once_life_is(reporting, estimate, "affected").affected_by
        assert [rule.text for rule in moved.rule_changes] == [RULE]
        baseline = next(each for each in moved.figures if each.figure.endswith("baseline_tco2e"))
        assert baseline.before == pytest.approx(1.2 * baseline.after)
        assert reporting.report(monitoring.id).life == "issued"

        asked = ("--json", "--url", running.url, "--token", TOKEN)
        verification = json.loads(fluxledger("verify", RELEASE / "estimate.pdf", *asked).stdout)
        checks = {check["code"]: check for check in verification["checks"]}
        assert (verification["verified"], verification["engine_version"]) == (True, 1)
        assert (checks["result"]["status"], checks["pages"]["status"]) == ("caution", "passed")
        assert verification["by_todays_rules"]["reductions_tco2e"] == pytest.approx(moved.reductions_tco2e)
        assert (
            "with version 1 of the calculation. It was issued, but its figures" in checks["server"]["message"]
        )
        assert checks["server"]["differences"] == [f"A rule has changed: {RULE}"]

        revised = ready(reporting, reporting.supersede(estimate, "The rule was corrected"))
        assert revised.change.reductions_tco2e == pytest.approx(moved.reductions_tco2e)
        assert "own rules has changed since that version" in " ".join(
            text_of(reporting.pdf(revised.id)).split()
        )


def test_with_no_pango_every_other_check_runs_and_the_status_is_3(tmp_path):
    command = [FLUXLEDGER, "verify", RELEASE / "report.pdf", "--json"]
    done = subprocess.run(command, env=environment() | WINDOWS | without_pango(tmp_path), capture_output=True)

    assert (done.returncode, done.stderr) == (3, b"")
    verification = json.loads(done.stdout)
    assert (verification["verified"], verification["could_not_run"]) == (False, ["pages", "appearance"])
    checks = {check["code"]: check for check in verification["checks"]}
    assert "Pango" in checks["pages"]["message"]
    assert [checks[code]["status"] for code in ("result", "workbook", "ledger")] == [
        "caution",
        "caution",
        "passed",
    ]
    assert "a reading brought back" in " ".join(checks["result"]["differences"])
