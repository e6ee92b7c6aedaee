"""A verifier's laptop, simulated: Windows, output that is not UTF-8, and no Pango."""

import json
import os
import pty
import shutil
import subprocess

import pytest

from tests.cli.running import run
from tests.files.logs import smart_chamber
from tests.support.laptops import WINDOWS, without_pango
from tests.support.processes import CASES, FLUXLEDGER, REPOSITORY, environment

QUARTER = ("--from", "2025-01-01", "--to", "2025-03-31")
#: In and out of cp1252, and beyond what one JSON escape holds.
NAME = "Bãi rác Đa Phước φ² 🌱"


def on(machine, *arguments, status=0, **options):
    command = [FLUXLEDGER, *map(str, arguments)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
    done = subprocess.run(command, env=environment() | machine, **options)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False), done.stderr
    return done


@pytest.fixture
def site(tmp_path):
    folder = shutil.copytree(CASES / "aeration-small", tmp_path / "site")
    settings = (folder / "project.toml").read_text()
    (folder / "project.toml").write_text(settings.replace('name = "', f'name = "{NAME} ', 1))
    return folder


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_redirected_json_has_the_same_values_however_it_is_decoded(site, encoding):
    arguments = ("calculate", site, *QUARTER, "--trace")
    printed = on(WINDOWS | {"PYTHONIOENCODING": encoding}, *arguments).stdout
    in_utf8 = run(*arguments).stdout

    assert (printed.isascii(), in_utf8.isascii()) == (True, False)
    assert json.loads(printed) == json.loads(in_utf8)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_redirected_help_is_utf8(encoding):
    assert "r²" in on(WINDOWS | {"PYTHONIOENCODING": encoding}, "--help").stdout


def test_a_terminal_gets_an_escape_for_a_character_that_it_lacks():
    screen, terminal = pty.openpty()
    on({"PYTHONIOENCODING": "ascii"}, "flux", "--help", stdout=terminal)
    os.close(terminal)
    with os.fdopen(screen, "rb") as shown:
        assert rb"r\xb2" in shown.read1()


def test_a_folder_is_started_previewed_and_estimated_on_windows(tmp_path):
    assert f'fluxledger estimate "{NAME}"' in on(WINDOWS, "init", "AM0093", NAME, cwd=tmp_path).stdout
    assert "waste.csv" in on(WINDOWS, "import", tmp_path / NAME, "--dry-run").stdout
    assert NAME in on(WINDOWS, "estimate", tmp_path / NAME).stdout


def test_fluxes_are_fitted_and_bad_input_is_named_on_windows(tmp_path):
    (tmp_path / "survey.json").write_text(smart_chamber())
    assert "mg/m²/s" in on(WINDOWS, "flux", tmp_path / "survey.json").stdout
    assert NAME in on(WINDOWS, "flux", tmp_path / f"{NAME}.csv", status=2).stderr


def test_a_report_verifies_on_windows():
    assert "Verified" in on(WINDOWS, "verify", REPOSITORY / "tests/released/0.1.0/report.pdf").stdout


def test_the_server_says_that_it_needs_linux(tmp_path):
    assert "needs Linux" in on(WINDOWS, "serve", "--data", tmp_path, "--port", 0, status=1).stderr


def test_with_no_pango_a_pdf_is_refused_plainly_and_the_workbook_is_written(site, tmp_path):
    laptop = WINDOWS | without_pango(tmp_path)

    refused = on(laptop, "report", site, *QUARTER, "-o", tmp_path / "report.pdf", status=1)
    on(laptop, "report", site, *QUARTER, "-o", tmp_path / "report.xlsx")

    assert refused.stderr.startswith("fluxledger: a PDF needs the Pango library, which this machine lacks.")
    assert refused.stdout == ""
    assert [path.name for path in tmp_path.glob("*report*")] == ["report.xlsx"]
