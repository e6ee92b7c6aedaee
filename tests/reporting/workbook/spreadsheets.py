"""Workbooks as a verifier handles them: cells read and changed, and LibreOffice made to recompute."""

import re
import subprocess
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from fluxledger_reporting.documents.workbook.stated import stated_figures


def values_of(xlsx):
    """By sheet, its rows as they are cached."""
    workbook = CalamineWorkbook.from_filelike(BytesIO(xlsx))
    return {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}


def summary_of(values):
    return {row[0]: row[1] for row in values["Summary"][1:]}


def assert_summary_gives(values, result, *, rel):
    """A source that the result does not list must be zero."""
    summary = summary_of(values)
    assert summary == pytest.approx(dict.fromkeys(summary, 0) | stated_figures(result), rel=rel, abs=1e-9)


def table_of(values, sheet):
    head, *rows = values[sheet]
    return [dict(zip((name.partition("\n")[0] for name in head), row, strict=True)) for row in rows]


def with_xml(xlsx, pattern, replacement):
    changed = BytesIO()
    with ZipFile(BytesIO(xlsx)) as source, ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(pattern, replacement, source.read(name)))
    return changed.getvalue()


def with_cells(xlsx, sheet, changes):
    """`changes` has (the cells that pick a row, the new values). openpyxl saves no cached value."""
    workbook = openpyxl.load_workbook(BytesIO(xlsx))
    head, *cells = workbook[sheet].iter_rows()
    rows = [{name.value: cell for name, cell in zip(head, row, strict=True)} for row in cells]
    for wanted, values in changes:
        [row] = [row for row in rows if all(row[name].value == value for name, value in wanted.items())]
        for name, value in values.items():
            assert row[name].data_type != "f"
            row[name].value = value
    workbook.save(changed := BytesIO())
    return changed.getvalue()


def recomputed(workbooks, folder):
    """By name, each workbook's values after one run of LibreOffice over them all, with nothing cached."""
    paths = {name: folder / f"{number}.xlsx" for number, name in enumerate(workbooks)}
    for name, path in paths.items():
        path.write_bytes(with_xml(workbooks[name], rb"</f><v>[^<]*</v>", b"</f>"))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *paths.values()], check=True, capture_output=True, timeout=600)
    return {name: values_of((folder / "out" / path.name).read_bytes()) for name, path in paths.items()}


def differences(cached, fresh):
    """Each cell in which two readings of a workbook disagree."""
    for sheet, rows in cached.items():
        for number, (row, other) in enumerate(zip(rows, fresh[sheet], strict=True), start=1):
            for head, ours, theirs in zip(rows[0], row, other, strict=True):
                are_numbers = isinstance(ours, float) and isinstance(theirs, float)
                if ours != theirs and not (are_numbers and abs(ours - theirs) <= 1e-8 * abs(ours) + 1e-20):
                    yield f"{sheet}, row {number}, {head}: cached {ours!r}, recomputed {theirs!r}"
