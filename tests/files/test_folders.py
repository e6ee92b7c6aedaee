"""A project folder: which of its files are read, and that a written one reads back."""

import shutil
from uuid import uuid4

import pytest

from fluxledger_files import ReadOptions, read_folder, write_folder
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.readings import READING
from tests.capture.making import vent
from tests.files.reading import rows_of, xlsx
from tests.support.processes import CASES

SMALL = read_folder(CASES / "aeration-small")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(CASES / "aeration-small", tmp_path / "site")


def edit(path, old, new, encoding="utf-8"):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new), encoding)


def refusal(folder):
    with pytest.raises(BadInputError) as refused:
        read_folder(folder, warn=lambda _: None)
    return str(refused.value)


def test_one_workbook_stands_for_all_the_csv_files(folder):
    tables = sorted(folder.glob("*.csv"))
    (folder / "Our site.xlsx").write_bytes(xlsx({t.stem.title(): rows_of(t.read_text()) for t in tables}))
    assert "holds vents too; keep one of them" in refusal(folder)
    for table in tables:
        table.unlink()
    assert read_folder(folder) == SMALL


def test_names_may_be_in_any_case_and_clutter_is_passed_over(folder):
    (folder / "vents.csv").rename(folder / "Vents.CSV")
    for name in ("notes.txt", "photo.jpg", "~$vents.xlsx", "._vents.csv"):
        (folder / name).write_bytes(b"\x00\x01 something else")
    assert read_folder(folder) == SMALL


@pytest.mark.parametrize("name", ["vnets.csv", "vents (1).csv", "march.csv"])
def test_a_table_under_another_name_is_never_passed_over(folder, name):
    (folder / "vents.csv").rename(folder / name)
    assert f"{name}: it looks like vents, but is not named so" in refusal(folder)
    (folder / "mappings.toml").write_text(f'[[mappings]]\nfile = "{name}"\ntable = "vents"\n')
    assert read_folder(folder) == SMALL


def test_a_mapping_may_skip_a_file(folder):
    (folder / "vents draft.csv").write_text((folder / "vents.csv").read_text().replace("2025", "2026"))
    (folder / "mappings.toml").write_text('[[mappings]]\nfile = "*draft*"\nskip = true\n')
    assert read_folder(folder) == SMALL


def test_a_table_in_a_form_that_we_cannot_read_is_refused(folder):
    (folder / "vents.csv").rename(folder / "vents.numbers")
    assert "vents.numbers: this type of file can't be read" in refusal(folder)


@pytest.mark.parametrize(
    ("old", "new", "encoding"),
    [
        ("\n", "\r\n", "utf-8-sig"),
        ("\n", "\n", "utf-16"),
        (" = ", "\xa0=\xa0", "utf-8"),
        ('"AM0093"', '"am0093"', "utf-8"),
        ('"managed_anaerobic"', '"Managed Anaerobic"', "utf-8"),
        ("vent_option = 1", 'vent_option = "1"', "utf-8"),
    ],
)
def test_project_toml_as_people_save_it(folder, old, new, encoding):
    edit(folder / "project.toml", old, new, encoding)
    assert read_folder(folder) == SMALL


def test_a_code_page_in_project_toml_is_not_guessed_in_silence(folder):
    edit(folder / "project.toml", SMALL.project.name, "Полигон", "cp1251")
    with pytest.warns(UserWarning, match=r"project\.toml: it is not UTF-8"):
        read_folder(folder)
    assert read_folder(folder, ReadOptions(encoding="cp1251")).project.name == "Полигон"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("vent_option", "vent_opton", "the nearest known key is 'vent_option'"),
        ("vent_option = 1", "vent_option = 7", "parameters.vent_option: Input should be 1 or 2"),
        ('"AM0093"', '"AM9"', "methodology: it should be one of"),
        ("methodology", "# methodology", "methodology: it is missing"),
        ('"AM0093"', "AM0093", "it is not TOML: Invalid value (at line 3"),
    ],
)
def test_a_fault_in_project_toml_is_named(folder, old, new, cause):
    edit(folder / "project.toml", old, new)
    assert cause in refusal(folder)


def test_all_faults_are_listed_at_once_and_bad_rows_are_skipped_only_by_choice(folder):
    edit(folder / "fuel.csv", "litres\n", "litres\n2025-01-05,diesel,lots\n2025-01-32,diesel,4\n")
    assert refusal(folder).splitlines() == [
        "fuel.csv, row 2, column litres: 'lots' is not a number",
        "fuel.csv, row 3, column date: '2025-01-32' is not a date or a time",
        "2 bad rows: mend the files, or use --skip-bad-rows",
    ]
    warnings = []
    assert read_folder(folder, ReadOptions(skip_bad_rows=True), warn=warnings.append) == SMALL
    assert [warning.row for warning in warnings] == [2, 3]


@pytest.mark.parametrize("case", ["aeration-gaps", "compost-gaps", "estimate-aeration", "methane-fraction"])
def test_a_written_folder_reads_back_the_same(tmp_path, case):
    dossier = read_folder(CASES / case)
    write_folder(dossier, tmp_path)
    assert read_folder(tmp_path) == dossier


@pytest.mark.parametrize(
    "text", ["=1+1", "-", "NA", "'=quoted", "Total", 'two\nlines; "and", more', "Скважина"]
)
def test_a_users_text_is_written_as_text_and_comes_back_whole(tmp_path, text):
    evidence = {"photos": ["ab" * 32], "position": {"lat": 3.2, "lon": 101.6}, "round_id": str(uuid4())}
    reading = READING.validate_python(vent(note=text, gas_instrument=text.split("\n")[0], **evidence))
    write_folder(SMALL.model_copy(update={"readings": [reading]}), tmp_path)

    assert ",=" not in (tmp_path / "vents.csv").read_text()
    assert read_folder(tmp_path).readings == [reading]


def test_a_folder_is_never_written_over(folder):
    with pytest.raises(BadInputError, match="is not an empty folder"):
        write_folder(SMALL, folder)
