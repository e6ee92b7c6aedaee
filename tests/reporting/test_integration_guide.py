import re
import subprocess
import sys

from tests.reporting.pdfs import text_of
from tests.reporting.projects import Q1, load
from tests.support.processes import REPOSITORY, environment


def test_the_guides_example_runs_as_it_is_printed_and_is_safe_to_repeat(installation, tmp_path):
    example = re.search(r"```python\n(.*?)```", (REPOSITORY / "docs/integration.md").read_text(), re.DOTALL)[
        1
    ]
    client = installation.client()
    project = load(client.capture)
    given = {"URL": installation.url, "TOKEN": installation.token("manager", project), "PROJECT": project}

    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", example], cwd=tmp_path, env=environment() | given, text=True
        )
        for _ in range(2)
    )

    result = client.reporting.result(project, Q1)
    assert first == second
    assert f"Report 1 is issued, with {result.creditable_tco2e} credits" in first
    assert f"{result.reductions_tco2e:,.1f}" in text_of((tmp_path / "report.pdf").read_bytes())
