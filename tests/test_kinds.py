"""A kind of reading is one model. What is kept apart from it, by a column's name, agrees with it."""

import json
import subprocess
from unicodedata import normalize

import pytest

from fluxledger_files.columns import vocabulary
from fluxledger_files.tables import READING_TABLES, TABLES
from fluxledger_schemas import readings
from fluxledger_schemas.plausible import other_units, own_unit
from fluxledger_schemas.readings import FITTING_TYPES, PLACE_NAMES, READING_MODELS, ReadingBase, facts
from tests.support.processes import REPOSITORY

COLUMNS = {name: field for table in READING_TABLES.values() for name, field in table.fields.items()}
ASK_THE_APP = """
import { runnerImport } from "vite";
const load = async (path) => (await runnerImport(`./src/${path}.ts`, { logLevel: "error" })).module;
const [{ columnUnit }, names] = [await load("i18n/symbols"), await load("plausible/columns")];
console.log(JSON.stringify({ ...names, units: process.argv.slice(1).map(columnUnit) }));
"""


def test_every_model_of_a_kind_is_a_reading():
    models = {each for each in vars(readings).values() if "kind" in getattr(each, "model_fields", ())}
    assert models == set(READING_MODELS.values())


@pytest.mark.parametrize("kind", READING_MODELS)
def test_no_fact_is_lost_inside_a_union(kind):
    """`Annotated[Percent, Likely(...)] | None` hides it, where `Annotated[Percent | None, ...]` does not."""
    sorts = (facts.Kind, facts.Likely, facts.Far, facts.Fits, facts.Earns, facts.Is)
    for name, field in READING_MODELS[kind].model_fields.items():
        assert not any(sort.__name__ in repr(field.annotation) for sort in sorts), name


def test_every_column_that_names_a_measuring_instrument_says_which_types_fit():
    for kind, model in READING_MODELS.items():
        named = {name for name in model.model_fields if name.endswith("instrument") and kind != "check"}
        assert FITTING_TYPES.get(kind, {}).keys() == named


def test_a_columns_name_means_the_same_unit_to_the_file_reader():
    def plain(symbol):
        return normalize("NFKC", symbol or "").lower()

    assert own_unit("ch4_flux_mg_m2_s") == "mg/m²/s"
    for name, field in COLUMNS.items():
        assert field.type == "json" or plain(field.symbol) == plain(own_unit(name)), name
        assert own_unit(name) or not other_units(name), name


def test_the_app_knows_each_column_as_the_server_does():
    command = ["node", "--input-type=module", "--eval", ASK_THE_APP, *COLUMNS]
    app = json.loads(subprocess.check_output(command, cwd=REPOSITORY / "mobile_pwa"))
    assert dict(zip(COLUMNS, app["units"], strict=True)) == {name: own_unit(name) for name in COLUMNS}
    assert app["PLACE_NAMES"] == list(PLACE_NAMES)
    assert {*app["ENVELOPE"], "note"} == {*ReadingBase.model_fields, "kind"}


def test_the_other_names_for_a_header_are_those_of_columns_that_exist():
    named = {*vocabulary.USUAL_NAMES, *vocabulary.WEAK_NAMES, *vocabulary.TELLING_WORDS}
    known = {name for table in TABLES.values() for name in table.fields}
    assert {*named, *vocabulary.INCIDENTAL_FIELDS} - known == set()
