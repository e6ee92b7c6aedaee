"""Schemathesis, seeded, against each service. `SCHEMATHESIS_EXAMPLES=200` makes it a longer search."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w

from tests.api.documents import OPERATIONS
from tests.reporting.projects import load
from tests.support.installation import SERVICES

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
EXAMPLES = os.environ.get("SCHEMATHESIS_EXAMPLES", "4")


@pytest.mark.timeout(3_000)
@pytest.mark.parametrize("service", SERVICES)
def test_schemathesis_finds_no_server_error_or_schema_mismatch(site, service, tmp_path):
    # Real things in the paths take the requests past the 404s, and keep it from revoking its own token.
    names = {
        name for operation in OPERATIONS if operation.service == service for name in operation.path_names
    }
    config = {
        "headers": {"Authorization": f"Bearer {site.services.admin_token}"},
        "parameters": {f"path.{name}": site.value(name) for name in sorted(names)},
        "auth": {"auto-signup": False},
    }
    if service == "capture":
        # Were the shared project archived, it would refuse most of what follows.
        own = {"path.project_id": load(site.capture, keep=lambda _: False)}
        config["operations"] = [{"include-operation-id": "archive_project", "parameters": own}]
    (tmp_path / "schemathesis.toml").write_text(tomli_w.dumps(config))

    run = subprocess.run(
        [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{site.services.urls[service]}/{service}/openapi.json",
            f"--checks={CHECKS}",
            "--phases=examples,fuzzing",
            f"--max-examples={EXAMPLES}",
            "--seed=1",
            "--no-shrink",
            "--generation-database=none",
            "--suppress-health-check=all",
            "--max-redirects=0",
        ],
        cwd=tmp_path,
        env=os.environ | {"SCHEMATHESIS_HOOKS": str(Path(__file__).with_name("schemathesis_hooks.py"))},
        capture_output=True,
        text=True,
    )

    assert run.returncode == 0, run.stdout + run.stderr
