"""Each of the field app's languages has all its text, and the app has words for all that the server sends."""

import json
import re
import subprocess
from collections import Counter
from typing import get_args

import pytest

from fluxledger_calculation.methodologies.am0025.plans import _OXYGEN_STEPS, _SORTING_STEPS
from fluxledger_calculation.methodologies.am0093 import steps
from fluxledger_capture.readings.thresholds import THRESHOLDS
from fluxledger_schemas.plausible import other_units
from fluxledger_schemas.problems import RefusalCode
from fluxledger_schemas.readings import READING_MODELS
from tests.support.processes import REPOSITORY

APP = REPOSITORY / "mobile_pwa"
I18N = APP / "src" / "i18n"
#: A form shows none of these under its name.
UNLABELLED = {"id", "kind", "round_id", "entered", "corrects"}

pytestmark = pytest.mark.xdist_group("languages")


@pytest.fixture(scope="module")
def languages():
    """By code: its `messages`, and its plural `forms` with the counts that take each."""
    return json.loads(subprocess.check_output(["node", APP / "scripts" / "texts.mjs"], cwd=APP))


@pytest.fixture(scope="module")
def english(languages):
    return languages["en"]["messages"]


def slots_in(text):
    return set(re.findall(r"\{.*?\}|[{}]", text))


def by_form(message):
    return message if isinstance(message, dict) else {"other": message}


def faults_of(english, messages, forms):
    yield from (f"{key} is missing" for key in english if key not in messages)
    yield from (f"{key} is not in the English" for key in messages if key not in english)
    for key in english.keys() & messages.keys():
        texts, slots = by_form(messages[key]), slots_in(by_form(english[key])["other"])
        if isinstance(english[key], dict) or isinstance(messages[key], dict):
            yield from (f"{key} lacks the form {form}" for form in forms if form not in texts)
            yield from (f"{key} has no use for the form {form}" for form in texts if form not in forms)
        for form, text in texts.items():
            # A form for a single number may spell it out, as Arabic's does for two.
            spelt = {"{count}"} if len(forms.get(form, [])) == 1 else set()
            if not text.strip():
                yield f"{key} is empty"
            elif not slots - spelt <= slots_in(text) <= slots:
                yield f"{key} has other slots"


def test_every_language_has_every_text_with_its_slots_and_plural_forms(languages, english):
    faults = {code: list(faults_of(english, **language)) for code, language in languages.items()}
    assert faults == {code: [] for code in languages}


def test_every_translation_is_offered_and_none_is_the_english_again(languages, english):
    offered = re.findall(r'^  (\w+): "', (I18N / "languages.ts").read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(offered) == sorted(languages)
    sentences = [
        key for key, text in english.items() if re.search(r"[a-z]+ [a-z]{2}", by_form(text)["other"])
    ]
    for code in languages.keys() - {"en"}:
        assert [key for key in sentences if languages[code]["messages"].get(key) == english[key]] == []


@pytest.mark.parametrize(
    ("code", "key", "text", "fault"),
    [
        ("es", "back", None, "back is missing"),
        ("id", "bakc", "Kembali", "bakc is not in the English"),
        ("pt", "back", " ", "back is empty"),
        ("es", "zone", "Zona {zona}", "zone has other slots"),
        ("es", "zone", "Zona", "zone has other slots"),
        ("es", "zone", "Zona {zone}}", "zone has other slots"),
        ("pt", "box.values", "{count} valores", "box.values lacks the form one"),
        ("ar", "box.values", {"one": "قيمة", "other": "{count} قيمة"}, "box.values lacks the form two"),
        (
            "id",
            "box.values",
            {"one": "{count}", "other": "{count}"},
            "box.values has no use for the form one",
        ),
        # French says 0 in the singular too.
        ("fr", "box.values", {"one": "une valeur", "other": "{count} valeurs"}, "box.values has other slots"),
    ],
)
def test_a_slip_in_a_translation_is_found(languages, english, code, key, text, fault):
    messages = {name: one for name, one in (languages[code]["messages"] | {key: text}).items() if one}
    assert fault in faults_of(english, messages, languages[code]["forms"])


def test_no_english_file_overwrites_the_text_of_another():
    files = {I18N / "en" / "common.ts", *(I18N / "en" / "field").iterdir()}
    source = "".join(file.read_text(encoding="utf-8") for file in files if file.stem != "unspoken")
    keys = Counter(re.findall(r'^  "?([^\s":][^":]*)"?:', source, re.MULTILINE))
    assert len(keys) > 500
    assert [key for key, count in keys.items() if count > 1] == []


def test_the_app_has_words_for_each_refusal_kind_column_and_unit_of_the_server(english):
    columns = {
        field.serialization_alias or name
        for model in READING_MODELS.values()
        for name, field in model.model_fields.items()
    } - UNLABELLED
    units = {unit.symbol: unit.name for column in columns for unit in other_units(column)}
    wanted = {
        *(f"refusal.{code}" for code in get_args(RefusalCode)),
        *(f"kind.{kind}" for kind in READING_MODELS),
        *(f"column.{column}" for column in columns),
        *(f"unitSymbol.{symbol}" for symbol in units if re.search(r"[a-z]{5}| ", symbol)),
        # Such a range judges something other than its column.
        *(f"range.{each.kind}.{each.field}" for each in THRESHOLDS.ranges if each.per),
    }
    assert sorted(wanted - english.keys()) == []
    assert {symbol: english.get(f"unitName.{symbol}") for symbol in units} == units


def test_the_app_has_words_for_each_step_of_the_protocol(english):
    at_landfills = [step.code for each in vars(steps).values() if isinstance(each, list) for step in each]
    codes = [*at_landfills, *_OXYGEN_STEPS, *_SORTING_STEPS]
    assert "still_air" in codes
    assert [code for code in codes if f"step.{code}" not in english] == []
