import re

import pytest

from fluxledger_calculation import engine
from fluxledger_cli.commands.init import init
from fluxledger_cli.starter import METHODOLOGIES
from fluxledger_files import read_folder
from fluxledger_schemas.base import Period
from fluxledger_schemas.problems import BadInputError

ESTIMATED = [each.name for each in engine.methodologies() if each.has_estimate]


def started(methodology, folder):
    init(methodology, folder)
    return read_folder(folder)


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_the_reader_accepts_a_new_folder_which_holds_no_readings(methodology, tmp_path):
    dossier = started(methodology, tmp_path / "north-site")

    assert (dossier.project.id, dossier.project.methodology) == ("north-site", methodology)
    assert dossier.readings == []


@pytest.mark.parametrize("methodology", METHODOLOGIES)
def test_every_setting_that_is_switched_off_works_when_switched_on(methodology, tmp_path):
    init(methodology, tmp_path)
    settings = tmp_path / "project.toml"
    settings.write_text(re.sub(r"^#(?=\S)", "", settings.read_text("utf-8"), flags=re.M), "utf-8")

    project = read_folder(tmp_path).project

    assert project.report.host_country == "Country"
    if methodology in ESTIMATED:
        assert [f.code for f in engine.estimate(project).findings if f.severity == "blocking"] == []


@pytest.mark.parametrize("methodology", ESTIMATED)
def test_a_new_folder_can_be_estimated_at_once(methodology, tmp_path):
    assert engine.estimate(started(methodology, tmp_path).project).average_reductions_tco2e > 0


def test_a_new_folder_declares_nothing_on_its_owners_behalf(tmp_path):
    dossier = started("AM0025", tmp_path)
    start = dossier.project.start

    result = engine.calculate(dossier, Period(first_day=start, last_day=start))

    assert "undeclared" in {f.code for f in result.findings if f.severity == "blocking"}


@pytest.mark.parametrize(
    ("name", "project_id"),
    [('Bãi "rác" #2 $x\\', "bai-rac-2-x"), ("埋立地", "project"), ("a" * 90, "a" * 64)],
)
def test_any_folder_name_gives_a_valid_id(name, project_id, tmp_path):
    project = started("EB48-13", tmp_path / name).project

    assert (project.id, project.name) == (project_id, name)


def test_nothing_is_written_where_any_file_would_be_overwritten(tmp_path):
    (tmp_path / "oxygen.csv").write_text("mine")

    with pytest.raises(BadInputError, match=r"already holds oxygen\.csv"):
        init("am0025", tmp_path)

    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("oxygen.csv", "mine")]


def test_an_unknown_methodology_is_refused_with_the_choices(tmp_path):
    with pytest.raises(BadInputError, match="AM0093, AM0025, JICA-23, EB48-13"):
        init("AM25", tmp_path / "new")

    assert not (tmp_path / "new").exists()
