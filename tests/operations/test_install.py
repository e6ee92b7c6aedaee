"""The product as pip installs it, outside the checkout."""

import io
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import httpx
import pikepdf
import pytest

from fluxledger_client import Client
from tests.support.processes import REPOSITORY, Process, environment, free_port, wait_until


def run(*command, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Built from a git URL of the files that git would keep. It borrows our dependencies, for speed."""
    folder = tmp_path_factory.mktemp("install")
    git = ["git", f"--git-dir={folder / 'source.git'}", f"--work-tree={REPOSITORY}"]
    run("git", "init", "--bare", folder / "source.git")
    run(*git, "add", "--all", cwd=REPOSITORY)
    run(
        *git,
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "--no-gpg-sign",
        "-m",
        "Copy",
    )
    pip = [sys.executable, "-m", "pip"]
    run(
        *pip,
        "wheel",
        "--no-deps",
        "--no-build-isolation",
        "--wheel-dir",
        folder,
        f"git+file://{folder}/source.git",
        # The set-up has just fetched the same packages.
        env=environment() | {"npm_config_prefer_offline": "true"},
    )

    venv.create(folder / "venv")
    python = folder / "venv" / "bin" / "python"
    run(*pip, "--python", python, "install", "--no-deps", *folder.glob("*.whl"))
    # A folder named in a .pth file has its own .pth files ignored, so the checkout stays out of reach.
    next(folder.glob("venv/lib/*/site-packages")).joinpath("borrowed.pth").write_text(
        sysconfig.get_path("purelib")
    )
    where = run(python, "-c", "import fluxledger_capture; print(fluxledger_capture.__file__)", cwd=folder)
    assert Path(where.strip()).is_relative_to(folder)
    return python.with_name("fluxledger")


@pytest.mark.timeout(900)
def test_the_demo_works_as_installed_and_running_it_twice_duplicates_nothing(installed, tmp_path):
    data, port = tmp_path / "demo", free_port()
    url = f"http://127.0.0.1:{port}"
    token = run(installed, "token", "--data", data, "--role", "admin", env=environment()).strip()
    runs = []
    for number in (1, 2):
        command = [installed, "demo", "--data", data, "--port", port]
        with (
            Process(command, tmp_path / f"{number}.log", environment(), f"{url}/healthz") as demo,
            Client(url, token) as client,
        ):
            wait_until(lambda demo=demo: "Ctrl-C" in demo.log, "the report", timeout_s=300)
            ledgers = {project.methodology: project.ledger for project in client.capture.projects()}
            (report,) = client.reporting.reports("demo-landfill")
            runs.append((ledgers, report.id, (data / "demo-report.pdf").read_bytes()))
            check_what_a_newcomer_meets(url, demo.log, client, report)
    assert set(runs[0][0]) == {"AM0093", "AM0025", "EB48-13", "JICA-23"}
    assert runs[0] == runs[1]
    assert "dossier.json" in pikepdf.open(io.BytesIO(runs[0][2])).attachments


def check_what_a_newcomer_meets(url, printed, client, report):
    assert report.creditable_tco2e > 0
    assert sum(zone.area_m2 for zone in client.capture.project("demo-landfill").zones) == 100_000
    assert {each.kind for each in client.capture.rounds("demo-landfill", closed=False)} == {"vent", "surface"}
    with httpx.Client(base_url=url, trust_env=False) as browser:
        for page in ("/", "/office/", "/docs/"):
            script = re.search(r'<script[^>]* src="([^"]+)"', browser.get(page).text)[1]
            assert "javascript" in browser.get(script).headers["content-type"]
        code = re.search(r"as a manager +\S+/join/(\S+)", printed)[1]
        assert browser.post("/capture/v1/join", json={"code": code}).is_success
    assert client.capture.enrol(re.search(r"#enrol=(\S+)", printed)[1]).project_id == "demo-landfill"
