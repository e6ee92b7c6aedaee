import json
import re
from uuid import uuid4

import openpyxl
import pytest

from fluxledger_client import ApiError
from fluxledger_schemas.base import Period
from fluxledger_schemas.problems import BadInputError
from tests.cli.running import copy_of, on, run, with_new_id
from tests.files.logs import smart_chamber
from tests.reporting.pdfs import text_of
from tests.support.postgres import SLOW_ON_POSTGRES
from tests.support.processes import CASES, fluxledger

YEAR = {"from": "2025-01-01", "to": "2025-12-31"}
FIGURES = (
    "baseline_tco2e",
    "project_tco2e",
    "withheld_tco2e",
    "reductions_tco2e",
    "project_by_source",
    "vintages",
)


def served(server, project_id, path="results", **period):
    answer = server.http(server.admin_token).get(f"/reporting/v1/projects/{project_id}/{path}", params=period)
    return answer.raise_for_status().json()


def calculated(folder, **period):
    return json.loads(
        run("calculate", folder, "--from", period["from"], "--to", period["to"], "--json").stdout
    )


def figures(value, path=""):
    """Each number of a result, by its path."""
    if not isinstance(value, dict | list):
        return {path: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: figure for key, part in parts for at, figure in figures(part, f"{path}/{key}").items()}


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir()))
def test_each_case_gives_its_result_through_import_and_the_routes(installation, tmp_path, case):
    folder = copy_of(case, tmp_path)
    assert "The project is created" in run("import", folder, *on(installation)).stdout

    for check in json.loads((folder / "expected.json").read_text()):
        period = {end: check[end] for end in ("from", "to") if end in check}
        result = served(installation, folder.name, "results" if period else "estimate", **period)
        expected = {at: n for at, n in figures(check["expect"]).items() if not re.search("hint_|_codes", at)}
        close = {at: n if n is None else pytest.approx(n, rel=1e-9) for at, n in expected.items()}
        assert {at: n for at, n in figures(result).items() if at in expected} == close
        assert {*check["expect"].get("finding_codes", [])} <= {each["code"] for each in result["findings"]}


@pytest.mark.parametrize("each_installation", SLOW_ON_POSTGRES, indirect=True)
def test_a_folder_is_safe_to_repeat_and_a_changed_row_waits_for_a_reason(each_installation, tmp_path):
    folder, server = copy_of("aeration-small", tmp_path), on(each_installation)
    first = json.loads(run("import", folder, *server, "--json").stdout)
    again = json.loads(run("import", folder, *server, "--json").stdout)
    assert (again["project"], again["ledger"]) == ("unchanged", first["ledger"])

    day, fuel, litres = (folder / "fuel.csv").read_text().splitlines()[1].split(",")
    edit(folder / "fuel.csv", f"{day},{fuel},{litres}", f"{day},{fuel},9000")
    held = run("import", folder, *server)
    assert f"Changed: fuel.csv, row 2: litres from {litres} to 9000 (hold)" in held.stdout
    assert "--changed correct --reason TEXT" in held.stderr
    assert (
        served(each_installation, folder.name, **YEAR)["project_tco2e"]
        < calculated(folder, **YEAR)["project_tco2e"]
    )

    run("import", folder, *server, "--changed", "correct", "--reason", "From the invoice.")
    assert served(each_installation, folder.name, **YEAR)["project_tco2e"] == pytest.approx(
        calculated(folder, **YEAR)["project_tco2e"]
    )


def test_a_folder_keeps_the_offices_edits_and_asks_where_both_changed_a_value(installation, tmp_path):
    folder, capture = copy_of("aeration-small", tmp_path), installation.client().capture
    run("import", folder, *on(installation))
    project = capture.project(folder.name)
    capture.put_project(
        project.model_copy(update={"name": "Renamed"}), version=capture.summary(folder.name).version
    )

    edit(folder / "wells.csv", "0.15", "0.2")
    run("import", folder, *on(installation))
    assert (capture.project(folder.name).name, capture.project(folder.name).wells[0].diameter_m) == (
        "Renamed",
        0.2,
    )

    edit(folder / "project.toml", project.name, "Another")
    with pytest.raises(ApiError, match='name is "Another" here, but "Renamed" on the server'):
        run("import", folder, *on(installation))
    run("import", folder, *on(installation), "--overwrite")
    assert capture.project(folder.name).name == "Another"


