"""The commands that read files, run in this process."""

import re
import shutil
from uuid import uuid4

from typer.testing import CliRunner

from fluxledger_cli.main import app
from tests.support.processes import CASES


def run(*arguments):
    """Bad input is raised, for `main` to turn into exit status 2."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, env={"COLUMNS": "200"})


def on(server):
    return "--url", server.url, "--token", server.admin_token


def with_new_id(folder):
    """Gives the project an id of its own, and the folder that name."""
    project_id, path = f"import-{uuid4().hex[:12]}", folder / "project.toml"
    path.write_text(
        re.sub(r'^id = ".*"', f'id = "{project_id}"', path.read_text(), count=1, flags=re.MULTILINE)
    )
    return folder.rename(folder.with_name(project_id))


def copy_of(case, parent):
    return with_new_id(shutil.copytree(CASES / case, parent / case))
