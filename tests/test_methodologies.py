"""A methodology is its own files and a line in the union of projects. A failure says what is missing."""

import re
from importlib import import_module
from importlib.util import find_spec
from typing import get_args

import pytest

from fluxledger_calculation import engine
from fluxledger_calculation.methodologies.registry import METHODOLOGIES
from fluxledger_cli import starter
from fluxledger_cli.commands.plan import plan
from fluxledger_files.tables import TABLES
from fluxledger_reporting.documents.pdf.pages import TEMPLATES
from fluxledger_schemas.estimates import QuickEstimateRequest
from fluxledger_schemas.methodologies import PROJECT_MODELS
from fluxledger_schemas.readings import READING_MODELS
from fluxledger_schemas.rounds import PLANNED_KINDS, RoundKind
from tests.support.processes import REPOSITORY

each_methodology = pytest.mark.parametrize("name", PROJECT_MODELS)


@each_methodology
def test_its_package_and_its_model_agree(name):
    model, methodology = PROJECT_MODELS[name], METHODOLOGIES[name]
    assert methodology.project_model is model, f"the package {model.module_name()} is for another model"
    assert not set(model.reading_kinds) - set(READING_MODELS), f"{name} has unknown reading_kinds"
    assert methodology.described().monitored == bool(model.reading_kinds), (
        f"{name} needs both reading_kinds in its model and `slices` or `calculate` in its package, or neither"
    )
    for kind in methodology.plans:
        assert set(PLANNED_KINDS[kind]) <= set(model.reading_kinds), (
            f"{name} lacks the {kind} round's readings"
        )
    assert model.registry_title or not methodology.slices, (
        f"{name} earns credits, so it needs a registry_title"
    )
    assert bool(methodology.estimate) == bool(methodology.first_look) == ("estimate" in model.model_fields), (
        f"{name} needs `estimate` in its model, and `estimate` and `first_look` in its package, or none"
    )


@each_methodology
def test_no_other_methodologys_equation_has_leaked_into_its_symbols(name):
    """It happens when a package declares an equation on a shared tool's `SYMBOLS`, and not on its own."""
    others = {model.module_name() for other, model in PROJECT_MODELS.items() if other != name}
    equations = METHODOLOGIES[name].symbols.equations()
    assert [each.key for each in equations if others & {*each.function.__module__.split(".")}] == []


@each_methodology
def test_it_has_its_reports_prose(name):
    assert (TEMPLATES / "methods" / f"{name}.html").exists(), f"write templates/methods/{name}.html"


@pytest.mark.parametrize("name", [name for name, model in PROJECT_MODELS.items() if model.reading_kinds])
def test_one_that_monitors_has_its_sheets(name):
    module = f"fluxledger_reporting.documents.workbook.methods.{PROJECT_MODELS[name].module_name()}"
    assert find_spec(module), f"write {module}"
    assert hasattr(import_module(module), "fill"), f"{module} needs fill(book, project, result)"


@each_methodology
def test_it_has_a_starter_with_files_only_for_readings_that_it_takes(name):
    assert name in starter.METHODOLOGIES, f"write starter/methodologies/{name}.txt"
    files = starter.starter_files(name, "site", 2030)
    kinds = {TABLES[file.removesuffix(".csv")].kind for file in files if file.endswith(".csv")}
    assert kinds - {None} <= set(PROJECT_MODELS[name].reading_kinds)


def test_the_help_of_plan_names_every_kind_of_round():
    words = re.findall(r"\w+", plan.__annotations__["kind"].__metadata__[0].help)
    assert set(get_args(RoundKind)) <= set(words)


def test_the_quick_estimate_is_offered_for_each_that_has_an_estimate():
    offered = QuickEstimateRequest.model_json_schema()["properties"]["methodology"]["enum"]
    assert sorted(offered) == sorted(each.name for each in engine.methodologies() if each.has_estimate)


def test_only_the_union_of_projects_names_a_methodology_that_is_not_its_own():
    """AM0025 stands for all that follow it. AM0093 is also the demo's landfill and the API's example."""
    sources = [
        path.relative_to(REPOSITORY)
        for folder in ("services", "shared", "mobile_pwa/src")
        for path in (REPOSITORY / folder).rglob("*")
        if path.suffix in (".py", ".html", ".txt", ".ts", ".tsx")
        and not {"static", "generated"} & {*path.parts}
    ]
    naming = [
        path.as_posix()
        for path in sources
        if "am0025" not in str(path).lower() and b"am0025" in (REPOSITORY / path).read_bytes().lower()
    ]
    assert naming == ["shared/fluxledger_schemas/methodologies/__init__.py"]