def test_bad_input_exits_with_2_names_its_place_and_creates_no_project(installation, tmp_path):
    folder = copy_of("aeration-small", tmp_path)
    edit(folder / "fuel.csv", "litres\n", "litres\n2025-01-05,diesel,lots\n")
    done = fluxledger("import", folder, *on(installation), check=False)

    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert "fuel.csv, row 2, column litres: 'lots' is not a number" in done.stderr
    assert folder.name not in [summary.id for summary in installation.client().capture.projects()]


def test_a_dry_run_needs_no_server_and_its_options_can_be_saved_in_the_folder(tmp_path):
    folder = copy_of("aeration-small", tmp_path)
    expected = calculated(folder, **YEAR)
    edit(folder / "vents.csv", "gas_temp_c", "Calor")
    with pytest.raises(BadInputError, match="it has no column for gas_temp_c"):
        run("import", folder, "--dry-run")

    shown = run(
        "import", folder, "--dry-run", "--map", "Calor=gas_temp_c:°C", "--save-mapping", "Ours"
    ).stdout
    assert "vents.csv as vents (text with commas, utf-8; 192 rows)" in " ".join(shown.split())
    assert "Calor gas_temp_c" in " ".join(shown.split())
    assert calculated(folder, **YEAR) == expected


@pytest.mark.slow
def test_an_instruments_series_reach_the_result_and_the_pdf(installation, tmp_path):
    folder, client = copy_of("aeration-small", tmp_path), installation.client()
    run("import", folder, *on(installation))
    before = served(installation, folder.name, **YEAR)
    (tmp_path / "survey.json").write_text(smart_chamber().replace("2024-02-03", "2025-02-03"))

    run("import", tmp_path / "survey.json", "--project", folder.name, "--set", "zone=A", *on(installation))
    after = served(installation, folder.name, **YEAR)
    report = client.reporting.wait(client.reporting.draft(folder.name, Period.model_validate(YEAR)).id)

    assert abs(after["project_tco2e"] - before["project_tco2e"]) > 0.2
    assert f"{after['project_tco2e']:,.1f}" in text_of(client.reporting.pdf(report.id))


def test_an_exported_project_calculates_and_imports_to_the_same_result(installation, tmp_path):
    folder, capture = copy_of("aeration-gaps", tmp_path), installation.client().capture
    period = {"from": "2023-07-01", "to": "2025-06-30"}
    run("import", folder, *on(installation))
    *_, excluded, mistyped = (each for each in capture.dossier(folder.name).readings if each.kind == "vent")
    capture.exclude(folder.name, excluded.id, "A blocked probe.")
    correction = {"id": uuid4(), "corrects": mistyped.id, "reason": "Mistyped.", "ch4_pct": 40}
    capture.send_readings(folder.name, [mistyped.model_copy(update=correction)])
    capture.open_round(folder.name, "vent", Period.model_validate({"from": "2025-07-01", "to": "2025-09-30"}))
    expected = served(installation, folder.name, **period)
    assert expected["project_tco2e"] != calculated(folder, **period)["project_tco2e"]

    run("export", folder.name, tmp_path / "export", *on(installation))
    head = capture.summary(folder.name).ledger
    run("import", tmp_path / "export", *on(installation))
    copy = with_new_id(tmp_path / "export")
    run("import", copy, *on(installation))

    assert capture.summary(folder.name).ledger == head
    [copied], [original] = (capture.dossier(each.name).rounds for each in (copy, folder))
    assert copied.model_copy(update={"opening": original.opening}) == original
    assert copied.opening.at > original.opening.at
    assert all('"opening"' not in entry.body for entry in capture.ledger(copy.name))
    for result in (calculated(copy, **period), served(installation, copy.name, **period)):
        assert [result[name] for name in FIGURES] == [expected[name] for name in FIGURES]


def test_the_template_lists_a_folders_names_and_is_never_written_over(tmp_path):
    arguments = ("template", CASES / "aeration-small", "-o", tmp_path / "tables.xlsx")
    run(*arguments)
    assert "A008" in [cell.value for row in openpyxl.load_workbook(arguments[-1])["lists"] for cell in row]
    with pytest.raises(BadInputError, match="it is there already"):
        run(*arguments)
