"""A wrong file's effect is foretold, and its withdrawal gives back the result that the project had."""

import json
import shutil
from datetime import datetime, timedelta

import pytest

from tests.cli.running import copy_of, on, run, with_new_id
from tests.reporting.projects import FRACTION_YEAR, Q1, days

YEAR = days("2025-01-01", "2025-12-31")


def calculated(folder, period):
    days = ("--from", period.first_day, "--to", period.last_day)
    return json.loads(run("calculate", folder, *days, "--json").stdout)


def withdraw_latest(client, project_id):
    return client.imports.withdraw(project_id, next(client.imports.imports(project_id)).id, "The wrong file.")


def test_another_plants_deliveries_are_foretold_and_taken_back(installation, tmp_path):
    folder, client = copy_of("compost", tmp_path), installation.client()
    run("import", folder, *on(installation))
    before = client.reporting.result(folder.name, YEAR)
    times = (datetime(2025, 1, 2, 5, 7) + timedelta(days=n) for n in range(300))
    rows = [
        f"{time:%FT%T},{12_000 if n == 9 else 12 + n / 100},X{n},BRIDGE-1" for n, time in enumerate(times)
    ]
    (theirs := tmp_path / "deliveries.csv").write_text(
        "\n".join(["taken_at,tonnes,ticket,instrument", *rows])
    )
    command = ("import", theirs, "--project", folder.name, *on(installation))

    told = run(*command, "--dry-run").stdout
    ready = json.loads(run(*command, "--dry-run", "--json").stdout)["effect"]["ready"]
    import_id = json.loads(run(*command, "--json").stdout)["id"]

    after = client.reporting.result(folder.name, days(*ready["period"].values()))
    assert ready["after"]["reductions_tco2e"] == pytest.approx(after.reductions_tco2e)
    assert f"{ready['before']['reductions_tco2e']:,.2f} to {after.reductions_tco2e:,.2f} tCO2e" in told
    assert "New finding (blocking, implausible_reading)" in told
    assert client.imports.preview_withdrawal(folder.name, import_id).effect.ready.after == ready["before"]
    assert client.imports.withdraw(folder.name, import_id, "Another plant's.").excluded == 300
    undone = client.reporting.result(folder.name, YEAR)
    assert (undone.reductions_tco2e, undone.creditable_tco2e) == (
        before.reductions_tco2e,
        before.creditable_tco2e,
    )


def test_a_folder_is_withdrawn_and_imported_again_and_its_export_reads_back(installation, tmp_path):
    folder, client = copy_of("aeration-small", tmp_path), installation.client()
    expected = calculated(folder, Q1)["reductions_tco2e"]
    run("import", folder, *on(installation))
    assert "whose set-up stays" in withdraw_latest(client, folder.name).notes[0]
    assert client.capture.dossier(folder.name).readings == []
    run("import", folder, *on(installation))

    renamed = shutil.copytree(folder, tmp_path / "renamed")
    setup = (renamed / "project.toml").read_text()
    (renamed / "project.toml").write_text(setup.replace('name = "', 'name = "Not ', 1))
    for _ in range(2):
        run("import", renamed, *on(installation))
        assert client.capture.project(folder.name).name.startswith("Not ")
        withdraw_latest(client, folder.name)
        assert not client.capture.project(folder.name).name.startswith("Not ")

    run("export", folder.name, tmp_path / "export", *on(installation))
    copy = with_new_id(tmp_path / "export")
    run("import", copy, *on(installation))
    served = [client.reporting.result(each.name, Q1).reductions_tco2e for each in (folder, copy)]
    assert [*served, calculated(copy, Q1)["reductions_tco2e"]] == pytest.approx([expected] * 3)
    original, copied = (client.capture.dossier(each.name) for each in (folder, copy))
    assert len(copied.amendments) == len(original.amendments) == len(original.readings)


def test_low_methane_samples_are_not_shed_by_a_withdrawal_and_its_preview_says_so(installation, tmp_path):
    folder, client = copy_of("methane-fraction", tmp_path), installation.client()
    run("import", folder, *on(installation))
    low = client.imports.import_files(
        folder.name, {"methane.csv": b"taken_at,ch4_pct\n2009-10-10T10:00,31\n"}
    )
    with_it = client.reporting.result(folder.name, FRACTION_YEAR).years[0]

    findings = client.imports.preview_withdrawal(folder.name, low.id).effect.ready.new_findings
    withdraw_latest(client, folder.name)

    assert "They still count" in next(each.message for each in findings if each.code == "sample_excluded")
    assert client.reporting.result(folder.name, FRACTION_YEAR).years[0] == with_it
    client.imports.import_files(folder.name, {"methane.csv": b"taken_at,ch4_pct\n2009-10-10T10:00,51\n"})
    mended = client.reporting.result(folder.name, FRACTION_YEAR).years[0]
    assert (mended.samples, mended.lower_bound > with_it.lower_bound) == (with_it.samples, True)
